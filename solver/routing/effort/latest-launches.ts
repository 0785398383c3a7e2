// The longest period in which given sorties meet every limit. Each limit bounds the difference of two launch
// times, so Bellman and Ford's algorithm decides whether a period will do, and bisection finds the longest.
import { sortieTime, timesSinceLaunch, type Sortie } from '../sorties.ts';
import { MINUTE, roundedDown, SEARCH_TOLERANCE } from './objective.ts';
import type { Territory } from './territory.ts';
import type { Timetable } from './timetable.ts';

const BISECTIONS = 24;
/** How many whole-minute periods are tried, from the longest down. */
const ROUND_PERIODS_TRIED = 12;

/** The launch of sortie `to` is at most `seconds + periods * period` after that of sortie `from`. */
interface Constraint {
  from: number;
  to: number;
  seconds: number;
  periods: -1 | 0 | 1;
}

interface Constraints {
  list: Constraint[];
  /** No period is shorter or longer than these. */
  shortest: number;
  longest: number;
}

function constraintsOf(
  { graph, problem, targets, earlyShare }: Territory,
  sorties: readonly Sortie[],
): Constraints {
  const { size, limit } = graph;
  const count = sorties.length;
  const visits = Array.from({ length: size }, (): { sortie: number; sinceLaunch: number }[] => []);
  const list: Constraint[] = [];
  let shortest = 0;
  for (const [index, sortie] of sorties.entries()) {
    for (const [place, sinceLaunch] of timesSinceLaunch(graph, sortie).entries()) {
      visits[sortie[place]].push({ sortie: index, sinceLaunch });
    }
    const busy = sortieTime(graph, sortie) + problem.depot.turnaround;
    list.push({ from: (index + 1) % count, to: index, seconds: -busy, periods: index === count - 1 ? 1 : 0 });
    shortest += busy;
  }
  // Only the tightest limit between two launches matters.
  const tightest = new Map<number, Constraint>();
  for (const vertex of targets) {
    for (const [index, visit] of visits[vertex].entries()) {
      const next = visits[vertex][(index + 1) % visits[vertex].length];
      const periods = index === visits[vertex].length - 1 ? -1 : 0;
      const early = next.sortie === visit.sortie && periods === 0 ? 0 : earlyShare * visit.sinceLaunch;
      const seconds = limit[vertex] + visit.sinceLaunch - early - next.sinceLaunch;
      const key = 2 * (visit.sortie * count + next.sortie) - periods;
      if (seconds >= (tightest.get(key)?.seconds ?? Infinity)) continue;
      tightest.set(key, { from: visit.sortie, to: next.sortie, seconds, periods });
    }
  }
  const longest = Math.min(...targets.map((vertex) => visits[vertex].length * limit[vertex]));
  return { list: [...list.reverse(), ...tightest.values()], shortest, longest };
}

/** Launch times from 0 that meet the constraints, or undefined if there are none. */
function launchesFor(list: readonly Constraint[], count: number, period: number): number[] | undefined {
  const launches = Array.from({ length: count }, (_, index) => (index * period) / count);
  for (let pass = 0; pass <= count; pass++) {
    let isSettled = true;
    for (const { from, to, seconds, periods } of list) {
      const latest = launches[from] + seconds + periods * period;
      if (launches[to] <= latest + SEARCH_TOLERANCE) continue;
      launches[to] = latest;
      isSettled = false;
    }
    if (isSettled) return launches.map((launch) => launch - launches[0]);
  }
  return undefined;
}

function inWholeMinutes(list: readonly Constraint[], sorties: Sortie[], longest: number): Timetable[] {
  const floored = (seconds: number): number => roundedDown(seconds, MINUTE);
  const rounded = list.map((constraint) => ({ ...constraint, seconds: floored(constraint.seconds) }));
  for (let tried = 0; tried < ROUND_PERIODS_TRIED; tried++) {
    const period = floored(longest) - tried * MINUTE;
    // Every bound is whole minutes, so rounding all launches down keeps each difference within its bound.
    const launches = period > 0 ? launchesFor(rounded, sorties.length, period)?.map(floored) : undefined;
    if (launches) return [{ sorties, launches, period }];
  }
  return [];
}

/**
 * The timetable of these sorties with the longest period, and one nearly as long in whole minutes if there is one.
 * Empty if they break a limit even with the shortest holds.
 */
export function withLatestLaunches(territory: Territory, sorties: Sortie[]): Timetable[] {
  const { list, shortest, longest } = constraintsOf(territory, sorties);
  let launches = launchesFor(list, sorties.length, shortest);
  if (!launches) return [];
  let [period, tooLong] = [shortest, longest];
  for (let step = 0; step <= BISECTIONS && period < tooLong; step++) {
    const tried = step === 0 ? tooLong : (period + tooLong) / 2;
    const found = launchesFor(list, sorties.length, tried);
    if (found) [launches, period] = [found, tried];
    else tooLong = tried;
  }
  return [{ sorties, launches, period }, ...inWholeMinutes(list, sorties, tooLong)];
}
