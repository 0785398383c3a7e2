// Ground from terrain, wherever the model does not show its own.
import { InputError } from '../errors.ts';
import type { Bounds } from '../geometry/vector.ts';
import { cellCentre, gridOver, type Grid } from './grid.ts';
import {
  groundHeightsNear,
  groundOf,
  GUESSED,
  heightRange,
  isGroundShownAt,
  KNOWN,
  SHOWN,
  type Ground,
} from './ground.ts';

/** Terrain in the local frame. */
export interface LocalTerrain {
  name: string;
  cellM: number;
  /** How far it was kept, each way from the origin. */
  reachM: number;
  /** The altitude of local zero, if the model's heights have a stated datum. */
  zeroAltitude: number | undefined;
  /** The altitude of local zero, for a model that was itself stood on this terrain. */
  baseAltitude?: number;
  /** NaN in a hole, or outside. */
  altitudeAt(x: number, y: number): number;
  warnings: string[];
}

const FINEST_CELL_M = 1;
const MOST_CELLS = 200_000;
const MOST_FITTED_CELLS = 4000;

/** A misfit between the terrain and the model's base that the operator should know of. */
const NOTICED_MISFIT_M = 1.5;
/** No terrain errs by more, so the two must count from different zeros, such as the sea and the ellipsoid. */
const OTHER_DATUM_M = 20;
/** Cells this large smooth away banks and cuttings, and free 30 m models partly count roofs and trees as ground. */
const COARSE_CELL_M = 8;

/** How far the terrain is above the model's own ground or, where it shows none, above its base under the subject. */
function misfits(terrain: LocalTerrain, { grid, height, knowledge }: Ground, { min, max }: Bounds): number[] {
  const cells = [...knowledge.keys()];
  const shown = cells.filter((cell) => knowledge[cell] === SHOWN);
  const isUnderSubject = (cell: number): boolean => {
    const [x, y] = cellCentre(grid, cell);
    return (
      knowledge[cell] === KNOWN &&
      x >= min[0] - grid.cellM &&
      x <= max[0] + grid.cellM &&
      y >= min[1] - grid.cellM &&
      y <= max[1] + grid.cellM
    );
  };
  const over = (chosen: number[]): number[] =>
    chosen
      .filter((_, index) => index % Math.ceil(chosen.length / MOST_FITTED_CELLS) === 0)
      .map((cell) => terrain.altitudeAt(...cellCentre(grid, cell)) - height[cell])
      .filter(Number.isFinite);
  const overGround = over(shown);
  return (overGround.length > 0 ? overGround : over(cells.filter(isUnderSubject))).sort((a, b) => a - b);
}

/** The height of the terrain's nearest known part, where there is a hole under the whole model. */
function nearestAltitude({ altitudeAt, reachM, name }: LocalTerrain): number {
  for (let awayM = 2; awayM < reachM; awayM *= 1.2) {
    const ring = Array.from({ length: 32 }, (_, step) => (step * Math.PI) / 16)
      .map((angle) => altitudeAt(awayM * Math.cos(angle), awayM * Math.sin(angle)))
      .filter(Number.isFinite);
    if (ring.length > 0) return Math.max(...ring);
  }
  throw new InputError(
    `${name} has no heights near the model.`,
    'Load the terrain again, now that the model has moved.',
    'terrain',
  );
}

/** What to add to the terrain's altitudes for local heights, and what the operator should know of that. */
function fitToModel(
  terrain: LocalTerrain,
  modelGround: Ground,
  subject: Bounds,
): { shiftM: number; isFitted: boolean; warnings: string[] } {
  const { name, zeroAltitude, baseAltitude } = terrain;
  if (baseAltitude !== undefined) return { shiftM: -baseAltitude, isFitted: true, warnings: [] };
  const found = misfits(terrain, modelGround, subject);
  const middle = found[found.length >> 1] ?? nearestAltitude(terrain);
  const warnings =
    found.length > 0 ? [] : [`${name} has a hole under the whole model, so the two were joined by a guess.`];
  const misfitM = zeroAltitude === undefined ? 0 : middle - zeroAltitude;
  const misfit = `${name} is ${Math.abs(misfitM).toFixed(1)} m ${misfitM > 0 ? 'above' : 'below'} the model's base`;
  const spreadM =
    found.length > 0
      ? (found[Math.floor(0.95 * found.length)] - found[Math.floor(0.05 * found.length)]) / 2
      : 0;

  if (zeroAltitude !== undefined && Math.abs(misfitM) <= OTHER_DATUM_M) {
    if (Math.abs(misfitM) > NOTICED_MISFIT_M + spreadM) {
      warnings.push(
        `${misfit}, by their stated heights. One is wrong, and a pad that is lower than planned lowers the whole flight.`,
      );
    }
    return { shiftM: -zeroAltitude, isFitted: false, warnings };
  }
  if (zeroAltitude !== undefined)
    warnings.push(
      `${misfit}, so their heights must count from different zeros. It was shifted to meet the base.`,
    );
  if (spreadM > NOTICED_MISFIT_M) {
    warnings.push(
      `The terrain meets the model's base only to within ${spreadM.toFixed(1)} m, so the flight may be that much off in height. ` +
        "Give the base's altitude (--origin LAT,LON,ALT), or add as much to the clearance.",
    );
  }
  return { shiftM: -middle, isFitted: true, warnings };
}

/** The highest of each cell's four corners; NaN where one is unknown. */
function highestAltitudes(
  { west, south, cellM, columns, rows }: Grid,
  { altitudeAt }: LocalTerrain,
): Float32Array {
  const rowAt = (row: number): number[] =>
    Array.from({ length: columns + 1 }, (_, column) =>
      altitudeAt(west + column * cellM, south + row * cellM),
    );
  const highest = new Float32Array(columns * rows);
  let low = rowAt(0);
  for (let row = 0; row < rows; row++) {
    const high = rowAt(row + 1);
    for (let column = 0; column < columns; column++) {
      highest[row * columns + column] = Math.max(
        low[column],
        low[column + 1],
        high[column],
        high[column + 1],
      );
    }
    low = high;
  }
  return highest;
}

/** `subject` bounds the part of the model whose base the terrain should meet. */
export function withTerrain(modelGround: Ground, terrain: LocalTerrain, subject: Bounds): Ground {
  const { name, cellM, reachM, zeroAltitude } = terrain;
  const { shiftM, isFitted, warnings } = fitToModel(terrain, modelGround, subject);
  const grid = gridOver({ min: [-reachM, -reachM, 0], max: [reachM, reachM, 0] }, FINEST_CELL_M, MOST_CELLS);
  const height = highestAltitudes(grid, terrain).map((altitude) => altitude + shiftM);
  const knowledge = Uint8Array.from(height, (z) => (Number.isNaN(z) ? GUESSED : KNOWN));
  for (let cell = 0; cell < height.length; cell++) {
    const [x, y] = cellCentre(grid, cell);
    if (!isGroundShownAt(modelGround, x, y)) continue;
    height[cell] = heightRange(groundHeightsNear(modelGround, x, y, grid.cellM / 2)).highest;
    knowledge[cell] = SHOWN;
  }
  if (cellM > COARSE_CELL_M) {
    warnings.push(
      `${name} has cells of ${cellM.toFixed(0)} m, so it may be several metres off, and misses banks and cuttings. ` +
        'Launch near the building, and raise the floor.',
    );
  }
  return {
    ...groundOf(grid, height, knowledge),
    isLevel: false,
    terrain: { name, shiftM: isFitted ? shiftM + (zeroAltitude ?? 0) : 0 },
    warnings: [...terrain.warnings, ...warnings],
  };
}
