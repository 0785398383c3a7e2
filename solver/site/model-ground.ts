// Finds the ground that a model shows, from its height map.
import { cellCentre, cellsNear, neighbours } from './grid.ts';
import { groundOf, GUESSED, KNOWN, SHOWN, type Ground } from './ground.ts';
import type { HeightMap } from './height-map.ts';

/** Ground certainly begins within this of the lowest parts of the model. */
const SEED_HEIGHT_M = 0.6;
const SEED_SLOPE = 0.02;

/** From there it goes on while it is neither a step nor a steep hill. */
const STEP_M = 0.25;
const STEEPEST_PATCH = 0.5;
const STEEPEST_GENTLE_HILL = 0.25;
const ROUGHNESS_M = 1;

/** A steeper hillside is told from a roof by being smooth, and by running out to most of the model's edge. */
const STEEPEST_HILLSIDE = 2;
const MOST_BEND = 0.5;
const PLANE_TOLERANCE_M = 0.05;
const LEAST_EDGE_SHARE = 0.5;

/** Limits on a sheet that is ground although walls reach below it: their depth, and shares of its cells. */
const DEEPEST_FOOT_M = 6;
const MOST_UNDERBUILT_SHARE = 0.01;
const MOST_EDGE_SHARE = 0.15;

/** A model with this much ground is cut out of its site, so whatever else forms its edge goes on beyond it. */
const CUT_OUT_SHARE = 0.25;
const EDGE_REACH_M = 8;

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

/** Every cell that can be reached from `seeds` by steps that `continues` allows. */
function flood(
  { grid, top }: HeightMap,
  seeds: readonly number[],
  continues: (from: number, to: number) => boolean,
): number[] {
  const isReached = new Uint8Array(top.length);
  const reached = [...new Set(seeds)];
  for (const cell of reached) isReached[cell] = 1;
  for (const cell of reached) {
    for (const next of neighbours(grid, cell)) {
      if (isReached[next] || top[next] === -Infinity || !continues(cell, next)) continue;
      isReached[next] = 1;
      reached.push(next);
    }
  }
  return reached;
}

function gentleGround(heightMap: HeightMap, covered: readonly number[]): number[] {
  const { grid, top } = heightMap;
  const seedLevel = lowerEnvelope(heightMap, SEED_SLOPE);
  const hillLevel = lowerEnvelope(heightMap, STEEPEST_GENTLE_HILL);
  const step = STEP_M + STEEPEST_PATCH * grid.cellM;
  const seeds = covered.filter((cell) => top[cell] > -STEP_M && top[cell] <= seedLevel[cell] + SEED_HEIGHT_M);
  return flood(
    heightMap,
    seeds,
    (from, to) => Math.abs(top[to] - top[from]) <= step && top[to] <= hillLevel[to] + ROUGHNESS_M,
  );
}

/** Whether the surface keeps about the slope that it came with, or goes on as a plane after a crease. */
function isSmooth({ grid: { cellM }, top }: HeightMap, from: number, to: number): boolean {
  const stride = to - from;
  const riseAfter = (steps: number): number => top[from + (steps + 1) * stride] - top[from + steps * stride];
  if (Math.abs(riseAfter(0)) > STEEPEST_HILLSIDE * cellM) return false;
  if (!Number.isFinite(riseAfter(-1)) || Math.abs(riseAfter(0) - riseAfter(-1)) <= MOST_BEND * cellM)
    return true;
  const isPlane = [2, 3].every((steps) => Math.abs(riseAfter(steps) - riseAfter(1)) <= PLANE_TOLERANCE_M);
  return isPlane && Math.abs(riseAfter(0)) <= Math.abs(riseAfter(1)) + PLANE_TOLERANCE_M;
}

/**
 * Whether a sheet that lies above the model's lowest point is ground, with walls that reach below it. A roof has much
 * beneath it, a wire or a deck is narrow, and a canopy has no building in its middle.
 */
function isGroundAboveBase(
  { top, bottom }: HeightMap,
  sheet: ReadonlySet<number>,
  edge: readonly number[],
  lowestZ: number,
): boolean {
  const cells = [...sheet];
  const underbuilt = cells.filter((cell) => top[cell] - bottom[cell] > STEEPEST_HILLSIDE + ROUGHNESS_M);
  const standing = top.filter((z, cell) => z > lowestZ + DEEPEST_FOOT_M / 2 && !sheet.has(cell));
  return (
    lowestZ <= DEEPEST_FOOT_M &&
    underbuilt.length <= MOST_UNDERBUILT_SHARE * cells.length &&
    edge.length <= MOST_EDGE_SHARE * cells.length &&
    standing.length > MOST_UNDERBUILT_SHARE * cells.length &&
    edge.filter((cell) => !sheet.has(cell)).length <= MOST_UNDERBUILT_SHARE * edge.length
  );
}

/** The ground with any steep hillside that the model is cut from. */
function withHillside(
  heightMap: HeightMap,
  gentle: readonly number[],
  edge: readonly number[],
): readonly number[] {
  const { top } = heightMap;
  const lowestEdge = edge.reduce((lowest, cell) => Math.min(lowest, top[cell]), Infinity);
  const seeds = gentle.length > 0 ? gentle : edge.filter((cell) => top[cell] <= lowestEdge + SEED_HEIGHT_M);
  const reached = flood(heightMap, seeds, (from, to) => isSmooth(heightMap, from, to));
  const isReached = new Set(reached);
  const reachedEdge = edge.filter((cell) => isReached.has(cell));
  if (reachedEdge.length < LEAST_EDGE_SHARE * edge.length) return gentle;

  // A cell's top on a steep slope is well above its foot.
  const reachesBase =
    gentle.length > 0 || lowestEdge <= SEED_HEIGHT_M + STEEPEST_HILLSIDE * heightMap.grid.cellM;
  if (!reachesBase && !isGroundAboveBase(heightMap, isReached, edge, lowestEdge)) return gentle;
  // A pyramid is as smooth as a hill, but its edge is all low.
  const highestEdge = reachedEdge.reduce((highest, cell) => Math.max(highest, top[cell]), -Infinity);
  if (gentle.length > 0 && highestEdge < lowestEdge + 2 * ROUGHNESS_M) return gentle;
  return [...new Set([...gentle, ...reached.filter((cell) => top[cell] <= highestEdge + ROUGHNESS_M)])];
}

/**
 * Gives a height to each stretch of the edge that is not ground, such as a terrace behind a retaining wall, so that
 * what lies beyond it is not taken to be lower. A narrow overhang is no such stretch.
 */
function raiseBeyondEdge(
  { grid, top, bottom }: HeightMap,
  edge: readonly number[],
  height: Float32Array,
): void {
  const isEdge = new Set(edge);
  for (const cell of edge.filter((other) => Number.isNaN(height[other]))) {
    const near = cellsNear(grid, ...cellCentre(grid, cell), EDGE_REACH_M).filter((other) =>
      isEdge.has(other),
    );
    const median = near.map((other) => bottom[other]).sort((a, b) => a - b)[near.length >> 1];
    if (Math.min(median, bottom[cell]) < 2 * ROUGHNESS_M) continue;
    const z = Math.min(top[cell], bottom[cell] + STEEPEST_HILLSIDE * grid.cellM);
    for (const beyond of neighbours(grid, cell)) if (top[beyond] === -Infinity) height[beyond] = z;
  }
}

/** `marked` are cells that the model's reader knows to be ground. */
export function findModelGround(heightMap: HeightMap, marked: readonly number[] = []): Ground {
  const { grid, top } = heightMap;
  const covered: number[] = [];
  for (let cell = 0; cell < top.length; cell++) if (top[cell] > -Infinity) covered.push(cell);
  const isOpen = (cell: number): boolean => top[cell] === -Infinity;
  const edge = covered.filter((cell) => {
    const around = neighbours(grid, cell);
    return around.length < 4 || around.some(isOpen);
  });
  const shown = marked.length > 0 ? marked : withHillside(heightMap, gentleGround(heightMap, covered), edge);

  const height = new Float32Array(top.length).fill(NaN);
  const knowledge = new Uint8Array(top.length).fill(GUESSED);
  for (const cell of covered) knowledge[cell] = KNOWN;
  for (const cell of shown) {
    height[cell] = top[cell];
    knowledge[cell] = SHOWN;
  }
  const shownEdge = edge.filter((cell) => knowledge[cell] === SHOWN);
  if (shown.length >= CUT_OUT_SHARE * covered.length && shownEdge.length >= CUT_OUT_SHARE * edge.length) {
    raiseBeyondEdge(heightMap, edge, height);
  }
  return groundOf(grid, height, knowledge);
}
