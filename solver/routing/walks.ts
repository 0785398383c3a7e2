import type { PreparedProblem } from './graph.ts';
import { periodOf } from './latency.ts';
import { verticesBetween } from './shortest-paths.ts';
import type { Cycle, Walk } from './types.ts';

/** A cycle with the waits that give it the same period as others. */
export interface PaddedCycle extends Cycle {
  /** The wait at each stop, beyond any turnaround. */
  waits?: number[];
  /** How many times over the walk lists the stops. */
  laps?: number;
}

export function robotsOf(cycles: readonly Cycle[]): number {
  return cycles.reduce((sum, cycle) => sum + cycle.robotCount, 0);
}

/** Spells out the vertices that the shortest path of each leg passes. */
export function withPassedVertices({ graph, next }: PreparedProblem, walk: Walk): Walk {
  if (!next) return walk;
  const stops: number[] = [];
  const holds: number[] = [];
  for (const [index, from] of walk.stops.entries()) {
    const passed = verticesBetween(next, graph.size, from, walk.stops[(index + 1) % walk.stops.length]);
    stops.push(from, ...passed);
    holds.push(walk.holds[index], ...passed.map(() => 0));
  }
  return { stops, holds, offset: walk.offset };
}

function spacedWalks(prepared: PreparedProblem, { stops, robotCount, waits, laps = 1 }: PaddedCycle): Walk[] {
  const { problem, graph } = prepared;
  const first = Math.max(0, stops.indexOf(graph.depot));
  const order = stops.map((_, step) => (first + step) % stops.length);
  const lap = withPassedVertices(prepared, {
    stops: order.map((index) => stops[index]),
    holds: order.map(
      (index) => (waits?.[index] ?? 0) + (stops[index] === graph.depot ? graph.turnaround : 0),
    ),
    offset: 0,
  });
  if (problem.instantVisits && periodOf(problem, lap) === 0) {
    // A robot that stays put must still say how often it shoots.
    lap.holds[0] = stops.reduce((least, vertex) => Math.min(least, graph.limit[vertex]), Infinity) / 2;
  }
  const period = periodOf(problem, lap);
  return Array.from({ length: robotCount }, (_, robot) => ({
    stops: Array.from({ length: laps }, () => lap.stops).flat(),
    holds: Array.from({ length: laps }, () => lap.holds).flat(),
    offset: (robot * period) / robotCount,
  }));
}

/** One walk for each robot. A walk with a depot starts there. */
export function walksOf(prepared: PreparedProblem, cycles: readonly PaddedCycle[]): Walk[] {
  return cycles.flatMap((cycle) => spacedWalks(prepared, cycle));
}
