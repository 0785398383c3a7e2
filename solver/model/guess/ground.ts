import { columnsAlong, shareOf, type Sample } from './samples.ts';

const DEPTH_M = { least: 0.3, most: 15 };
/** A slab this near to the file's zero is the ground floor. */
const SLAB_TOLERANCE_M = 0.3;
const COLUMN_CELLS = 16;

/**
 * How far the ground lies above the lowest point. That is 0, unless the model has a floor at the file's zero
 * with foundations below it, and shows no ground of its own. `heightOf` is in metres above the file's zero.
 */
export function guessGround(
  samples: readonly Sample[],
  axis: number,
  heightOf: (sample: Sample) => number,
  [bottomM, topM]: [number, number],
): number {
  if (-bottomM < DEPTH_M.least || -bottomM > Math.min(DEPTH_M.most, topM / 2)) return 0;
  const columns = columnsAlong(samples, axis, COLUMN_CELLS);
  const isSlab = (sample: Sample): boolean =>
    Math.abs(sample.normal[axis]) > 0.995 && Math.abs(heightOf(sample)) < SLAB_TOLERANCE_M;
  const floored = shareOf(columns, (column) => column.some(isSlab));
  const sunken = shareOf(columns, (column) => column.every((sample) => heightOf(sample) < -SLAB_TOLERANCE_M));
  const deep = shareOf(samples, (sample) => heightOf(sample) < -SLAB_TOLERANCE_M);
  return floored > 0.3 && sunken < 0.05 && deep > 0.02 ? -bottomM : 0;
}
