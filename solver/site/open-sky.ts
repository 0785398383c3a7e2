import { polygonDistance } from '../geometry/polygon.ts';
import type { Vec2 } from '../geometry/vector.ts';
import { footprintDistance, volumeReach, volumeTop, type Volume } from '../geometry/volume.ts';
import { sharedArray } from '../parallel/shared-memory.ts';
import { cellAt, cellCentre, cellsNear, type Grid } from './grid.ts';
import { groundHeightAt, type Ground } from './ground.ts';
import type { HeightMap } from './height-map.ts';
import type { PadHeights } from './pad-heights.ts';

export interface AirspaceLimits {
  clearance: number;
  floor: number;
  maxAltitude: number;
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
  maxAltitude: number;
}

/** Room for position error inside the fence: an autopilot that crosses it breaks off the mission. */
export const FENCE_MARGIN_M = 1;

/** Covers rounding to 32 bits, and to the millimetre. */
const ROUNDING_M = 0.02;

/** Raises `heights` to the top of a ball of the clearance's radius, rolled over the height map. */
function keepClear(heights: Float32Array, { grid, top }: HeightMap, clearance: number): void {
  const { columns, rows, cellM } = grid;
  const reach = Math.ceil(clearance / cellM);
  const gap = (cells: number): number => Math.max(0, Math.abs(cells) - 1) * cellM;
  for (let north = -reach; north <= reach; north++) {
    for (let east = -reach; east <= reach; east++) {
      const liftSquared = clearance ** 2 - gap(east) ** 2 - gap(north) ** 2;
      if (liftSquared < 0) continue;
      const lift = Math.sqrt(liftSquared) + ROUNDING_M;
      const shift = north * columns + east;
      for (let row = Math.max(0, -north); row < Math.min(rows, rows - north); row++) {
        const end = row * columns + Math.min(columns, columns - east);
        for (let cell = row * columns + Math.max(0, -east); cell < end; cell++) {
          if (top[cell] + lift > heights[cell + shift]) heights[cell + shift] = top[cell] + lift;
        }
      }
    }
  }
}

export function openSkyOver(heightMap: HeightMap, ground: Ground, limits: AirspaceLimits): OpenSky {
  const { grid } = heightMap;
  const { clearance, floor, keepOuts, geofence, maxAltitude } = limits;
  const halfDiagonal = grid.cellM * Math.SQRT1_2;

  const lowestByRules = sharedArray(Float32Array, heightMap.top.length);
  for (let cell = 0; cell < lowestByRules.length; cell++) {
    const [x, y] = cellCentre(grid, cell);
    const fenced = geofence && polygonDistance(geofence, x, y) > -(FENCE_MARGIN_M + halfDiagonal);
    lowestByRules[cell] = fenced ? Infinity : Math.max(0, groundHeightAt(ground, x, y)) + floor + ROUNDING_M;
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
  return { grid, lowestByRules, lowest, top, maxAltitude };
}

/** Whether a point is above `heights`, which is one of the sky's maps, and under the ceiling. */
export function isAbove(sky: OpenSky, heights: Float32Array, x: number, y: number, z: number): boolean {
  const cell = cellAt(sky.grid, x, y);
  return cell >= 0 && z >= heights[cell] && z <= sky.maxAltitude;
}
