// Coordinates that no choice of axis and unit makes upright metres: Earth-centred ones, and degrees.
import { InputError } from '../errors.ts';
import { fromRows, inOrder, transformPoint, translation, type Matrix } from '../geometry/affine.ts';
import { add, dot, length, lerp, scale, subtract, type Bounds, type Vec3 } from '../geometry/vector.ts';
import type { CoordinateSystem } from '../georef/coordinate-system.ts';
import { isEarthCentred } from '../georef/declared-place.ts';
import {
  axesAt,
  earthCentred,
  formatLatLon,
  fromEarthCentred,
  toEastNorth,
  type LatLon,
} from '../georef/tangent-plane.ts';
import { shareOf, type Sample } from './guess/samples.ts';
import { checkWidth, LAND_M, MOST_SITE_WIDTH_M } from './limits.ts';
import type { Declared, ShapeSettings } from './types.ts';
import { UPRIGHT } from './upright-axes.ts';

/** With a coordinate smaller than this, a point on the Earth's surface could also be a map's, or in millimetres. */
const AMBIGUOUS_UNDER_M = 200_000;
/** Of the surface: how much more must be upright or level in one reading than in another, to decide between them. */
const CLEAR_LEAD = 0.1;
const MOST_SITE_DEGREES = 0.05;
const STEP_DEGREES = 1e-4;
const WARN_BEND_M = 0.05;

export interface FileExtent {
  name: string;
  bounds: Bounds<number[]>;
  declared?: Declared;
  /** Of the surface, where there is one. */
  samples?: () => Sample[];
}

export interface EarthFrame {
  /** From file coordinates to metres east, north and up. */
  fileToFrame: Matrix;
  /** What is known of the model in that frame. */
  declared: Declared;
  warnings: string[];
}

function cornersOf({ min, max }: Bounds<number[]>): [Vec3, Vec3] {
  return [min as Vec3, max as Vec3];
}

function declaredAt(place: LatLon, file: FileExtent, crsName: string): Declared {
  const crs = `ENU:${place.latitude.toFixed(12)},${place.longitude.toFixed(12)}`;
  const source = file.declared?.place?.source ?? file.name;
  return { ...file.declared, up: 'z', units: 'm', place: { crs, crsName, offset: [0, 0, 0], source } };
}

/** Undefined when the model would not lie on land. */
function onEllipsoid(file: FileExtent, up: 'y' | 'z'): (EarthFrame & { place: LatLon }) | undefined {
  const toCentred = inOrder(UPRIGHT[up], translation(file.declared?.place?.offset ?? [0, 0, 0]));
  const { altitude, ...place } = fromEarthCentred(
    transformPoint(toCentred, lerp(...cornersOf(file.bounds), 0.5)),
  );
  if (!(altitude >= LAND_M.least && altitude <= LAND_M.most)) return undefined;
  const axes = axesAt(place);
  const toOrigin = translation(scale(earthCentred(place, 0), -1));
  return {
    place,
    fileToFrame: inOrder(toCentred, toOrigin, fromRows(axes.east, axes.north, axes.up)),
    declared: { ...declaredAt(place, file, 'Earth-centred coordinates'), heightsAbove: 'ellipsoid' },
    warnings: [],
  };
}

function squareShare(samples: readonly Sample[], up: Vec3): number {
  return shareOf(
    samples,
    ({ normal }) => Math.abs(dot(normal, up)) < 0.01 || Math.abs(dot(normal, up)) > 0.9999,
  );
}

/** 3D Tiles turns glTF's y up into the Earth's axis; other files hold the coordinates as they are. */
function conventionsOf({ declared }: FileExtent, { up }: ShapeSettings): ('y' | 'z')[] {
  if (up === 'y' || up === 'z') return [up];
  return declared?.up === 'y' ? ['y', 'z'] : ['z', 'y'];
}

function statedEarthCentred(file: FileExtent, settings: ShapeSettings): EarthFrame {
  const frame =
    onEllipsoid(file, file.declared?.up === 'y' ? 'y' : 'z') ??
    onEllipsoid(file, conventionsOf(file, settings)[0]);
  if (frame) return frame;
  throw new InputError(
    `${file.name} is said to be in Earth-centred coordinates, but does not lie on the Earth's surface.`,
    'Check the coordinate system, and that its offset file is in its place.',
    'crs',
  );
}

/** The reading as Earth-centred, unless the coordinates or the shape speak against it. */
function maybeEarthCentred(
  file: FileExtent,
  settings: ShapeSettings,
): (EarthFrame & { place: LatLon; isLikely: boolean }) | undefined {
  const [min, max] = cornersOf(file.bounds);
  if (length(subtract(max, min)) > MOST_SITE_WIDTH_M || (settings.units ?? 'm') !== 'm') return undefined;
  const frame = conventionsOf(file, settings)
    .map((up) => onEllipsoid(file, up))
    .find(Boolean);
  if (!frame) return undefined;
  const centre = add(lerp(min, max, 0.5), file.declared?.place?.offset ?? [0, 0, 0]).map(Math.abs);
  const least = Math.min(...centre);
  if (least >= AMBIGUOUS_UNDER_M) return { ...frame, isLikely: true };

  const samples = file.samples?.() ?? [];
  const onEarth = squareShare(samples, frame.fileToFrame.slice(8, 11) as Vec3);
  const onMap = squareShare(samples, centre.map((value) => Number(value === least)) as Vec3);
  if (onEarth < onMap - CLEAR_LEAD) return undefined;
  return { ...frame, isLikely: least > LAND_M.most || onEarth > CLEAR_LEAD };
}

function foundEarthCentred(file: FileExtent, settings: ShapeSettings): EarthFrame | undefined {
  const frame = maybeEarthCentred(file, settings);
  if (!frame?.isLikely) return undefined;
  const warning = `${file.name} seems to be in Earth-centred coordinates, which put it at ${formatLatLon(frame.place)}. Check that on a map.`;
  return { ...frame, warnings: [warning] };
}

/** For a model that `earthFrame` takes as it is, although its coordinates could be Earth-centred. */
export function earthCentredDoubts(file: FileExtent, settings: ShapeSettings): string[] {
  const frame = settings.crs || file.declared?.place?.crs ? undefined : maybeEarthCentred(file, settings);
  if (!frame) return [];
  return [
    `If ${file.name} lies at ${formatLatLon(frame.place)}, it is Earth-centred and stands tilted here: give the coordinate system EPSG:4978.`,
  ];
}

/** The map is taken as flat over the site, with the lengths that a degree has in the middle. */
function inDegrees(file: FileExtent, system: CoordinateSystem): EarthFrame {
  const offset = file.declared?.place?.offset ?? [0, 0, 0];
  const [min, max] = cornersOf(file.bounds).map((corner) => add(corner, offset));
  if (!(Math.max(-min[1], max[1]) < 90 && Math.max(-min[0], max[0]) <= 360)) {
    throw new InputError(
      `${system.name} is not a projected system but in degrees, and ${min[0].toFixed(0)}, ${min[1].toFixed(0)} is no longitude and latitude.`,
      "Give the model's own coordinate system.",
      'crs',
    );
  }
  const [x, y] = lerp(min, max, 0.5);
  const { toLatLon, warnings } = system.around([x, y, 0]);
  const origin = { ...toLatLon([x, y, 0]), altitude: min[2] * system.metresPerHeightUnit };
  const metres = (east: number, north: number): number[] => toEastNorth(origin, toLatLon([east, north, 0]));
  const [perX, perY] = [metres(x + STEP_DEGREES, y), metres(x, y + STEP_DEGREES)].map((step) =>
    step.map((value) => value / STEP_DEGREES),
  );
  checkWidth(file.name, Math.max(perX[0] * (max[0] - min[0]), perY[1] * (max[1] - min[1])));
  const fileToFrame = inOrder(
    translation(subtract(offset, [x, y, 0])),
    fromRows([perX[0], perY[0], 0], [perX[1], perY[1], 0], [0, 0, system.metresPerHeightUnit]),
  );
  const [flat, curved] = [transformPoint(fileToFrame, subtract(max, offset)), metres(max[0], max[1])];
  const bendM = Math.hypot(flat[0] - curved[0], flat[1] - curved[1]);
  const bend = `Degrees bend over so wide a model: its edges are placed up to ${bendM.toFixed(2)} m out.`;
  return {
    fileToFrame,
    declared: declaredAt(origin, file, system.name),
    warnings: bendM > WARN_BEND_M ? [...warnings, bend] : warnings,
  };
}

/** Longitude and latitude beside a height in metres make a needle. */
function seemsInDegrees({ min, max }: Bounds<number[]>): boolean {
  const [height, ...level] = [0, 1, 2].toSorted((a, b) => max[b] - min[b] - (max[a] - min[a]));
  const width = max[level[0]] - min[level[0]];
  const reach = level.map((axis) => Math.abs(max[axis])).toSorted((a, b) => a - b);
  const isNeedle = width > 0 && width < MOST_SITE_DEGREES && max[height] - min[height] > 200 * width;
  return isNeedle && reach[0] <= 90 && reach[1] <= 360 && reach[1] > 20 * width;
}

/** A system that cannot be used is reported if it is needed to place the model. */
export async function usableSystem(crs: string | undefined): Promise<CoordinateSystem | undefined> {
  if (crs === undefined) return undefined;
  const { anyCoordinateSystem } = await import('../georef/coordinate-system.ts');
  return anyCoordinateSystem(crs).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}

/** Undefined for a model whose own axes are level and upright, as nearly all are. */
export async function earthFrame(file: FileExtent, settings: ShapeSettings): Promise<EarthFrame | undefined> {
  const crs = settings.crs?.trim() || file.declared?.place?.crs;
  if (crs !== undefined && isEarthCentred(crs)) return statedEarthCentred(file, settings);
  const system = await usableSystem(crs);
  if (system?.isInDegrees) return inDegrees(file, system);
  if (seemsInDegrees(file.bounds)) {
    throw new InputError(
      `${file.name} seems to be in degrees of longitude and latitude, with its heights in metres.`,
      'If x is the longitude on WGS 84, give the coordinate system EPSG:4326. Otherwise export it in a projected system.',
      'crs',
    );
  }
  return crs === undefined ? foundEarthCentred(file, settings) : undefined;
}
