import type { UpAxis } from '../../settings/choices.ts';
import { triangleArea } from '../measure.ts';
import type { Model } from '../types.ts';
import { cellOf, columnsAlong, shareOf, type Sample } from './samples.ts';
import { axisIndex } from './up-axis.ts';

const DEPTH_M = { least: 0.3, most: 15 };
/** A slab this near to the file's zero is the ground floor. */
const SLAB_TOLERANCE_M = 0.3;
const COLUMN_CELLS = 16;
/** Scans have specks that float below them: a small share of the surface, under a gap with nothing in it. */
const LOOSE = { mostShare: 0.005, leastGapM: 1, layers: 4096 };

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

/** How far specks reach below the model proper, as a share of its whole height; 0 when there are none. */
export function looseDepthShare(model: Model, up: UpAxis, heightM: number): number {
  const { positions, indices, bounds } = model;
  const axis = axisIndex(up);
  const [base, top] = up.startsWith('-')
    ? [bounds.max[axis], bounds.min[axis]]
    : [bounds.min[axis], bounds.max[axis]];
  if (!(heightM > LOOSE.leastGapM)) return 0;
  const shareAt = (corner: number): number => (positions[3 * indices[corner] + axis] - base) / (top - base);
  // Triangles are filed by the layer of their lowest corner.
  const [areas, lowest, highest] = [0, Infinity, 0].map((value) =>
    new Float64Array(LOOSE.layers).fill(value),
  );
  for (let corner = 0; corner < indices.length; corner += 3) {
    const [a, b, c] = [shareAt(corner), shareAt(corner + 1), shareAt(corner + 2)];
    const layer = cellOf(Math.min(a, b, c), LOOSE.layers);
    areas[layer] += triangleArea(model, corner / 3);
    lowest[layer] = Math.min(lowest[layer], a, b, c);
    highest[layer] = Math.max(highest[layer], a, b, c);
  }
  let spareArea = LOOSE.mostShare * areas.reduce((sum, area) => sum + area, 0);
  let [reached, depth] = [0, 0];
  for (let layer = 0; layer < LOOSE.layers && spareArea > 0; layer++) {
    if (lowest[layer] === Infinity) continue;
    if ((lowest[layer] - reached) * heightM > LOOSE.leastGapM) depth = lowest[layer];
    reached = Math.max(reached, highest[layer]);
    spareArea -= areas[layer];
  }
  return depth;
}
