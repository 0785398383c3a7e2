// What a careful operator gets from QGroundControl's Structure Scan and Survey: orbits in layers, and a grid over the
// roofs. It has the planner's camera, stand-off and airspace, and more help than those tools give: each layer follows
// the outline at its own height, the grid follows the roofs, and photos that show nothing are not counted.
import { aimAlong, halfExtent } from '../../../dist/solver/geometry/camera.js';
import { convexHull, polygonDistance } from '../../../dist/solver/geometry/polygon.js';

const CORNER_STEPS = 36;

function spread(low, high, step) {
  const count = Math.max(1, Math.ceil((high - low) / step));
  return Array.from({ length: count }, (_, index) => low + ((index + 0.5) * (high - low)) / count);
}

/** Points at even steps round an outline, one distance out from it, each with the heading that faces it. */
function orbit(outline, distance, step) {
  const path = convexHull(
    outline.flatMap(([x, y]) =>
      spread(0, 2 * Math.PI, (2 * Math.PI) / CORNER_STEPS).map((angle) => [
        x + distance * Math.cos(angle),
        y + distance * Math.sin(angle),
      ]),
    ),
  );
  const sides = path.map((from, index) => {
    const to = path[(index + 1) % path.length];
    return {
      from,
      east: to[0] - from[0],
      north: to[1] - from[1],
      length: Math.hypot(to[0] - from[0], to[1] - from[1]),
    };
  });
  const perimeter = sides.reduce((sum, side) => sum + side.length, 0);
  return spread(0, perimeter, step).map((along) => {
    const { from, east, north, length } = sides.find(
      (side) => along <= side.length || ((along -= side.length), false),
    );
    const place = [from[0] + (east * along) / length, from[1] + (north * along) / length];
    return { place, heading: aimAlong([-north, east, 0]).heading };
  });
}

/** `points` are on the subject. Overlaps are shares of the picture, and `tilt` is the orbits' gimbal pitch. */
export function orbitAndGrid({ airspace, optics }, points, { wallOverlap, roofOverlap, tilt }) {
  const { standoffM, camera } = optics;
  const [width, height] = [camera.horizontalFov, camera.verticalFov].map(
    (fov) => 2 * standoffM * halfExtent(fov),
  );
  const range = (axis) => [
    Math.min(...points.map((point) => point[axis])),
    Math.max(...points.map((point) => point[axis])),
  ];
  const poseAt = ([x, y], z, heading, pitch) => ({
    position: [x, y, Math.max(z, airspace.lowestAt(x, y))],
    heading,
    pitch,
  });
  const radians = (-tilt * Math.PI) / 180;

  const layerStep = height * (1 - wallOverlap);
  const orbits = spread(...range(2), layerStep).flatMap((z) => {
    const layer = points.filter((point) => point[2] >= z - layerStep / 2).map(([x, y]) => [x, y]);
    const stops = orbit(convexHull(layer), standoffM * Math.cos(radians), width * (1 - wallOverlap));
    return stops.map(({ place, heading }) => poseAt(place, z + standoffM * Math.sin(radians), heading, tilt));
  });

  const outline = convexHull(points.map(([x, y]) => [x, y]));
  const [across, along] = [width, height].map((extent) => extent * (1 - roofOverlap));
  const widened = ([low, high], step) => spread(low - step / 2, high + step / 2, step);
  const grid = widened(range(0), across).flatMap((x) =>
    widened(range(1), along).flatMap((y) => {
      const below = points.filter(
        (point) => Math.abs(point[0] - x) < width / 2 && Math.abs(point[1] - y) < height / 2,
      );
      if (below.length === 0 || polygonDistance(outline, x, y) > across) return [];
      const heights = below.map((point) => point[2]).sort((a, b) => a - b);
      return poseAt([x, y], heights[Math.floor(0.75 * heights.length)] + standoffM, 0, -90);
    }),
  );
  return {
    orbits: orbits.filter(({ position }) => airspace.permits(position)),
    grid: grid.filter(({ position }) => airspace.permits(position)),
  };
}

const OVERLAPS = [0.3, 0.4, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85];
const TILTS = [0, -20, -40];

/** Every mix of overlaps and tilt, with its poses and coverage, from the fewest photos to the most. */
export function baselineChoices(survey, judge) {
  const points = judge.points.map(({ point }) => point.toArray());
  const shoot = (poses) => {
    const photos = judge.photos(poses);
    return poses
      .map((pose, index) => ({ pose, photo: photos[index] }))
      .filter(({ photo }) => photo.length > 0);
  };
  const layout = (overlap, tilt) =>
    orbitAndGrid(survey, points, { wallOverlap: overlap, roofOverlap: overlap, tilt });
  const grids = OVERLAPS.map((overlap) => shoot(layout(overlap, 0).grid));
  const orbits = OVERLAPS.flatMap((overlap) => TILTS.map((tilt) => shoot(layout(overlap, tilt).orbits)));

  const choices = orbits.flatMap((orbitShots) =>
    grids.map((gridShots) => {
      const shots = [...orbitShots, ...gridShots];
      return {
        poses: shots.map(({ pose }) => pose),
        coverage: judge.coverage(shots.map(({ photo }) => photo)),
      };
    }),
  );
  return choices.sort((a, b) => a.poses.length - b.poses.length);
}
