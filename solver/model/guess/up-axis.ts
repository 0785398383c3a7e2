// Which way is up, from what buildings have in common: upright walls, a level base, and an uneven skyline.
import { clamp, type Bounds } from '../../geometry/vector.ts';
import { UP_AXES, type UpAxis } from '../../settings/choices.ts';
import { cellOf, columnsAlong, shareOf, withoutSpecks, type Sample } from './samples.ts';

/** Nearly every file is z up or y up, so the shape has to speak clearly for any other axis. */
const PRIOR: Record<UpAxis, number> = { z: 0, y: -0.1, '-z': -1.4, '-y': -1.4, x: -1.4, '-x': -1.5 };

/**
 * Log-odds for each sign. Those of shape were fitted by logistic regression to the generated buildings of the
 * tests and to nine real models. The last two, which come from the coordinates, are set by judgement.
 */
const WEIGHT = {
  walls: 2.2,
  flat: 2.5,
  open: 4,
  roofs: 5,
  unevenBase: -7.8,
  unevenTop: 4.2,
  onZero: 0.8,
  onMap: 12,
};

/** A lead smaller than this is reported as a doubt. */
const SURE_LEAD = 1;
const SILHOUETTE_CELLS = 24;
/** Sampling alone makes a straight edge this uneven. */
const SAMPLING_NOISE = 0.005;
const COLUMN_CELLS = 16;
/** A model this many times its own size from zero has map coordinates. */
const MAP_DISTANCE = 20;
/** More than any height in metres. */
const LEAST_MAP_COORDINATE = 9000;

/** The axis that holds heights, when the other two hold a map's large coordinates and it does not. */
export function mapHeightAxis({ min, max }: Bounds<number[]>): number | undefined {
  const reach = Math.max(
    LEAST_MAP_COORDINATE,
    MAP_DISTANCE * Math.max(...max.map((most, axis) => most - min[axis])),
  );
  const near = [0, 1, 2].filter((axis) => Math.abs(min[axis]) < reach);
  return near.length === 1 ? near[0] : undefined;
}

/** Signs that an axis is the vertical one, whichever way it points. */
function verticality(samples: readonly Sample[], { min, max }: Bounds<number[]>, axis: number): number {
  const size = max.map((most, along) => most - min[along]);
  const others = [(axis + 1) % 3, (axis + 2) % 3];
  const walls = shareOf(
    samples,
    ({ normal }) => Math.abs(normal[axis]) < 0.05 || Math.abs(normal[axis]) > 0.995,
  );
  const flat =
    clamp(Math.log(Math.min(...others.map((other) => size[other])) / size[axis]) || 0, -0.3, 2) / 2;
  // With no floor, or with nothing but ground and roofs, the normals do not cancel along the vertical.
  const open = Math.abs(samples.reduce((sum, { normal }) => sum + normal[axis], 0)) / samples.length;
  const nearest = Math.min(...others.map((other) => Math.abs(min[other])));
  const onMap = nearest > MAP_DISTANCE * Math.max(...size) && nearest > 5 * Math.abs(max[axis]);
  return (
    WEIGHT.walls * walls +
    WEIGHT.flat * flat +
    WEIGHT.open * Math.min(1, 3 * open) +
    WEIGHT.onMap * Number(onMap)
  );
}

/** Measured from the median, so that a few piles do not make a base uneven. */
function unevenness(edge: readonly number[]): number {
  const heights = edge.filter(Number.isFinite).sort((a, b) => a - b);
  const median = heights[heights.length >> 1];
  const deviation = heights.reduce((sum, height) => sum + Math.abs(height - median), 0) / heights.length;
  return Math.sqrt(Math.max(0, deviation - SAMPLING_NOISE));
}

/** How uneven the low and the high edge are, of the silhouette that has `axis` upwards and `across` sideways. */
function silhouette(samples: readonly Sample[], axis: number, across: number): [low: number, high: number] {
  const lowest = Array.from({ length: SILHOUETTE_CELLS }, () => Infinity);
  const highest = Array.from({ length: SILHOUETTE_CELLS }, () => -Infinity);
  for (const { at } of samples) {
    const column = cellOf(at[across], SILHOUETTE_CELLS);
    lowest[column] = Math.min(lowest[column], at[axis]);
    highest[column] = Math.max(highest[column], at[axis]);
  }
  return [unevenness(lowest), unevenness(highest)];
}

/** How much more of the model is sloped at the high end of `axis` than at the low end: roofs are, and floors not. */
function slopesOnTop(samples: readonly Sample[], axis: number): number {
  const facing = samples.filter(({ normal }) => Math.abs(normal[axis]) > 0.2);
  const columns = columnsAlong(facing, axis, COLUMN_CELLS);
  const isSloped = (column: Sample[], sign: number): boolean => {
    const outermost = column.reduce((best, sample) =>
      sign * sample.at[axis] > sign * best.at[axis] ? sample : best,
    );
    return Math.abs(outermost.normal[axis]) < 0.985;
  };
  return (
    shareOf(columns, (column) => isSloped(column, 1)) - shareOf(columns, (column) => isSloped(column, -1))
  );
}

export function axisIndex(up: UpAxis): number {
  return 'xyz'.indexOf(up.slice(-1));
}

export function guessUp(all: Sample[], wholeBounds: Bounds<number[]>): { up: UpAxis; isSure: boolean } {
  const { samples, bounds } = withoutSpecks(all, wholeBounds);
  const axes = [0, 1, 2].map((axis) => ({
    vertical: verticality(samples, bounds, axis),
    roofs: slopesOnTop(samples, axis),
    views: [1, 2].map((turn) => silhouette(samples, axis, (axis + turn) % 3)),
  }));
  const scores = UP_AXES.map((up) => {
    const axis = axisIndex(up);
    const { vertical, roofs, views } = axes[axis];
    const isReversed = up.startsWith('-');
    const [base, top] = isReversed ? [1, 0] : [0, 1];
    const shape =
      WEIGHT.roofs * (isReversed ? -roofs : roofs) +
      WEIGHT.unevenBase * Math.max(views[0][base], views[1][base]) +
      WEIGHT.unevenTop * (views[0][top] + views[1][top]);
    const [least, most] = [bounds.min[axis], bounds.max[axis]];
    const onZero = Math.abs(isReversed ? most : least) <= 0.005 * (most - least);
    return { up, score: PRIOR[up] + vertical + shape + WEIGHT.onZero * Number(onZero) };
  });
  const [best, second] = scores.sort((a, b) => b.score - a.score);
  return { up: best.up, isSure: best.score - second.score >= SURE_LEAD };
}
