import { InputError } from '../errors.ts';
import {
  fromRows,
  inOrder,
  transformPoint,
  transformPoints,
  translation,
  turning,
  type Matrix,
} from '../geometry/affine.ts';
import { filePoint, toLocal } from '../geometry/frames.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Anchor } from '../georef/anchor.ts';
import {
  anchorByControlPoints,
  fitControlPoints,
  type GroundControlPoint,
} from '../georef/control-points.ts';
import type { CoordinateSystem } from '../georef/coordinate-system.ts';
import { anchorOnMap } from '../georef/projected.ts';
import { sharedArray } from '../parallel/shared-memory.ts';
import { LENGTH_UNITS, UNIT_NAMES, type LengthUnit } from '../settings/choices.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { earthCentredDoubts, earthFrame, usableSystem } from './earth-frame.ts';
import { sampleSurface } from './guess/samples.ts';
import { METRES_PER_UNIT, sizeWarning } from './guess/units.ts';
import { boundsOf } from './measure.ts';
import type { Mesh, Model, Placement } from './types.ts';
import { setOnGround, standUp, type Grounded, type Upright } from './upright.ts';

/** Control points that give a scale this near to a unit's have found that unit. */
const UNIT_TOLERANCE = 0.05;
/** Grids that are meant for surveys stretch lengths by less than this. */
const MOST_STRETCH = 0.005;

interface Placed {
  units: LengthUnit;
  grounded: Grounded;
  anchor: Anchor;
}

function unitNear(metres: number): LengthUnit | undefined {
  return LENGTH_UNITS.find((unit) => Math.abs(metres / METRES_PER_UNIT[unit] - 1) < UNIT_TOLERANCE);
}

async function loadSystem(crs: string): Promise<CoordinateSystem> {
  const { coordinateSystem } = await import('../georef/coordinate-system.ts');
  return coordinateSystem(crs);
}

function reachOf({ sizeM }: Grounded): number {
  return Math.hypot(sizeM[0], sizeM[1]) / 2;
}

/** Metres in one unit of the file, by the real height or the units. */
function scaleOf({ size, guessed, up }: Upright, { height, units }: ResolvedSettings): number {
  if (height === undefined) return METRES_PER_UNIT[units ?? guessed.units];
  if (size[2] > 1e-9 * Math.max(...size)) return height / size[2];
  throw new InputError(
    `The model is flat with ${up} up, so it has no height to scale.`,
    'Check the up axis.',
    'height',
  );
}

function byOrigin(upright: Upright, settings: ResolvedSettings): Placed {
  const { model, guessed } = upright;
  const { origin, heading = model.declared?.heading ?? 0, height, units, ground } = settings;
  const metres = scaleOf(upright, settings);
  const grounded = setOnGround(upright, [metres, metres], ground);
  const place = model.declared?.place;
  const warnings: string[] = [];
  // Feet can pass for metres, so even that guess is to be confirmed once the model has a place to be flown at.
  const isDoubtful = guessed.units !== 'm' || origin !== undefined;
  if (isDoubtful && height === undefined && !units && !model.declared?.units) {
    const heightM = grounded.sizeM[2].toFixed(1);
    warnings.push(
      `The units are guessed to be ${UNIT_NAMES[guessed.units]}, which makes the model ${heightM} m high. Check that, ` +
        `and give the units or the real height.`,
    );
  }
  if (settings.heading === undefined && heading !== 0) {
    warnings.push(
      `${model.name} is turned by its own true north, as by a heading of ${heading.toFixed(1)}°. Check that, or give the heading.`,
    );
  }
  if (origin && place?.crs !== undefined)
    warnings.push(`The origin that was given overrides ${place.source}.`);
  if (!origin && place)
    warnings.push(`${place.source} gives an offset but no coordinate system. Give that to place the model.`);
  const georeference = origin
    ? { ...origin, altitude: origin.altitude ?? null, source: 'origin and heading' }
    : null;
  return {
    units: units ?? guessed.units,
    grounded,
    anchor: { toLocal: turning(-heading), georeference, warnings },
  };
}

function byControlPoints(upright: Upright, settings: ResolvedSettings): Placed {
  const { controlPoints, height, units, ground, clearance } = settings;
  const controlsIn = (frame: Matrix): GroundControlPoint[] =>
    controlPoints.map(({ model, ...place }) => ({ ...place, position: toLocal(frame, filePoint(model)) }));
  let metres = scaleOf(upright, settings);
  const warnings: string[] = [];
  if (height === undefined && units === undefined) {
    // Two points fit any scale exactly, so only a third can vouch for one that is no unit's.
    const fitted =
      metres * fitControlPoints(controlsIn(setOnGround(upright, [metres, metres], 0).fileToGrounded)).scale;
    const unit = unitNear(fitted);
    const found = unit ? METRES_PER_UNIT[unit] : controlPoints.length > 2 ? fitted : metres;
    if (found !== metres)
      warnings.push(`The control points make the model ${(upright.size[2] * found).toFixed(1)} m high.`);
    metres = found;
  }
  const grounded = setOnGround(upright, [metres, metres], ground);
  const extent = { reachM: reachOf(grounded), heightM: grounded.sizeM[2], clearanceM: clearance };
  const anchor = anchorByControlPoints(controlsIn(grounded.fileToGrounded), extent);
  anchor.warnings.unshift(...warnings);
  return { units: units ?? unitNear(metres) ?? upright.guessed.units, grounded, anchor };
}

/** A model that is drawn in true metres keeps its size, even where its file leaves out the scale of the grid. */
function keepTrueSize(anchor: Anchor, source: string | undefined): void {
  const [xEast, yEast, , , xNorth, yNorth] = anchor.toLocal;
  const stretch = Math.sqrt(xEast * yNorth - yEast * xNorth);
  if (Math.abs(stretch - 1) < MOST_STRETCH) return;
  anchor.toLocal = inOrder(anchor.toLocal, fromRows([1 / stretch, 0, 0], [0, 1 / stretch, 0], [0, 0, 1]));
  anchor.warnings.push(
    `The scale in ${source} does not suit its grid, and would make the model ${stretch.toFixed(3)} times its size. It keeps its own size: check its place on a map.`,
  );
}

async function byMap(upright: Upright, settings: ResolvedSettings, crs: string): Promise<Placed> {
  const { declared = {} } = upright.model;
  const {
    offset = [0, 0, 0],
    rotation = 0,
    gridScale = 1,
    inMetres = false,
    crsName,
    source,
  } = declared.place ?? {};
  if (settings.height !== undefined) {
    const cause = `A model in a coordinate system${settings.crs ? '' : ` (from ${source})`} already has its real size.`;
    throw new InputError(cause, 'Leave out the real height, or place the model by its origin.', 'height');
  }
  const system = await loadSystem(crs);
  const { metresPerUnit, metresPerHeightUnit } = system;

  // The two feet differ by a metre across a state, so the system's own is kept when the units just say feet.
  const named = settings.units ?? declared.units;
  const own = named === undefined || (named === unitNear(metresPerUnit) && !inMetres);
  const metres: [number, number] = own
    ? [metresPerUnit, metresPerHeightUnit]
    : [METRES_PER_UNIT[named], METRES_PER_UNIT[named]];
  const grounded = setOnGround(upright, metres, settings.ground);
  const toUnits = fromRows(
    [1 / metresPerUnit, 0, 0],
    [0, 1 / metresPerUnit, 0],
    [0, 0, 1 / metresPerHeightUnit],
  );
  const shift: Vec3 = inMetres ? transformPoint(toUnits, offset) : offset;
  const toGrid = fromRows([gridScale, 0, 0], [0, gridScale, 0], [0, 0, 1]);
  const toMap = inOrder(translation(grounded.origin), turning(rotation), toGrid, toUnits, translation(shift));
  const name = crsName ?? system.name;
  const anchor = anchorOnMap(system, toMap, reachOf(grounded), source ? `${name}, with ${source}` : name);
  if (declared.heightsAbove && anchor.georeference) anchor.georeference.altitude = null;
  if (inMetres) keepTrueSize(anchor, source);
  return { units: unitNear(metres[0]) ?? 'm', grounded, anchor };
}

/** What the operator gives outranks what the files say. */
async function place(upright: Upright, settings: ResolvedSettings): Promise<Placed> {
  const { origin, controlPoints } = settings;
  const givenCrs = settings.crs?.trim() || undefined;
  const ways = [
    origin && 'an origin',
    givenCrs && 'a coordinate system',
    controlPoints.length > 1 && 'control points',
  ];
  const given = ways.filter(Boolean);
  if (given.length > 1) {
    const cause = `The model is placed by both ${given[0]} and ${given[1]}, which may disagree.`;
    throw new InputError(cause, 'Give only one.', origin ? 'origin' : 'crs');
  }
  const crs = givenCrs ?? upright.model.declared?.place?.crs;
  if (controlPoints.length < 2 && (origin || crs === undefined)) return byOrigin(upright, settings);

  const placed =
    controlPoints.length > 1 ? byControlPoints(upright, settings) : await byMap(upright, settings, crs ?? '');
  if (settings.heading) placed.anchor.warnings.push('The heading is ignored: it goes with an origin only.');
  return placed;
}

/** A model from a map in feet is in feet, even when the operator places it some other way. */
async function statedUnits({ declared = {} }: Model): Promise<LengthUnit | undefined> {
  const system = declared.units ? undefined : await usableSystem(declared.place?.crs);
  return system ? unitNear(system.metresPerUnit) : declared.units;
}

/** For a model whose axes are level and upright, and all in lengths. */
async function placeSquare(model: Model, settings: ResolvedSettings): Promise<Placement> {
  const upright = standUp(model, settings, await statedUnits(model));
  const { units, grounded, anchor } = await place(upright, settings);
  const modelToLocal = inOrder(grounded.fileToGrounded, anchor.toLocal).map((value) => value + 0);
  const lonePoint =
    settings.controlPoints.length === 1 ? 'One control point cannot place the model. Add a second.' : [];
  return {
    modelToLocal,
    up: upright.up,
    units,
    guessed: upright.guessed,
    isStated: upright.isStated,
    groundM: grounded.groundM,
    bounds: boundsOf(model, modelToLocal),
    georeference: anchor.georeference,
    warnings: [
      upright.warnings,
      sizeWarning(grounded.sizeM) ?? [],
      grounded.warnings,
      anchor.warnings,
      lonePoint,
    ].flat(),
  };
}

/** Finds the transform from a model's file coordinates to the local frame, and where that frame is. */
export async function placeModel(model: Model, given: ResolvedSettings): Promise<Placement> {
  if (model.refusal) throw model.refusal;
  // Footprints have been raised to the height already.
  const settings = model.declared?.heightsAbove === 'ground' ? { ...given, height: undefined } : given;
  const file = { ...model, samples: () => sampleSurface(model) };
  const frame = await earthFrame(file, settings);
  if (!frame) {
    const square = await placeSquare(model, settings);
    return { ...square, warnings: [...earthCentredDoubts(file, settings), ...square.warnings] };
  }

  const { fileToFrame, declared, warnings } = frame;
  const positions = new Float64Array(model.positions.length);
  transformPoints(fileToFrame, model.positions, positions);
  const inFrame = { ...model, positions, declared, bounds: boundsOf({ ...model, positions }) };
  const controlPoints = settings.controlPoints.map((point) => ({
    ...point,
    model: toLocal(fileToFrame, filePoint(point.model)) as [number, number, number],
  }));
  const placement = await placeSquare(inFrame, {
    ...settings,
    controlPoints,
    up: undefined,
    units: undefined,
    crs: undefined,
  });
  return {
    ...placement,
    modelToLocal: inOrder(fileToFrame, placement.modelToLocal).map((value) => value + 0),
    warnings: [...warnings, ...placement.warnings],
  };
}

/** The model in the local frame, where float32 keeps a tenth of a millimetre for a kilometre around. */
export function localMesh(model: Model, { modelToLocal }: Pick<Placement, 'modelToLocal'>): Mesh {
  const positions = sharedArray(Float32Array, model.positions.length);
  transformPoints(modelToLocal, model.positions, positions);
  const indices = sharedArray(Uint32Array, model.indices.length);
  indices.set(model.indices);
  return { positions, indices };
}
