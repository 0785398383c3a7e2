import { seededRandom, type Random } from '../../random.ts';
import { cycleTime, type Graph } from '../graph.ts';
import { linKernighan } from './lin-kernighan.ts';
import { preorders, spanningTree, type Distance } from './spanning-tree.ts';

const KICKS_PER_VERTEX = 3;
const LONGEST_MOVED_SEGMENT = 3;
const MOST_DIRECTED_PASSES = 5;

/** The mean of the two ways between items of `vertices`. */
export function meanDistance({ size, time, inbound }: Graph, vertices: readonly number[]): Distance {
  const ids = Int32Array.from(vertices);
  if (time === inbound) return (a, b) => time[ids[a] * size + ids[b]];
  return (a, b) => (time[ids[a] * size + ids[b]] + inbound[ids[a] * size + ids[b]]) / 2;
}

/** Or-opt: moves short segments to better places without turning them round. True if it moved any. */
function moveSegments({ size, time, inbound }: Graph, tour: number[]): boolean {
  const count = tour.length;
  let moved = false;
  for (let length = 1; length <= LONGEST_MOVED_SEGMENT; length++) {
    for (let start = 1; start + length <= count; start++) {
      const [head, tail] = [tour[start] * size, tour[start + length - 1] * size];
      const [before, after] = [tour[start - 1], tour[(start + length) % count]];
      let least = (inbound[head + before] + time[tail + after] - time[before * size + after]) * (1 - 1e-9);
      let best = -1;
      for (let leg = 0; leg < count; leg++) {
        if (leg >= start - 1 && leg < start + length) continue;
        const [from, to] = [tour[leg], tour[(leg + 1) % count]];
        const extra = inbound[head + from] + time[tail + to] - time[from * size + to];
        if (extra < least) [least, best] = [extra, leg];
      }
      if (best < 0) continue;
      const segment = tour.splice(start, length);
      tour.splice(best < start ? best + 1 : best + 1 - length, 0, ...segment);
      moved = true;
    }
  }
  return moved;
}

export interface TourEffort {
  kicks?: number;
  /** A length that is good enough. */
  target?: number;
  /** Asked before each kick. */
  shouldStop?: () => boolean;
}

/** A tour through the same vertices that is no longer than `tour`. */
export function improvedTour(
  graph: Graph,
  tour: readonly number[],
  random: Random,
  effort: TourEffort = {},
): number[] {
  const { kicks = KICKS_PER_VERTEX * tour.length, target, shouldStop } = effort;
  const forward = linKernighan(tour.length, meanDistance(graph, tour), kicks, random, target, shouldStop).map(
    (item) => tour[item],
  );
  if (graph.time === graph.inbound) return forward;
  const [best] = [forward, forward.toReversed(), [...tour]].sort(
    (a, b) => cycleTime(graph, a) - cycleTime(graph, b),
  );
  for (let pass = 0; pass < MOST_DIRECTED_PASSES; pass++) if (!moveSegments(graph, best)) break;
  return best;
}

/** A near-optimal tour. Under symmetric, metric travel it is never over twice the minimum spanning tree. */
export function shortTour(
  graph: Graph,
  vertices: readonly number[],
  random: Random,
  effort?: TourEffort,
): number[] {
  const [order = []] = preorders(spanningTree(vertices.length, meanDistance(graph, vertices)));
  return improvedTour(
    graph,
    order.map((item) => vertices[item]),
    random,
    effort,
  );
}

export interface TourInput extends Pick<TourEffort, 'kicks' | 'target'> {
  graph: Graph;
  vertices: number[];
  seed: number;
  stream: number;
}

/** `shortTour` as a task for a worker. */
export function findTour({ graph, vertices, seed, stream, kicks, target }: TourInput): number[] {
  return shortTour(graph, vertices, seededRandom(seed, stream), { kicks, target });
}
