// What a careful operator gets from QGroundControl's Structure Scan and Survey: orbits in layers, and a grid over the
// roofs. It has the planner's camera and airspace, and more help than those tools give: each layer follows the real
// outline at its own height, into courts and round each wing, the grid follows the roofs, photos that show nothing are
// not counted, and the best mix of settings is picked with hindsight.
import { contours } from 'd3-contour';
import { cos, sin, toRadians } from '../../../dist/solver/geometry/angle.js';
import { aimAlong, halfExtent } from '../../../dist/solver/geometry/camera.js';
import { convexHull, polygonDistance } from '../../../dist/solver/geometry/polygon.js';
import { horizontalDistance } from '../../../dist/solver/geometry/vector.js';

const CELLS_PER_DISTANCE = 8;
const WANTED_VIEWS = 3;

/** Nearer scans reach into courts that the full stand-off skips. A hull is shorter where the bays are shallow. */
const PATHS = [
  { outline: 'real', standoffs: 1 },
  { outline: 'real', standoffs: 0.75 },
  { outline: 'real', standoffs: 0.5 },
  { outline: 'hull', standoffs: 1 },
];

export const ALL_SETTINGS = {
  paths: PATHS,
  overlaps: [0.3, 0.4, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85],
  pitches: [20, 0, -20, -40],
};
export const QUICK_SETTINGS = { paths: PATHS.slice(0, 1), overlaps: [0.5, 0.7, 0.8], pitches: [0, -20] };

function spread(low, high, step) {
  const count = Math.max(1, Math.ceil((high - low) / step));
  return Array.from({ length: count }, (_, index) => low + ((index + 0.5) * (high - low)) / count);
}

function rangeOf(points, axis) {
  const values = points.map((point) => point[axis]);
  return [Math.min(...values), Math.max(...values)];
}

function photoSizeM({ horizontalFov, verticalFov }, distanceM) {
  return [horizontalFov, verticalFov].map((fov) => 2 * distanceM * halfExtent(fov));
}

/** `step` apart or less, along a closed path. */
function placesAlong(path, step) {
  return path.flatMap((from, index) => {
    const to = path[(index + 1) % path.length];
    const count = Math.ceil(horizontalDistance(from, to) / step);
    return Array.from({ length: count }, (_, part) =>
      [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * part) / count),
    );
  });
}

/** The closed paths that keep `distanceM` from the nearest point: one round each building, and one in each courtyard. */
function offsetPaths(points, distanceM) {
  const cellM = distanceM / CELLS_PER_DISTANCE;
  const reach = CELLS_PER_DISTANCE + 2;
  const ranges = [0, 1].map((axis) => rangeOf(points, axis));
  const [columns, rows] = ranges.map(([low, high]) => Math.ceil((high - low) / cellM) + 2 * reach + 1);
  const nearness = new Float32Array(columns * rows);
  for (const point of points) {
    const [x, y] = ranges.map(([low], axis) => (point[axis] - low) / cellM + reach);
    for (let row = Math.ceil(y - reach); row < y + reach; row++) {
      for (let column = Math.ceil(x - reach); column < x + reach; column++) {
        const cells = Math.sqrt((column - x) ** 2 + (row - y) ** 2);
        nearness[row * columns + column] = Math.max(nearness[row * columns + column], reach - cells);
      }
    }
  }
  const { coordinates } = contours()
    .size([columns, rows])
    .contour(nearness, reach - CELLS_PER_DISTANCE);
  // d3 puts each value in the middle of its cell.
  const toMetres = (corner) => ranges.map(([low], axis) => low + (corner[axis] - 0.5 - reach) * cellM);
  return coordinates.flat().map((ring) => ring.map(toMetres));
}

/** Stops at even steps along each path round `outline`, each with the heading that faces the nearest wall. */
function orbit(outline, distanceM, stepM) {
  return offsetPaths(outline, distanceM).flatMap((path) => {
    const upTo = [0];
    for (let corner = 1; corner < path.length; corner++) {
      upTo.push(upTo.at(-1) + horizontalDistance(path[corner - 1], path[corner]));
    }
    return spread(0, upTo.at(-1), stepM).map((along) => {
      const end = upTo.findIndex((length) => length > along);
      const share = (along - upTo[end - 1]) / (upTo[end] - upTo[end - 1]);
      const place = [0, 1].map((axis) => (1 - share) * path[end - 1][axis] + share * path[end][axis]);
      const wall = outline.reduce((best, point) =>
        horizontalDistance(point, place) < horizontalDistance(best, place) ? point : best,
      );
      return { place, heading: aimAlong([wall[0] - place[0], wall[1] - place[1], 0]).heading };
    });
  });
}

function poseAt(airspace, [x, y], z, heading, pitch) {
  return { position: [x, y, Math.max(z, airspace.lowestAt(x, y))], heading, pitch };
}

/** `points` are on the subject, and `overlap` is the share of a photo that its neighbours show too. */
function orbitScan({ airspace, optics }, points, { outline, standoffs, overlap, pitch }) {
  const distanceM = standoffs * optics.standoffM;
  const [stepM, layerM] = photoSizeM(optics.camera, distanceM).map((extent) => extent * (1 - overlap));
  const [outM, upM] = [cos, sin].map((ratio) => distanceM * ratio(toRadians(-pitch)));
  return spread(...rangeOf(points, 2), layerM).flatMap((z) => {
    const above = points.filter((point) => point[2] >= z - layerM / 2).map(([x, y]) => [x, y]);
    const hull = outline === 'hull' ? convexHull(above) : undefined;
    const walls = hull ? [...hull, ...placesAlong(hull, outM / CELLS_PER_DISTANCE)] : above;
    return orbit(walls, outM, stepM).map(({ place, heading }) =>
      poseAt(airspace, place, z + upM, heading, pitch),
    );
  });
}

function roofGrid({ airspace, optics }, points, overlap) {
  const [width, height] = photoSizeM(optics.camera, optics.standoffM);
  const outline = convexHull(points.map(([x, y]) => [x, y]));
  const [across, along] = [width, height].map((extent) => extent * (1 - overlap));
  const widened = ([low, high], step) => spread(low - step / 2, high + step / 2, step);
  return widened(rangeOf(points, 0), across).flatMap((x) =>
    widened(rangeOf(points, 1), along).flatMap((y) => {
      const below = points.filter(
        (point) => Math.abs(point[0] - x) < width / 2 && Math.abs(point[1] - y) < height / 2,
      );
      if (below.length === 0 || polygonDistance(outline, x, y) > across) return [];
      const heights = below.map((point) => point[2]).sort((a, b) => a - b);
      return poseAt(airspace, [x, y], heights[Math.floor(0.75 * heights.length)] + optics.standoffM, 0, -90);
    }),
  );
}

/** The poses that are permitted and show something, and in how many of their photos each of the judge's points is. */
function judged(poses, airspace, judge) {
  const permitted = poses.filter(({ position }) => airspace.permits(position));
  const photos = judge.photos(permitted);
  const views = new Uint16Array(judge.points.length);
  for (const photo of photos) for (const point of photo) views[point]++;
  return { poses: permitted.filter((_, index) => photos[index].length > 0), views };
}

/** Every mix of one or two orbit scans, with or without a roof grid, from the fewest photos to the most. */
export function baselineChoices(sampled, judge, { paths, overlaps, pitches } = ALL_SETTINGS) {
  const { airspace, optics } = sampled;
  const points = judge.points.map(({ point }) => point.toArray());
  const grids = overlaps.map((overlap) => judged(roofGrid(sampled, points, overlap), airspace, judge));
  const usable = pitches.filter((pitch) => pitch <= optics.camera.maxPitch);
  const scans = paths
    .flatMap((path) => overlaps.flatMap((overlap) => usable.map((pitch) => ({ ...path, overlap, pitch }))))
    .map((settings) => judged(orbitScan(sampled, points, settings), airspace, judge));

  const none = judged([], airspace, judge);
  const choices = [];
  for (const [index, first] of scans.entries()) {
    for (const second of [none, ...scans.slice(0, index)]) {
      const views = first.views.map((count, point) => count + second.views[point]);
      const short = [...views.keys()].filter((point) => views[point] < WANTED_VIEWS);
      for (const grid of [none, ...grids]) {
        const missed = short.filter((point) => views[point] + grid.views[point] < WANTED_VIEWS).length;
        const parts = [first.poses, second.poses, grid.poses];
        const photos = first.poses.length + second.poses.length + grid.poses.length;
        choices.push({ parts, photos, coverage: 1 - missed / views.length });
      }
    }
  }
  return choices.sort((a, b) => a.photos - b.photos);
}
