// Lockstep: all walks have one common period, which each route fills with a whole number of laps and waits.
import { greatestCommonDivisor } from '../divisor.ts';
import { byUrgency, cycleTime } from '../graph.ts';
import type { PaddedCycle } from '../walks.ts';
import type { Route } from './route.ts';
import type { SearchData } from './search-data.ts';
import { WorkingSolution, type Snapshot } from './working-solution.ts';

/** The number of laps in a common period that suits a route best, and the share of a robot that it wastes. */
function fit({ period, capacity, robotCount }: Route, commonPeriod: number): { laps: number; loss: number } {
  const laps = Math.max(1, Math.ceil(commonPeriod / capacity - 1e-9));
  // With these laps there may be too little time for its stops, and with one fewer its limits are overrun.
  const hurried = Math.max(0, 1 - commonPeriod / laps / period);
  const overrun = laps > 1 ? commonPeriod / (laps - 1) / capacity - 1 : Infinity;
  return overrun < hurried
    ? { laps: laps - 1, loss: robotCount * overrun }
    : { laps, loss: robotCount * hurried };
}

/** The snapshot with a common period, each route flown as many times as comes nearest to filling it. */
export function withCommonPeriod(data: SearchData, snapshot: Snapshot, commonPeriod: number): Snapshot {
  const { routes } = new WorkingSolution(data, { ...snapshot, commonPeriod: 0 });
  const cycles = snapshot.cycles.map((cycle, index) => ({
    ...cycle,
    laps: fit(routes[index], commonPeriod).laps,
  }));
  return { ...snapshot, cycles, commonPeriod };
}

/** The common periods that fit the routes better than those a little longer or shorter, the best first. */
function promisingPeriods(data: SearchData, snapshot: Snapshot): number[] {
  const { graph, longestRoundTrip } = data;
  const { mostPeriodOverLimit, mostLaps, periodsScanned, costOfDoubling } = data.parameters.lockstep;
  const { routes } = new WorkingSolution(data, { ...snapshot, commonPeriod: 0 });
  const slowest = graph.limit[byUrgency(graph).at(-1) ?? 0] * snapshot.scale;
  const longestPeriod = routes.reduce((most, route) => Math.max(most, route.period), 0);
  const listable = routes.reduce((least, route) => Math.min(least, mostLaps * route.capacity), Infinity);
  const longest = Math.max(
    longestRoundTrip,
    Math.min(listable, Math.max(mostPeriodOverLimit * slowest, longestPeriod)),
  );
  const shortest = Math.min(longest, Math.max(longestRoundTrip, 0.7 * longestPeriod) || longest / 4);
  const even = Array.from(
    { length: periodsScanned + 1 },
    (_, step) => shortest * (longest / shortest) ** (step / periodsScanned),
  );
  // A route with no slack fits multiples of its own period only, which the even scan would miss.
  const own = routes
    .flatMap(({ period }) => [period, 2 * period, 3 * period])
    .filter((commonPeriod) => commonPeriod >= shortest && commonPeriod <= longest);
  const scanned = [...new Set([...even, ...own])]
    .sort((a, b) => a - b)
    .map((commonPeriod) => ({
      commonPeriod,
      cost: routes.reduce(
        (sum, route) => sum + fit(route, commonPeriod).loss,
        costOfDoubling * Math.log2(commonPeriod),
      ),
    }));
  const costAt = (index: number): number => scanned[index]?.cost ?? Infinity;
  return scanned
    .filter(({ cost }, index) => cost <= costAt(index - 1) && cost <= costAt(index + 1))
    .sort((a, b) => a.cost - b.cost)
    .map(({ commonPeriod }) => commonPeriod);
}

/** The snapshot with each of up to `count` common periods, the most promising first. They may exceed limits. */
export function lockstepCandidates(data: SearchData, snapshot: Snapshot, count: number): Snapshot[] {
  return promisingPeriods(data, snapshot)
    .slice(0, count)
    .map((commonPeriod) => withCommonPeriod(data, snapshot, commonPeriod));
}

/** The waits that fill a route's lap and leave its limits the widest margin. */
function evenWaits(data: SearchData, snapshot: Snapshot, index: number): number[] | undefined {
  const solution = new WorkingSolution(data, { ...snapshot, cycles: [snapshot.cycles[index]] });
  const [route] = solution.routes;
  const waitsAt = (scale: number): number[] | undefined => {
    solution.rescale(scale);
    const waits = Array<number>(route.count).fill(0);
    return solution.isFeasible(route, waits) ? waits : undefined;
  };
  let waits = waitsAt(snapshot.scale);
  let [low, high] = [0, snapshot.scale];
  for (let halving = 0; halving < 10; halving++) {
    const middle = (low + high) / 2;
    const tighter = waitsAt(middle);
    if (tighter) [waits, high] = [tighter, middle];
    else low = middle;
  }
  return waits;
}

/** The cycles of a snapshot, padded if it is in lockstep to the shortest common period that holds them all. */
export function paddedCycles(data: SearchData, snapshot: Snapshot): PaddedCycle[] {
  const { graph } = data;
  if (snapshot.commonPeriod === 0)
    return snapshot.cycles.map(({ stops, robotCount }) => ({ stops, robotCount }));
  const periods = snapshot.cycles.map(({ stops }) => cycleTime(graph, stops));
  const commonPeriod =
    Math.max(...snapshot.cycles.map(({ laps }, index) => laps * periods[index])) || snapshot.commonPeriod / 2;
  const divisor = snapshot.cycles.reduce((common, { laps }) => greatestCommonDivisor(common, laps), 0);
  return snapshot.cycles.map(({ stops, robotCount, laps }, index) => {
    const waits = evenWaits(data, { ...snapshot, commonPeriod }, index) ?? evenWaits(data, snapshot, index);
    if (!waits) throw new Error('A route can no longer be padded to the common period.');
    // Waits found for a longer period shrink to fit, which shortens every gap.
    const idle = Math.max(0, commonPeriod / laps - periods[index]);
    const found = waits.reduce((sum, wait) => sum + wait, 0);
    const fitted = waits.map((wait) => (found > 0 ? (wait * idle) / found : 0));
    return { stops, robotCount, laps: laps / divisor, waits: fitted };
  });
}
