import { cellAt, nearestCell, neighbours, type Grid } from './grid.ts';
import type { HeightMap } from './height-map.ts';

/**
 * The ground, as plain data that workers can read. Only this file looks inside it: everything else asks
 * the functions below.
 */
export interface Ground {
  grid: Grid;
  /** 1 where the model's top surface is ground. */
  shown: Uint8Array;
  /** The local z of the ground: that of the nearest cell that shows it, or 0 when none does. */
  height: Float32Array;
}

/** Ground certainly begins within this of the lowest parts of the model. */
const SEED_HEIGHT_M = 0.6;
const SEED_SLOPE = 0.02;

/** From there it goes on while it is neither a step nor a steep hill. */
const STEP_M = 0.25;
const STEEPEST_PATCH = 0.5;
const STEEPEST_HILL = 0.25;
const ROUGHNESS_M = 1;

/** The highest surface that stays below `bottom` and is nowhere steeper than `slope`. */
function lowerEnvelope({ grid, bottom }: HeightMap, slope: number): Float32Array {
  const { columns, cellM } = grid;
  // What lies below local zero is foundations, not ground.
  const envelope = bottom.map((z) => Math.max(z, 0));
  const rise = slope * cellM;
  for (let cell = 0; cell < envelope.length; cell++) {
    if (cell % columns > 0) envelope[cell] = Math.min(envelope[cell], envelope[cell - 1] + rise);
    if (cell >= columns) envelope[cell] = Math.min(envelope[cell], envelope[cell - columns] + rise);
  }
  for (let cell = envelope.length - 1; cell >= 0; cell--) {
    if (cell % columns < columns - 1) envelope[cell] = Math.min(envelope[cell], envelope[cell + 1] + rise);
    if (cell + columns < envelope.length)
      envelope[cell] = Math.min(envelope[cell], envelope[cell + columns] + rise);
  }
  return envelope;
}

export function findGround(heightMap: HeightMap): Ground {
  const { grid, top } = heightMap;
  const seedLevel = lowerEnvelope(heightMap, SEED_SLOPE);
  const hillLevel = lowerEnvelope(heightMap, STEEPEST_HILL);
  const step = STEP_M + STEEPEST_PATCH * grid.cellM;

  const shown = new Uint8Array(top.length);
  const height = new Float32Array(top.length);
  const reached: number[] = [];
  const accept = (cell: number): void => {
    shown[cell] = 1;
    height[cell] = top[cell];
    reached.push(cell);
  };

  for (let cell = 0; cell < top.length; cell++) {
    if (top[cell] > -STEP_M && top[cell] <= seedLevel[cell] + SEED_HEIGHT_M) accept(cell);
  }
  for (const cell of reached) {
    for (const next of neighbours(grid, cell)) {
      const continues = Math.abs(top[next] - top[cell]) <= step && top[next] <= hillLevel[next] + ROUGHNESS_M;
      if (continues && !shown[next]) accept(next);
    }
  }

  const known = shown.slice();
  for (const cell of reached) {
    for (const next of neighbours(grid, cell)) {
      if (known[next]) continue;
      known[next] = 1;
      height[next] = height[cell];
      reached.push(next);
    }
  }
  return { grid, shown, height };
}

/** The local z of the ground at a place. Past the edge of what is known, it is that of the edge. */
export function groundHeightAt({ grid, height }: Ground, x: number, y: number): number {
  return height[nearestCell(grid, x, y)];
}

/** Whether the model's own top surface is ground at a place, so that its height there is not a guess. */
export function isGroundShownAt({ grid, shown }: Ground, x: number, y: number): boolean {
  return shown[cellAt(grid, x, y)] === 1;
}

export function highestGround({ height }: Ground): number {
  return height.reduce((highest, z) => Math.max(highest, z), -Infinity);
}
