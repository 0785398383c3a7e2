import type { Graph } from '../graph.ts';
import { withoutRepeats } from '../sorties.ts';
import type { Walk } from '../types.ts';
import type { LappedCycle, Snapshot } from './working-solution.ts';

/** The shortest run of stops that the list repeats. */
function oneLap(stops: readonly number[]): number[] {
  for (let length = 1; 2 * length <= stops.length; length++) {
    if (stops.length % length === 0 && stops.every((vertex, index) => vertex === stops[index % length])) {
      return stops.slice(0, length);
    }
  }
  return [...stops];
}

/** Walks as a snapshot. Equal walks become one cycle, and a shared vertex stays in the cycle that visits it most. */
export function snapshotOfWalks(graph: Graph, walks: readonly Walk[]): Snapshot {
  const routes = new Map<string, LappedCycle>();
  for (const walk of walks) {
    const stops = oneLap(walk.stops);
    const known = routes.get(stops.join());
    if (known) known.robotCount++;
    else routes.set(stops.join(), { stops, robotCount: 1, laps: 1 });
  }
  const owners = new Map<number, { cycle: LappedCycle; visits: number }>();
  for (const cycle of routes.values()) {
    const counts = new Map<number, number>();
    for (const vertex of cycle.stops) counts.set(vertex, (counts.get(vertex) ?? 0) + cycle.robotCount);
    for (const [vertex, visits] of counts) {
      if (visits > (owners.get(vertex)?.visits ?? 0)) owners.set(vertex, { cycle, visits });
    }
  }
  const cycles = [...routes.values()].map((cycle) => {
    const own = cycle.stops.filter((vertex) => vertex === graph.depot || owners.get(vertex)?.cycle === cycle);
    const lacksDepot = graph.depot >= 0 && !own.includes(graph.depot);
    return { ...cycle, stops: withoutRepeats(lacksDepot ? [graph.depot, ...own] : own) };
  });
  return { cycles, scale: 1, commonPeriod: 0 };
}
