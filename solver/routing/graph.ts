import { sharedArray } from '../parallel/shared-memory.ts';
import { shortestPaths } from './shortest-paths.ts';
import type { RoutingProblem } from './types.ts';

/** Shortest paths take cubic time. A larger matrix is used as it is given. */
const MOST_VERTICES_TO_CLOSE = 500;

export const NO_DEPOT = -1;

/**
 * A problem as the algorithms see it. The turnaround is part of every leg into the depot, which makes the
 * depot one more vertex with a limit, and makes holds unnecessary.
 */
export interface Graph {
  size: number;
  /** From `a` to `b` is `time[a * size + b]`. */
  time: Float64Array;
  /** The transpose of `time`, so that the legs into a vertex lie side by side. The same array if symmetric. */
  inbound: Float64Array;
  /** For the depot, the endurance plus the turnaround. */
  limit: Float64Array;
  depot: number;
  turnaround: number;
  /** Whether it is known that no detour, other than one through the depot, beats a leg of `time`. */
  metric: boolean;
}

/** A problem with its graph, and what it takes to turn cycles of the graph back into walks of the problem. */
export interface PreparedProblem {
  problem: RoutingProblem;
  graph: Graph;
  /** Present where legs of the graph stand for shortest paths of the problem. */
  next?: Int32Array;
}

function sharedCopy(values: Float64Array): Float64Array {
  const copy = sharedArray(Float64Array, values.length);
  copy.set(values);
  return copy;
}

function transposed(time: Float64Array, size: number): Float64Array {
  let symmetric = true;
  for (let a = 0; a < size && symmetric; a++) {
    for (let b = 0; b < a; b++) symmetric &&= time[a * size + b] === time[b * size + a];
  }
  if (symmetric) return time;
  const inbound = sharedArray(Float64Array, size * size);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) inbound[b * size + a] = time[a * size + b];
  }
  return inbound;
}

export function prepareProblem(problem: RoutingProblem): PreparedProblem {
  const { size, travel } = problem;
  const depot = problem.depot?.vertex ?? NO_DEPOT;
  const turnaround = problem.depot?.turnaround ?? 0;
  const closes = !problem.metric && size <= MOST_VERTICES_TO_CLOSE;
  const paths = closes ? shortestPaths(travel, size, depot) : undefined;

  // A matrix of thousands of vertices takes hundreds of megabytes, so it is copied only if it must be.
  const usable =
    !problem.depot &&
    !(travel.buffer instanceof ArrayBuffer) &&
    problem.latency.every((_, vertex) => travel[vertex * size + vertex] === 0);
  const time = paths?.time ?? (usable ? travel : sharedCopy(travel));
  const limit = Float64Array.from(problem.latency);
  if (problem.depot) {
    for (let from = 0; from < size; from++) time[from * size + depot] += turnaround;
    limit[depot] = problem.depot.endurance + turnaround;
  }
  for (let vertex = 0; vertex < size; vertex++) time[vertex * size + vertex] = 0;

  const metric = closes || problem.metric === true;
  const graph = { size, time, inbound: transposed(time, size), limit, depot, turnaround, metric };
  return { problem, graph, next: paths?.next };
}

/** Every vertex but the depot. */
export function targetsOf({ size, depot }: Graph): number[] {
  return Array.from({ length: size }, (_, vertex) => vertex).filter((vertex) => vertex !== depot);
}

export function byUrgency(graph: Graph, vertices: readonly number[] = targetsOf(graph)): number[] {
  return vertices.toSorted((a, b) => graph.limit[a] - graph.limit[b] || a - b);
}

export function cycleTime({ size, time }: Graph, stops: readonly number[]): number {
  return stops.reduce((sum, from, index) => sum + time[from * size + stops[(index + 1) % stops.length]], 0);
}

/** The period of a robot that serves one vertex alone: to the depot and back, or 0 where it can park. */
export function roundTripTime({ size, time, inbound, depot }: Graph, vertex: number): number {
  return depot === NO_DEPOT ? 0 : time[depot * size + vertex] + inbound[depot * size + vertex];
}

/** The same graph with every latency limit multiplied. The endurance stays. */
export function stretched(graph: Graph, factor: number): Graph {
  const limit = graph.limit.map((value, vertex) => (vertex === graph.depot ? value : value * factor));
  return { ...graph, limit };
}

/** How far a sum of legs may pass a limit through rounding alone. */
export const ROUNDING = 1 + 1e-11;

/** The robots that a cycle needs so that one passes every `limit`. */
export function robotsNeeded(period: number, limit: number): number {
  return Math.max(1, Math.ceil(period / (limit * ROUNDING)));
}
