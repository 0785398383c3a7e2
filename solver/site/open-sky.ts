import { polygonDistance } from '../geometry/polygon.ts';
import type { Vec2 } from '../geometry/vector.ts';
import { footprintDistance, volumeReach, volumeTop, type Volume } from '../geometry/volume.ts';
import { sharedArray } from '../parallel/shared-memory.ts';
import { cellAt, cellCentre, cellsNear, type Grid } from './grid.ts';
import { groundHeightAt, groundHeightsNear, heightRange, type Ground } from './ground.ts';
import type { HeightMap } from './height-map.ts';
import type { PadHeights } from './pad-heights.ts';

export interface AirspaceLimits {
  clearance: number;
  floor: number;
  /** Above the ground or, where that is level, above the lowest pad. */
  ceiling: number;
  keepOuts: readonly Volume[];
  geofence: readonly Vec2[] | undefined;
  /** The share of its height above the pad by which a drone may be higher or lower than it believes. */
  heightError: number;
  padHeights: PadHeights;
}

export function heightErrorAt({ heightError, padHeights }: AirspaceLimits, z: number): number {
  return heightError * Math.max(z - padHeights.lowest, padHeights.highest - z);
}

/** The least height to fly at, so as to be truly at or above `z`. */
function aboveHeightError({ heightError, padHeights }: AirspaceLimits, z: number): number {
  const fromLowPad = (z - heightError * padHeights.lowest) / (1 - heightError);
  const fromHighPad = (z + heightError * padHeights.highest) / (1 + heightError);
  return Math.max(fromLowPad, fromHighPad);
}

/**
 * The open-sky airspace, as the lowest permitted height in each cell. The whole column above a permitted
 * point keeps the clearance, so a drone can always climb out, and stays clear of walls that a scan lacks.
 */
export interface OpenSky {
  grid: Grid;
  /** Set by the floor, the keep-out volumes and the fence; Infinity outside the fence. */
  lowestByRules: Float32Array;
  /** Set by those and by the model. */
  lowest: Float32Array;
  /** The model's own top, with no clearance. */
  top: Float32Array;
  /** The ceiling over each cell, and the least and the greatest of those. */
  highest: Float32Array;
  lowestCeiling: number;
  maxAltitude: number;
}

/** Room for position error inside the fence: an autopilot that crosses it breaks off the mission. */
export const FENCE_MARGIN_M = 1;

/** Covers rounding to 32 bits, and to the millimetre. */
const ROUNDING_M = 0.02;

/** Raises `heights` to the top of a ball of the clearance's radius, rolled over the height map. */
function keepClear(
  heights: Float32Array,
  { grid, top }: Pick<HeightMap, 'grid' | 'top'>,
  clearance: number,
): void {
  const { columns, rows, cellM } = grid;
  const reach = Math.ceil(clearance / cellM);
  const gap = (cells: number): number => Math.max(0, Math.abs(cells) - 1) * cellM;
  const width = 2 * reach + 1;
  const lifts = Float64Array.from({ length: width * width }, (_, at) => {
    const liftSquared =
      clearance ** 2 - gap((at % width) - reach) ** 2 - gap(Math.floor(at / width) - reach) ** 2;
    return liftSquared < 0 ? -Infinity : Math.sqrt(liftSquared) + ROUNDING_M;
  });

  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const cell = row * columns + column;
      const height = top[cell];
      if (height === -Infinity) continue;
      // A neighbour that is as high lifts everything on its side at least as much, so that side is left to it.
      const west = column > 0 && top[cell - 1] < height ? Math.min(reach, column) : 0;
      const east = column < columns - 1 && top[cell + 1] < height ? Math.min(reach, columns - 1 - column) : 0;
      const south = row > 0 && top[cell - columns] < height ? Math.min(reach, row) : 0;
      const north = row < rows - 1 && top[cell + columns] < height ? Math.min(reach, rows - 1 - row) : 0;
      for (let up = -south; up <= north; up++) {
        const middle = cell + up * columns;
        const middleLift = (up + reach) * width + reach;
        for (let across = -west; across <= east; across++) {
          const lifted = height + lifts[middleLift + across];
          if (lifted > heights[middle + across]) heights[middle + across] = lifted;
        }
      }
    }
  }
}

/** The floor and the ceiling over each cell. */
function heightLimits(
  grid: Grid,
  ground: Ground,
  limits: AirspaceLimits,
): [floors: Float32Array, ceilings: Float32Array] {
  const { floor, ceiling, clearance, padHeights } = limits;
  const [floors, ceilings] = [0, 1].map(() => sharedArray(Float32Array, grid.columns * grid.rows));
  if (ground.isLevel) {
    for (let cell = 0; cell < floors.length; cell++) {
      const centre = cellCentre(grid, cell);
      floors[cell] = Math.max(0, groundHeightAt(ground, centre[0], centre[1])) + floor + ROUNDING_M;
    }
    return [floors, ceilings.fill(padHeights.lowest + ceiling)];
  }

  const top = new Float32Array(floors.length);
  for (let cell = 0; cell < floors.length; cell++) {
    const [x, y] = cellCentre(grid, cell);
    top[cell] = heightRange(groundHeightsNear(ground, x, y, grid.cellM / 2)).highest;
    floors[cell] = top[cell] + floor + ROUNDING_M;
    // A cell of the ground holds its highest point, so its lowest is found among its neighbours.
    ceilings[cell] =
      heightRange(groundHeightsNear(ground, x, y, grid.cellM / 2 + ground.grid.cellM)).lowest +
      ceiling -
      ROUNDING_M;
  }
  // Terrain is no part of the model, and a steep bank is beside a drone as well as under it.
  if (ground.terrain) keepClear(floors, { grid, top }, Math.min(floor, clearance));
  for (let cell = 0; cell < floors.length; cell++) floors[cell] = aboveHeightError(limits, floors[cell]);
  return [floors, ceilings];
}

export function openSkyOver(heightMap: HeightMap, ground: Ground, limits: AirspaceLimits): OpenSky {
  const { grid } = heightMap;
  const { clearance, keepOuts, geofence } = limits;
  const halfDiagonal = grid.cellM * Math.SQRT1_2;

  const [lowestByRules, highest] = heightLimits(grid, ground, limits);
  for (let cell = 0; geofence && cell < lowestByRules.length; cell++) {
    const isFenced = polygonDistance(geofence, ...cellCentre(grid, cell)) > -(FENCE_MARGIN_M + halfDiagonal);
    if (isFenced) lowestByRules[cell] = Infinity;
  }
  for (const volume of keepOuts) {
    const above = aboveHeightError(limits, volumeTop(volume) + clearance + ROUNDING_M);
    for (const cell of cellsNear(grid, volume.base[0], volume.base[1], volumeReach(volume) + clearance)) {
      const isNear = footprintDistance(volume, ...cellCentre(grid, cell)) < clearance + halfDiagonal;
      if (isNear) lowestByRules[cell] = Math.max(lowestByRules[cell], above);
    }
  }

  const lowest = sharedArray(Float32Array, lowestByRules.length);
  keepClear(lowest.fill(-Infinity), heightMap, clearance);
  for (let cell = 0; cell < lowest.length; cell++) {
    const overModel = lowest[cell] > -Infinity ? aboveHeightError(limits, lowest[cell]) : -Infinity;
    lowest[cell] = Math.max(lowestByRules[cell], overModel);
  }
  const top = sharedArray(Float32Array, lowestByRules.length);
  top.set(heightMap.top);
  const ceilings = heightRange(highest);
  const maxAltitude = ground.isLevel ? limits.padHeights.lowest + limits.ceiling : ceilings.highest;
  return {
    grid,
    lowestByRules,
    lowest,
    top,
    highest,
    lowestCeiling: ground.isLevel ? maxAltitude : ceilings.lowest,
    maxAltitude,
  };
}

/** Whether a point is above `heights`, which is one of the sky's maps, and under the ceiling. */
export function isAbove(sky: OpenSky, heights: Float32Array, x: number, y: number, z: number): boolean {
  const cell = cellAt(sky.grid, x, y);
  return (
    cell >= 0 &&
    z >= heights[cell] &&
    (z <= sky.lowestCeiling || (z < sky.highest[cell] && z <= sky.maxAltitude))
  );
}
