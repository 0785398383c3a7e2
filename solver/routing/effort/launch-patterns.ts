// The launch times worth trying: a period of equal intervals, each of which opens with one launch or a few.
import { roundTripTime } from '../graph.ts';
import { awkwardness, costOf, DAY, MINUTE, roundedDown, SEARCH_TOLERANCE } from './objective.ts';
import type { Territory } from './territory.ts';

/** Intervals are tried from the shortest limit down by this ratio, so many times. */
const INTERVAL_RATIO = 0.96;
const INTERVAL_STEPS = 60;
/** The shortest limit divided by each whole number up to this is tried too. */
const MOST_DIVISIONS = 24;
/** The patterns kept for each interval, so that a wrong estimate of one does not crowd out the others. */
const PATTERNS_PER_INTERVAL = 3;

/** A time at which a sortie may launch. It need not be used. */
export interface Slot {
  launch: number;
  /** The longest that its sortie may take. */
  longest: number;
  /** How many slots of its interval come before it. */
  rank: number;
}

export interface LaunchPattern {
  interval: number;
  period: number;
  slots: Slot[];
}

/** How many whole intervals fit in a limit. */
export function intervalsWithin(limit: number, interval: number): number {
  return Math.floor((limit + SEARCH_TOLERANCE) / interval);
}

function intervalsToTry(leastLimit: number): number[] {
  const exact = Array.from({ length: MOST_DIVISIONS }, (_, index) => leastLimit / (index + 1));
  const scanned = Array.from({ length: INTERVAL_STEPS }, (_, step) => leastLimit * INTERVAL_RATIO ** step);

  const all = [...exact, ...scanned];
  // Whole minutes are too coarse for a short interval.
  const fine = scanned.filter((seconds) => seconds < 30 * MINUTE);
  const rounded = [DAY, MINUTE].flatMap((unit) => all.map((seconds) => roundedDown(seconds, unit)));
  return [...new Set([...rounded, ...exact, ...fine])].filter((seconds) => seconds > 0);
}

/** Up to `count` slots from the start of an interval, one battery change apart. */
function slotsOf({ problem }: Territory, interval: number, count: number): Slot[] {
  const { endurance, turnaround } = problem.depot;
  const spacing = MINUTE * Math.ceil((endurance + turnaround) / MINUTE);
  return Array.from({ length: Math.min(count, Math.ceil(interval / spacing)) }, (_, index) => ({
    launch: index * spacing,
    longest: Math.min(endurance, interval - turnaround - index * spacing),
    rank: index,
  })).filter(({ longest }) => longest > 0);
}

/** For each vertex, a guess at the time that a visit adds: the mean leg to its two nearest that are as urgent. */
function visitTimes({ graph, targets }: Territory): number[] {
  const { size, time, inbound, limit, depot } = graph;
  return targets.map((vertex) => {
    let [nearest, second] = [Infinity, Infinity];
    for (let other = 0; other < size; other++) {
      if (other === vertex || (other !== depot && limit[other] > limit[vertex])) continue;
      const leg = (time[vertex * size + other] + inbound[vertex * size + other]) / 2;
      second = Math.min(second, Math.max(nearest, leg));
      nearest = Math.min(nearest, leg);
    }
    return second < Infinity ? (nearest + second) / 2 : nearest;
  });
}

interface Estimate {
  interval: number;
  /** When each interval of the period starts. */
  starts: number[];
  /** Those of the first interval. */
  slots: Slot[];
  cost: number;
}

function patternOf({ interval, starts, slots }: Estimate): LaunchPattern {
  return {
    interval,
    period: starts.length * interval,
    slots: starts.flatMap((start) => slots.map((slot) => ({ ...slot, launch: start + slot.launch }))),
  };
}

function leastUsableLimit({ targets, usableLimit }: Territory): number {
  return targets.reduce((least, vertex) => Math.min(least, usableLimit[vertex]), Infinity);
}

function estimatesFor(
  territory: Territory,
  interval: number,
  visitTime: number[],
  overhead: number,
): Estimate[] {
  const { usableLimit, targets, parameters, problem } = territory;
  const leastLimit = leastUsableLimit(territory);
  const { mostIntervals } = parameters.periodic;
  // The vertices, by how many intervals each can wait.
  const classes = Array.from({ length: mostIntervals + 1 }, () => ({ vertices: 0, seconds: 0 }));
  for (const [index, vertex] of targets.entries()) {
    const own = classes[Math.min(mostIntervals, intervalsWithin(usableLimit[vertex], interval))];
    own.vertices++;
    own.seconds += visitTime[index];
  }
  const room = Math.min(problem.depot.endurance, interval - problem.depot.turnaround) - overhead;
  const estimates: Estimate[] = [];
  for (let intervals = 1; intervals <= mostIntervals && room > 0; intervals++) {
    let [visits, seconds] = [0, 0];
    for (let wait = 1; wait <= mostIntervals; wait++) {
      visits += Math.ceil(intervals / wait) * classes[wait].vertices;
      seconds += Math.ceil(intervals / wait) * classes[wait].seconds;
    }
    const sorties = Math.max(
      Math.ceil(intervals / intervalsWithin(leastLimit, interval)),
      Math.ceil(seconds / room),
    );
    // One slot more than the estimate needs, in case it is low.
    const own = slotsOf(territory, interval, Math.ceil(sorties / intervals) + 1);
    const available = own.reduce((sum, { longest }) => sum + Math.max(0, longest - overhead), 0);
    if (seconds > available * intervals) continue;
    const period = intervals * interval;
    const cost = costOf(territory, { period, flightTime: seconds + sorties * overhead, sorties, visits });
    const starts = Array.from({ length: intervals }, (_, index) => index * interval);
    estimates.push({ interval, starts, slots: own, cost: cost * awkwardness(territory, starts, period) });
  }
  return estimates.sort((a, b) => a.cost - b.cost).slice(0, PATTERNS_PER_INTERVAL);
}

/** Up to `count` patterns in which the visits seem to fit, in rising order of estimated cost. */
export function launchPatterns(territory: Territory, count: number): LaunchPattern[] {
  const { graph, targets, meanNearest } = territory;
  const visitTime = visitTimes(territory);
  // What a sortie takes besides its visits.
  const overhead = Math.max(
    0,
    Math.min(...targets.map((vertex) => roundTripTime(graph, vertex))) - meanNearest,
  );
  return intervalsToTry(leastUsableLimit(territory))
    .flatMap((interval) => estimatesFor(territory, interval, visitTime, overhead))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, count)
    .map(patternOf);
}
