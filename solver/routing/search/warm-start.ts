import type { Graph } from '../graph.ts';
import { withoutRepeats } from '../sorties.ts';
import type { Walk } from '../types.ts';
import type { Draft, DraftPatrol } from './fleet.ts';

/** The shortest run of stops that the list repeats. */
function oneLap(stops: readonly number[]): number[] {
  for (let length = 1; 2 * length <= stops.length; length++) {
    if (stops.length % length === 0 && stops.every((vertex, index) => vertex === stops[index % length])) {
      return stops.slice(0, length);
    }
  }
  return [...stops];
}

/** Walks as a draft: robots on the same route form a crew, and a shared vertex stays where it is seen most. */
export function draftOfWalks(graph: Graph, walks: readonly Walk[]): Draft {
  const routes = new Map<string, DraftPatrol>();
  for (const walk of walks) {
    const stops = oneLap(walk.stops);
    const known = routes.get(stops.join());
    if (known) known.crew++;
    else routes.set(stops.join(), { stops, crew: 1, laps: 1 });
  }
  const owners = new Map<number, { patrol: DraftPatrol; visits: number }>();
  for (const patrol of routes.values()) {
    const counts = new Map<number, number>();
    for (const vertex of patrol.stops) counts.set(vertex, (counts.get(vertex) ?? 0) + patrol.crew);
    for (const [vertex, visits] of counts) {
      if (visits > (owners.get(vertex)?.visits ?? 0)) owners.set(vertex, { patrol, visits });
    }
  }
  const patrols = [...routes.values()].map((patrol) => {
    const own = patrol.stops.filter(
      (vertex) => vertex === graph.depot || owners.get(vertex)?.patrol === patrol,
    );
    const lacksDepot = graph.depot >= 0 && !own.includes(graph.depot);
    return { ...patrol, stops: withoutRepeats(lacksDepot ? [graph.depot, ...own] : own) };
  });
  return { patrols, scale: 1, frame: 0 };
}
