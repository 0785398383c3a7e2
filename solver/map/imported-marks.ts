// Keep-out volumes and a fence, from the polygons of a KML or GeoJSON file.
import earcut, { deviation, flatten } from 'earcut';
import { InputError } from '../errors.ts';
import { convexHull, polygonDistance } from '../geometry/polygon.ts';
import { modulo, type Vec2 } from '../geometry/vector.ts';
import type { Volume } from '../geometry/volume.ts';
import type { Georeference } from '../georef/georeference.ts';
import { toEastNorth, toLatLon, type LatLon } from '../georef/tangent-plane.ts';
import type { Outline } from '../model/outlines/outline.ts';
import { readOutlines } from '../model/outlines/read-outlines.ts';
import type { Placement } from '../model/types.ts';
import { groundHeightsNear, heightRange, type Ground } from '../site/ground.ts';
import { counted } from '../text/counted.ts';
import { excerpt } from '../text/decode.ts';
import { clipParts, coverOf } from './cover-polygon.ts';

/** Areas are kept this far beyond the model. */
const ROOM_M = 2000;
const MOST_KEEP_OUTS = 500;
const MOST_FENCE_CORNERS = 200;
const FURTHEST_FENCE_M = 50_000;
/** Makes up for rounding, and gives a line some width. */
const SPARE_M = 0.1;

export interface ImportSite {
  placement: Placement;
  ground: Ground;
  ceiling: number;
}

export interface ImportedMarks {
  keepOuts: Volume[];
  geofence?: Vec2[];
  warnings: string[];
}

const toCentimetres = (metres: number): number => Math.round(100 * metres) / 100 + 0;

function georeferenceOf({ georeference }: Placement, fileName: string, setting: string): Georeference {
  if (georeference) return georeference;
  throw new InputError(
    `${fileName} can be used only with a model that has a place on the map.`,
    "Give an origin (--origin LAT,LON), the model's coordinate system (--crs EPSG:N), or two control points.",
    setting,
  );
}

/** Degrees east and north of the origin, in which a file's sides are straight however long they are. */
function degreesFrom(origin: LatLon, ring: readonly LatLon[]): Vec2[] {
  let east = 0;
  return ring.map(({ latitude, longitude }) => {
    // Each corner is taken as near as it goes to the one before, so a ring on the far side of the Earth stays there.
    east += modulo(longitude - origin.longitude - east + 180, 360) - 180;
    return [east, latitude - origin.latitude];
  });
}

/** Triangles. An outline that crosses itself has no sure inside, so all within its corners counts. */
function convexParts(rings: Vec2[][]): Vec2[][] {
  const { vertices, holes } = flatten(rings);
  const indices = earcut(vertices, holes);
  if (indices.length === 0 || deviation(vertices, holes, 2, indices) > 1e-6) {
    const hull = convexHull(rings[0]);
    return [hull.length > 1 ? hull : rings[0]];
  }
  const corners = rings.flat();
  return Array.from({ length: indices.length / 3 }, (_, triangle) =>
    indices.slice(3 * triangle, 3 * triangle + 3).map((corner) => corners[corner]),
  );
}

function partsNearSite(rings: LatLon[][], origin: Georeference, { bounds }: Placement): Vec2[][] {
  const reachM =
    ROOM_M + Math.max(...[bounds.min, bounds.max].flatMap(([x, y]) => [Math.abs(x), Math.abs(y)]));
  const [[east], [, north]] = degreesFrom(origin, [
    toLatLon(origin, [reachM, 0]),
    toLatLon(origin, [0, reachM]),
  ]);
  let parts = convexParts(rings.map((ring) => degreesFrom(origin, ring)));
  for (const way of [1, -1]) parts = clipParts(clipParts(parts, [way, 0], east), [0, way], north);
  const local = ([x, y]: Vec2): Vec2 =>
    toEastNorth(origin, { latitude: origin.latitude + y, longitude: origin.longitude + x });
  return parts.map((part) => part.map(local));
}

function volumesOf(
  { name, heightM, isEstimated, rings }: Outline<LatLon>,
  origin: Georeference,
  site: ImportSite,
): Volume[] {
  const parts = partsNearSite(rings, origin, site.placement);
  if (parts.length === 0) return [];
  function standing([x, y]: Vec2, reachM: number): { base: [number, number, number]; height: number } {
    const { lowest, highest } = heightRange(groundHeightsNear(site.ground, x, y, reachM));
    const aboveM = heightM === undefined || isEstimated ? site.ceiling : heightM;
    const bottom = Math.floor(lowest) + 0;
    return {
      base: [toCentimetres(x), toCentimetres(y), bottom],
      height: Math.ceil(highest + aboveM - bottom),
    };
  }
  const cover = coverOf(parts);
  if ('radius' in cover) {
    const radius = toCentimetres(cover.radius + SPARE_M);
    return [{ shape: 'cylinder', name, radius, ...standing(cover.middle, radius) }];
  }
  return cover.rectangles.map(({ middle, size, heading }, index, all) => {
    const { base, height } = standing(middle, Math.hypot(...size) / 2);
    const [width, depth] = size.map((sideM) => toCentimetres(sideM + SPARE_M));
    const label = all.length > 1 ? `${name}, part ${index + 1}` : name;
    return {
      shape: 'box',
      name: label,
      base,
      size: [width, depth, height],
      heading: Number(heading.toFixed(4)),
    };
  });
}

function keepOutsOf(
  fileName: string,
  outlines: Outline<LatLon>[],
  origin: Georeference,
  site: ImportSite,
): ImportedMarks {
  const keepOuts: Volume[] = [];
  const counts = { far: 0, cut: 0, heightless: 0, withHeight: 0 };
  for (const outline of outlines) {
    const volumes = volumesOf(outline, origin, site);
    if (keepOuts.push(...volumes) > MOST_KEEP_OUTS) {
      const cause = `${fileName} needs more than the limit of ${MOST_KEEP_OUTS} keep-out volumes.`;
      throw new InputError(cause, 'Crop it to the site.', 'keepOuts');
    }
    if (volumes.length === 0) counts.far++;
    else if (outline.heightM === undefined || outline.isEstimated) counts.heightless++;
    else counts.withHeight++;
    if (volumes.length > 1) counts.cut++;
  }
  const areas = (count: number): string => `${counted(count, 'area')} of ${fileName}`;
  const warnings = [
    counts.far > 0 && `Left out, as over ${ROOM_M} m from the model: ${areas(counts.far)}.`,
    counts.heightless > 0 &&
      `With no height given, and so kept out of up to the ceiling of ${site.ceiling} m: ${areas(counts.heightless)}.`,
    counts.withHeight > 0 &&
      `With a height of their own, above which drones may pass: ${areas(counts.withHeight)}.`,
    counts.cut > 0 && `Covered by several boxes, which take in a little more: ${areas(counts.cut)}.`,
  ];
  return { keepOuts, warnings: warnings.filter((warning) => warning !== false) };
}

/** Each polygon becomes boxes or a cylinder that hold all of it, as high as its `height` or else the ceiling. */
export async function importKeepOuts(
  fileName: string,
  bytes: Uint8Array,
  site: ImportSite,
): Promise<ImportedMarks> {
  const origin = georeferenceOf(site.placement, fileName, 'keepOuts');
  const { outlines, warnings } = await readOutlines(fileName, bytes);
  const marks = keepOutsOf(fileName, outlines, origin, site);
  if (marks.keepOuts.length > 0) return { ...marks, warnings: [...warnings, ...marks.warnings] };
  throw new InputError(
    `No area of ${fileName} is within ${ROOM_M} m of the model.`,
    'Check where the model is placed, and that the file has longitude before latitude.',
    'keepOuts',
  );
}

/** The fence is the file's one polygon, or else the one round the middle of the model. Its holes become keep-outs. */
export async function importFence(
  fileName: string,
  bytes: Uint8Array,
  site: ImportSite,
): Promise<ImportedMarks> {
  const origin = georeferenceOf(site.placement, fileName, 'geofence');
  const refusal = (cause: string, remedy: string): InputError => new InputError(cause, remedy, 'geofence');
  const { outlines, warnings } = await readOutlines(fileName, bytes);
  const isRoundModel = ({ rings }: Outline<LatLon>): boolean =>
    polygonDistance(degreesFrom(origin, rings[0]), 0, 0) < 0;
  const fences = outlines.length === 1 ? outlines : outlines.filter(isRoundModel);
  if (fences.length !== 1) {
    throw refusal(
      `${fileName} has ${outlines.length} polygons, of which ${fences.length} lie round the middle of the model.`,
      'Export the fence alone.',
    );
  }
  const [{ name, rings }] = fences;
  const [outer, ...holes] = rings;
  if (outer.length < 3 || outer.length > MOST_FENCE_CORNERS) {
    throw refusal(
      `The fence in ${fileName} has ${outer.length} corners.`,
      `Give from 3 to ${MOST_FENCE_CORNERS}.`,
    );
  }
  const geofence = outer.map((corner) => toEastNorth(origin, corner).map(toCentimetres) as Vec2);
  // A place on the far side of the Earth also lies near the origin, seen from above.
  const isFarSide = degreesFrom(origin, outer).some(([east]) => Math.abs(east) > 90);
  if (isFarSide || geofence.some((corner) => Math.hypot(...corner) > FURTHEST_FENCE_M)) {
    throw refusal(
      `The fence in ${fileName} has a corner over ${FURTHEST_FENCE_M / 1000} km from the model.`,
      'Check where the model is placed, and that the file has longitude before latitude.',
    );
  }
  const gaps = holes.map((hole, index) => ({ name: `Hole ${index + 1} in ${name}`, rings: [hole] }));
  const inHoles = keepOutsOf(fileName, gaps, origin, site);
  const chosen =
    outlines.length > 1 ? [`Of the polygons in ${fileName}, only "${excerpt(name)}" is used.`] : [];
  return { geofence, keepOuts: inHoles.keepOuts, warnings: [...warnings, ...chosen, ...inHoles.warnings] };
}
