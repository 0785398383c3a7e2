import type { RoutingProblem, Walk } from './types.ts';

/** Two periods have a common multiple when their ratio is a fraction of whole numbers up to this. */
const MOST_LAPS = 64;
const PERIOD_TOLERANCE = 1e-9;

interface Visit {
  arrival: number;
  /** How long the vertex stays watched. */
  length: number;
  period: number;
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

function longestAbsence(visits: readonly Visit[], period: number): number {
  const spans: { from: number; to: number }[] = [];
  for (const visit of visits) {
    const phase = visit.arrival - Math.floor(visit.arrival / visit.period) * visit.period;
    for (let lap = Math.round(period / visit.period) - 1; lap >= 0; lap--) {
      const from = phase + lap * visit.period;
      spans.push({ from, to: from + visit.length });
    }
  }
  spans.sort((a, b) => a.from - b.from);
  let watchedUntil = spans.reduce((latest, span) => Math.max(latest, span.to), 0) - period;
  let longest = 0;
  for (const { from, to } of spans) {
    longest = Math.max(longest, from - watchedUntil);
    watchedUntil = Math.max(watchedUntil, to);
  }
  return longest;
}

/** Robots whose periods drift apart sooner or later arrive together, so only those in step help each other. */
function latencyOf(visits: readonly Visit[]): number {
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
  return Math.min(...groups.map((group) => longestAbsence(group.visits, group.period)));
}

/** The longest that each vertex waits under the walks: infinite if it is never visited, and 0 for the depot. */
export function latencies(problem: RoutingProblem, walks: readonly Walk[]): Float64Array {
  const visits = Array.from({ length: problem.size }, (): Visit[] => []);
  for (const walk of walks) {
    const period = periodOf(problem, walk);
    let arrival = -walk.offset;
    for (const [index, vertex] of walk.stops.entries()) {
      visits[vertex].push({ arrival, length: problem.instantVisits ? 0 : walk.holds[index], period });
      arrival += walk.holds[index] + legTime(problem, walk.stops, index);
    }
  }
  return Float64Array.from(visits, (own, vertex) => (vertex === problem.depot?.vertex ? 0 : latencyOf(own)));
}

/** The largest latency divided by its limit. */
export function stretchOf(problem: RoutingProblem, walks: readonly Walk[]): number {
  return latencies(problem, walks).reduce(
    (worst, latency, vertex) => (latency > 0 ? Math.max(worst, latency / problem.latency[vertex]) : worst),
    0,
  );
}

/** The longest time from leaving the depot to arriving there again; infinite if the walk never stops there. */
export function longestSortie(problem: RoutingProblem, { stops, holds }: Walk): number {
  const first = stops.indexOf(problem.depot?.vertex ?? -1);
  if (first < 0) return Infinity;
  let longest = 0;
  let aloft = 0;
  for (let step = 0; step < stops.length; step++) {
    const index = (first + step) % stops.length;
    aloft = stops[index] === stops[first] ? 0 : aloft + holds[index];
    aloft += legTime(problem, stops, index);
    longest = Math.max(longest, aloft);
  }
  return longest;
}
