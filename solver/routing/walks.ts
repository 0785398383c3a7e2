import { periodOf } from './latency.ts';
import type { Setting } from './graph.ts';
import { verticesBetween } from './shortest-paths.ts';
import type { Patrol, Walk } from './types.ts';

/** A patrol that idles, to keep step with others. */
export interface PaddedPatrol extends Patrol {
  /** The wait at each stop, beyond any turnaround. */
  waits?: number[];
  /** How many times over the walk lists the stops. */
  laps?: number;
}

export function robotsOf(patrols: readonly Patrol[]): number {
  return patrols.reduce((sum, patrol) => sum + patrol.crew, 0);
}

/** Spells out the vertices that the shortest path of each leg passes. */
export function withPassedVertices({ graph, next }: Setting, walk: Walk): Walk {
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

function crewWalks(setting: Setting, { stops, crew, waits, laps = 1 }: PaddedPatrol): Walk[] {
  const { problem, graph } = setting;
  const first = Math.max(0, stops.indexOf(graph.depot));
  const order = stops.map((_, step) => (first + step) % stops.length);
  const lap = withPassedVertices(setting, {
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
  return Array.from({ length: crew }, (_, robot) => ({
    stops: Array.from({ length: laps }, () => lap.stops).flat(),
    holds: Array.from({ length: laps }, () => lap.holds).flat(),
    offset: (robot * period) / crew,
  }));
}

/** One walk for each robot. A walk with a depot starts there. */
export function walksOf(setting: Setting, patrols: readonly PaddedPatrol[]): Walk[] {
  return patrols.flatMap((patrol) => crewWalks(setting, patrol));
}
