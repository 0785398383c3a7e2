import type { RoutingProblem, Walk } from './types.ts';

/** Two periods have a common multiple when their ratio is a fraction of whole numbers up to this. */
const MOST_LAPS = 64;
const PERIOD_TOLERANCE = 1e-9;

interface Visit {
  arrival: number;
  /** How long the vertex stays watched. */
  length: number;
  period: number;
  robot: number;
  /** The time since the robot left the depot. */
  sinceLaunch: number;
}

/** A visit in one lap of a period that several robots share. */
interface Span {
  from: number;
  to: number;
  visit: Visit;
}

function legTime({ size, travel }: RoutingProblem, stops: readonly number[], index: number): number {
  const from = stops[index];
  const to = stops[(index + 1) % stops.length];
  return from === to ? 0 : travel[from * size + to];
}

/** The time after which a walk repeats: its travel and its holds. */
export function periodOf(problem: RoutingProblem, { stops, holds }: Walk): number {
  return stops.reduce((sum, _, index) => sum + holds[index] + legTime(problem, stops, index), 0);
}

/** The same visits at the same times, listed from stop `first`. */
export function startingAt(problem: RoutingProblem, walk: Walk, first: number): Walk {
  const { stops, holds, offset } = walk;
  let skipped = 0;
  for (let index = 0; index < first; index++) skipped += holds[index] + legTime(problem, stops, index);
  const turned = (values: number[]): number[] => [...values.slice(first), ...values.slice(0, first)];
  return {
    stops: turned(stops),
    holds: turned(holds),
    offset: offset - skipped + (offset < skipped ? periodOf(problem, walk) : 0),
  };
}

/** The least common multiple of two periods, or undefined when they drift apart. */
function commonPeriod(first: number, second: number): number | undefined {
  for (let laps = 1; laps <= MOST_LAPS; laps++) {
    const span = laps * first;
    const otherLaps = Math.round(span / second);
    if (otherLaps > MOST_LAPS) break;
    if (Math.abs(span - otherLaps * second) <= PERIOD_TOLERANCE * span) return span;
  }
  return undefined;
}

function isOneSortie(first: Span, second: Span, period: number): boolean {
  const launchOf = ({ from, visit }: Span): number => from - visit.sinceLaunch;
  return (
    first.visit.robot === second.visit.robot &&
    Math.abs(launchOf(first) - launchOf(second)) <= PERIOD_TOLERANCE * period
  );
}

function longestAbsence(visits: readonly Visit[], period: number, earlyShare: number): number {
  const spans: Span[] = [];
  for (const visit of visits) {
    const phase = visit.arrival - Math.floor(visit.arrival / visit.period) * visit.period;
    for (let lap = Math.round(period / visit.period) - 1; lap >= 0; lap--) {
      const from = phase + lap * visit.period;
      spans.push({ from, to: from + visit.length, visit });
    }
  }
  spans.sort((a, b) => a.from - b.from);
  const last = spans.reduce((latest, span) => (span.to >= latest.to ? span : latest));
  let before = { ...last, from: last.from - period, to: last.to - period };
  let longest = 0;
  for (const span of spans) {
    const { sinceLaunch, length } = before.visit;
    const early = isOneSortie(before, span, period) ? 0 : earlyShare * (sinceLaunch + length);
    longest = Math.max(longest, span.from - before.to + early);
    if (span.to >= before.to) before = span;
  }
  return longest;
}

/** Robots whose periods drift apart sooner or later arrive together, so only those in step help each other. */
function latencyOf(visits: readonly Visit[], earlyShare: number): number {
  const groups: { period: number; visits: Visit[] }[] = [];
  for (const visit of visits) {
    if (visit.period === 0) return 0;
    const group = groups.find(({ period }) => commonPeriod(period, visit.period) !== undefined);
    if (group) {
      group.period = commonPeriod(group.period, visit.period) ?? group.period;
      group.visits.push(visit);
    } else {
      groups.push({ period: visit.period, visits: [visit] });
    }
  }
  return Math.min(...groups.map((group) => longestAbsence(group.visits, group.period, earlyShare)));
}

/** For each stop, the time from leaving the depot to arriving there. All 0 if the walk never stops at a depot. */
function timesSinceLaunch(problem: RoutingProblem, { stops, holds }: Walk): number[] {
  const times = stops.map(() => 0);
  const first = stops.indexOf(problem.depot?.vertex ?? -1);
  if (first < 0) return times;
  for (let step = 0; step < stops.length; step++) {
    const index = (first + step) % stops.length;
    const left = stops[index] === stops[first] ? 0 : times[index] + holds[index];
    times[(index + 1) % stops.length] = left + legTime(problem, stops, index);
  }
  return times;
}

/** The longest that each vertex waits under the walks: infinite if it is never visited, and 0 for the depot. */
export function latencies(problem: RoutingProblem, walks: readonly Walk[]): Float64Array {
  const visits = Array.from({ length: problem.size }, (): Visit[] => []);
  for (const [robot, walk] of walks.entries()) {
    const period = periodOf(problem, walk);
    const sinceLaunch = timesSinceLaunch(problem, walk);
    let arrival = -walk.offset;
    for (const [index, vertex] of walk.stops.entries()) {
      const length = problem.instantVisits ? 0 : walk.holds[index];
      visits[vertex].push({ arrival, length, period, robot, sinceLaunch: sinceLaunch[index] });
      arrival += walk.holds[index] + legTime(problem, walk.stops, index);
    }
  }
  const { vertex: depot, earlyShare = 0 } = problem.depot ?? {};
  return Float64Array.from(visits, (own, vertex) => (vertex === depot ? 0 : latencyOf(own, earlyShare)));
}

/** The largest latency divided by its limit. */
export function stretchOf(problem: RoutingProblem, walks: readonly Walk[]): number {
  return latencies(problem, walks).reduce(
    (worst, latency, vertex) => (latency > 0 ? Math.max(worst, latency / problem.latency[vertex]) : worst),
    0,
  );
}

/** The longest time from leaving the depot to arriving there again; infinite if the walk never stops there. */
export function longestSortie(problem: RoutingProblem, walk: Walk): number {
  if (!walk.stops.includes(problem.depot?.vertex ?? -1)) return Infinity;
  return timesSinceLaunch(problem, walk).reduce((longest, time) => Math.max(longest, time));
}
