import { seededRandom, type Random } from '../../random.ts';
import { cycleTime, type Graph } from '../graph.ts';
import type { StepRunner } from '../step-runner.ts';
import { LinKernighan } from './lin-kernighan.ts';
import { moveSegments } from './or-opt.ts';
import { preorders, spanningTree, type Distance } from './spanning-tree.ts';

const KICKS_PER_VERTEX = 3;
const MOST_DIRECTED_PASSES = 5;

/** The mean of the two ways between items of `vertices`. */
export function meanDistance({ size, time, inbound }: Graph, vertices: readonly number[]): Distance {
  const ids = Int32Array.from(vertices);
  if (time === inbound) return (a, b) => time[ids[a] * size + ids[b]];
  return (a, b) => (time[ids[a] * size + ids[b]] + inbound[ids[a] * size + ids[b]]) / 2;
}

export interface TourEffort {
  kicks?: number;
  /** A length that is good enough. */
  target?: number;
}

/** The tour that a search has made of `tour`. Under one-way travel it is turned the better way, and shortened more. */
function directed(graph: Graph, tour: readonly number[], search: LinKernighan): number[] {
  const forward = search.order.map((item) => tour[item]);
  if (graph.time === graph.inbound) return forward;
  const [best] = [forward, forward.toReversed(), [...tour]].sort(
    (a, b) => cycleTime(graph, a) - cycleTime(graph, b),
  );
  const near = new Map(
    tour.map((vertex, item) => [vertex, search.nearest(item).map((other) => tour[other])]),
  );
  for (let pass = 0; pass < MOST_DIRECTED_PASSES; pass++) {
    if (!moveSegments(graph, best, (vertex) => near.get(vertex) ?? [])) break;
  }
  return best;
}

/** A tour through the same vertices that is no longer than `tour`. */
export function improvedTour(
  graph: Graph,
  tour: readonly number[],
  random: Random,
  { kicks = KICKS_PER_VERTEX * tour.length, target = 0 }: TourEffort = {},
): number[] {
  const search = new LinKernighan(tour.length, meanDistance(graph, tour));
  for (let kick = 0; kick < kicks && search.length > target; kick++) search.kick(random);
  return directed(graph, tour, search);
}

/** The same as a phase of a longer search, which ends at the fraction `until` and can be aborted. */
export async function improvedTourInSteps(
  graph: Graph,
  tour: readonly number[],
  random: Random,
  { kicks, runner, until }: { kicks: number; runner: StepRunner; until: number },
): Promise<number[]> {
  const from = runner.fraction;
  await runner.reach(from);
  if (runner.isAborted) return [...tour];
  const search = new LinKernighan(tour.length, meanDistance(graph, tour));
  for (let kick = 0; kick < kicks && !runner.isPast(until); kick++) {
    search.kick(random);
    await runner.reach(from + ((until - from) * kick) / kicks);
  }
  return directed(graph, tour, search);
}

/** Under symmetric, metric travel it is never over twice the minimum spanning tree. */
export function treeTour(graph: Graph, vertices: readonly number[]): number[] {
  const [order = []] = preorders(spanningTree(vertices.length, meanDistance(graph, vertices)));
  return order.map((item) => vertices[item]);
}

/** A near-optimal tour, no longer than `treeTour`. */
export function shortTour(
  graph: Graph,
  vertices: readonly number[],
  random: Random,
  effort?: TourEffort,
): number[] {
  return improvedTour(graph, treeTour(graph, vertices), random, effort);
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
