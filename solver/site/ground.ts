import { cellAt, nearestCell, type Grid } from './grid.ts';

/** What is known of a cell. */
export const GUESSED = 0;
/** From terrain, or from the ground beside it where the model covers it. */
export const KNOWN = 1;
/** The model's own top surface is ground there. */
export const SHOWN = 2;

/** The ground, as plain data that workers can read. */
export interface Ground {
  grid: Grid;
  /** The local z of the highest ground in each cell, in whole centimetres. */
  height: Float32Array;
  knowledge: Uint8Array;
  /** On level ground the floor is from local zero, and the ceiling from the pads. Otherwise both follow the ground. */
  isLevel: boolean;
  terrain?: { name: string; shiftM: number };
  warnings: string[];
}

/** Ground whose heights span less than this counts as level. */
const LEVEL_SPAN_M = 1.5;

export function heightRange(heights: Iterable<number>): { lowest: number; highest: number } {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const z of heights) {
    if (z < lowest) lowest = z;
    if (z > highest) highest = z;
  }
  return { lowest, highest };
}

/**
 * Gives every cell whose height is NaN that of the nearest cell that has one: so past the edge of what is known, and in
 * holes, the ground is never lower than that edge. With no height at all, the ground is local zero.
 */
export function fillFromNearest({ columns }: Grid, height: Float32Array): void {
  const queue = new Int32Array(height.length);
  const steps = new Int32Array(height.length).fill(-1);
  let end = 0;
  for (let cell = 0; cell < height.length; cell++) {
    if (Number.isNaN(height[cell])) continue;
    steps[cell] = 0;
    queue[end++] = cell;
  }
  if (end === 0) height.fill(0);
  const offer = (from: number, to: number): void => {
    if (to < 0 || to >= height.length) return;
    if (steps[to] < 0) {
      steps[to] = steps[from] + 1;
      height[to] = height[from];
      queue[end++] = to;
    } else if (steps[to] > steps[from]) height[to] = Math.max(height[to], height[from]);
  };
  for (let next = 0; next < end; next++) {
    const cell = queue[next];
    if (cell % columns > 0) offer(cell, cell - 1);
    if (cell % columns < columns - 1) offer(cell, cell + 1);
    offer(cell, cell - columns);
    offer(cell, cell + columns);
  }
}

/** `height` is NaN wherever it is to be taken from the nearest cell that has one. */
export function groundOf(grid: Grid, height: Float32Array, knowledge: Uint8Array): Ground {
  fillFromNearest(grid, height);
  for (let cell = 0; cell < height.length; cell++)
    height[cell] = Math.ceil(100 * height[cell] - 1e-3) / 100 + 0;
  const { lowest, highest } = heightRange(height);
  return { grid, height, knowledge, isLevel: highest - Math.min(lowest, 0) < LEVEL_SPAN_M, warnings: [] };
}

/** The local z of the ground at a place. Past the edge of what is known, it is that of the edge. */
export function groundHeightAt({ grid, height }: Ground, x: number, y: number): number {
  return height[nearestCell(grid, x, y)];
}

/** Whether the model's own top surface is ground at a place. */
export function isGroundShownAt({ grid, knowledge }: Ground, x: number, y: number): boolean {
  return knowledge[cellAt(grid, x, y)] === SHOWN;
}

export function isGroundGuessedAt({ grid, knowledge }: Ground, x: number, y: number): boolean {
  return (knowledge[cellAt(grid, x, y)] ?? GUESSED) === GUESSED;
}

/** The heights of the cells within `reachM` of a place, east and north. */
export function* groundHeightsNear(
  { grid, height }: Ground,
  x: number,
  y: number,
  reachM: number,
): Generator<number> {
  const [first, last] = [
    nearestCell(grid, x - reachM, y - reachM),
    nearestCell(grid, x + reachM, y + reachM),
  ];
  const width = (last - first) % grid.columns;
  for (let start = first; start <= last; start += grid.columns) {
    for (let cell = start; cell <= start + width; cell++) yield height[cell];
  }
}

/** Rise over run, measured across a few cells. */
export function groundSlopeAt(ground: Ground, x: number, y: number): number {
  const stepM = ground.grid.cellM;
  const rise = (east: number, north: number): number =>
    groundHeightAt(ground, x + east, y + north) - groundHeightAt(ground, x - east, y - north);
  return Math.hypot(rise(stepM, 0), rise(0, stepM)) / (2 * stepM);
}
