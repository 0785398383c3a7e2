// Crew effort, and the preferences that decide between timetables of nearly equal effort.
import { latencies, longestSortie, periodOf } from '../latency.ts';
import type { DepotProblem, Walk } from '../types.ts';
import type { Territory } from './territory.ts';

export const MINUTE = 60;
export const DAY = 86_400;
const WEEK = 7 * DAY;

/** How many seconds a result may be past a limit through rounding, so that a daily launch meets a limit of a day. */
export const TOLERANCE = 1e-6;
/** The same within a search, which leaves room for sums taken in another order. */
export const SEARCH_TOLERANCE = TOLERANCE / 10;

/** The time away from the depot plus `launchCost` for each sortie, divided by the period. */
export function effortOf(problem: DepotProblem, walk: Walk, launchCost: number): number {
  const { stops, holds } = walk;
  const period = periodOf(problem, walk);
  let effort = period;
  for (const [index, vertex] of stops.entries()) {
    if (vertex !== problem.depot.vertex) continue;
    effort -= holds[index];
    if (stops[(index + 1) % stops.length] !== vertex) effort += launchCost;
  }
  return effort / period;
}

/** Whether walks keep the endurance, and the limit of each of `vertices`. */
export function meetsLimits(
  problem: DepotProblem,
  walks: readonly Walk[],
  vertices: readonly number[],
): boolean {
  const waits = latencies(problem, walks);
  return (
    vertices.every((vertex) => waits[vertex] <= problem.latency[vertex] + TOLERANCE) &&
    walks.every((walk) => longestSortie(problem, walk) <= problem.depot.endurance + TOLERANCE)
  );
}

export function roundedDown(seconds: number, unit: number): number {
  return unit * Math.floor((seconds + SEARCH_TOLERANCE) / unit);
}

function isMultiple(seconds: number, unit: number): boolean {
  return Math.abs(seconds - unit * Math.round(seconds / unit)) <= TOLERANCE;
}

/** What one period of a timetable adds up to. */
export interface Totals {
  period: number;
  flightTime: number;
  sorties: number;
  visits: number;
}

/** The effort, raised a little for a long timetable and for needless visits. */
export function costOf(territory: Territory, { period, flightTime, sorties, visits }: Totals): number {
  const { perSortie, shortTimetable, perLongTimetable, perNeededVisits } = territory.parameters.preferences;
  const forLength =
    perSortie * sorties + (sorties > shortTimetable ? (perLongTimetable * sorties) / shortTimetable : 0);
  const forVisits = (perNeededVisits * visits) / period / territory.neededVisitRate;
  return ((flightTime + territory.launchCost * sorties) / period) * (1 + forLength + forVisits);
}

/** The factor on the cost of a timetable whose launch times are awkward for a crew. */
export function awkwardness(territory: Territory, launches: readonly number[], period: number): number {
  const { wholeDays, wholeWeeks, wholeMinutes } = territory.parameters.preferences;
  const isRound = [...launches, period].every((time) => isMultiple(time - launches[0], MINUTE));
  const factor = isRound ? 1 : 1 + wholeMinutes;
  if (territory.leastLimit < DAY - TOLERANCE) return factor;
  // In a calendar, a launch is whole days after the first, or follows the one before by a battery change.
  const { endurance, turnaround } = territory.problem.depot;
  const isCalendar = [...launches, period].every(
    (time, index) =>
      isMultiple(time - launches[0], DAY) ||
      (index < launches.length && time - launches[index - 1] < endurance + turnaround + MINUTE),
  );
  if (!isCalendar) return factor + wholeDays + wholeWeeks;
  return isMultiple(period, WEEK) || isMultiple(WEEK, period) ? factor : factor + wholeWeeks;
}
