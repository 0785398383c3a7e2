import { sortieTime, type Sortie } from '../sorties.ts';
import type { Walk } from '../types.ts';
import { awkwardness, costOf } from './objective.ts';
import type { Territory } from './territory.ts';

/** One robot's sorties, and when each leaves the depot in a period that repeats. */
export interface Timetable {
  sorties: Sortie[];
  /** In rising order. */
  launches: number[];
  period: number;
}

export function flightTimeOf({ graph }: Territory, sorties: readonly Sortie[]): number {
  return sorties.reduce((sum, sortie) => sum + sortieTime(graph, sortie), 0);
}

/** The effort of a timetable, with the crew's preferences weighed in. */
export function timetableCost(territory: Territory, { sorties, launches, period }: Timetable): number {
  const flightTime = flightTimeOf(territory, sorties);
  const totals = { period, flightTime, sorties: sorties.length, visits: sorties.flat().length };
  return costOf(territory, totals) * awkwardness(territory, launches, period);
}

/** The walk starts with its hold at the depot before the first sortie. */
export function walkOf({ graph, problem }: Territory, { sorties, launches, period }: Timetable): Walk {
  const stops: number[] = [];
  const holds: number[] = [];
  const last = sorties.length - 1;
  let landing = launches[last] + sortieTime(graph, sorties[last]) - period;
  for (const [index, sortie] of sorties.entries()) {
    stops.push(graph.depot, ...sortie);
    holds.push(Math.max(problem.depot.turnaround, launches[index] - landing), ...sortie.map(() => 0));
    landing = launches[index] + sortieTime(graph, sortie);
  }
  return { stops, holds, offset: 0 };
}
