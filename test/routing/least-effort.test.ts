import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { leastEffort } from '../../solver/routing/effort/least-effort.ts';
import { solveRouting } from '../../solver/routing/solve.ts';
import type { RoutingProblem, Walk } from '../../solver/routing/types.ts';
import { depotProblems, lineProblem, missionLike } from './problems.ts';

const DAY = 86_400;
const options = { seed: 1, launchCost: 300 };
const quick = {
  ...options,
  parameters: { periodic: { workPerVertex: 5000 }, freeHold: { workPerVertex: 5000, baseWork: 100_000 } },
};

/** One period of a walk, flown stop by stop. It shares no code with the solver. */
function fly({ size, travel, depot }: RoutingProblem, { stops, holds, offset }: Walk) {
  const visits: { vertex: number; time: number; launch: number }[] = [];
  const sorties: { launch: number; landing: number }[] = [];
  let time = -offset;
  let launch = 0;
  for (const [index, vertex] of stops.entries()) {
    const next = stops[(index + 1) % stops.length];
    visits.push({ vertex, time, launch });
    time += holds[index];
    if (vertex === depot?.vertex) launch = time;
    time += travel[vertex * size + next];
    if (next === depot?.vertex) sorties.push({ launch, landing: time });
  }
  return { visits, sorties, period: time + offset };
}

function effort(problem: RoutingProblem, walks: readonly Walk[]): number {
  return walks.reduce((sum, walk) => {
    const { sorties, period } = fly(problem, walk);
    return (
      sum +
      sorties.reduce((own, { launch, landing }) => own + landing - launch + options.launchCost, 0) / period
    );
  }, 0);
}

/** Walks that share a vertex must have one period. */
function faultsOf(problem: RoutingProblem, walks: readonly Walk[]): string[] {
  const {
    vertex: depot,
    endurance,
    turnaround,
  } = problem.depot ?? { vertex: -1, endurance: 0, turnaround: 0 };
  const faults: string[] = [];
  const flown = walks.map((walk) => fly(problem, walk));
  for (const [robot, { stops, holds }] of walks.entries()) {
    if (stops[0] !== depot) faults.push(`robot ${robot} starts away from the depot`);
    if (!holds.every((hold, index) => hold >= (stops[index] === depot ? turnaround : 0)))
      faults.push(`robot ${robot} has a short hold`);
    if (flown[robot].sorties.some(({ launch, landing }) => landing - launch > endurance + 1e-6))
      faults.push(`robot ${robot} runs out`);
  }
  for (const [vertex, limit] of problem.latency.entries()) {
    if (vertex === depot) continue;
    const own = flown.filter(({ visits }) => visits.some((visit) => visit.vertex === vertex));
    const period = own[0]?.period ?? NaN;
    if (own.some((other) => Math.abs(other.period - period) > 1e-6))
      faults.push(`the robots at ${vertex} drift apart`);
    const visits = own
      .flatMap((walk, robot) => walk.visits.map((visit) => ({ ...visit, robot })))
      .filter((visit) => visit.vertex === vertex)
      .map(({ time, launch, robot }) => ({
        phase: ((time % period) + period) % period,
        aloft: time - launch,
        robot,
      }))
      .sort((a, b) => a.phase - b.phase);
    const gaps = visits.map(({ phase, aloft, robot }, index) => {
      const next = visits.at(index + 1) ?? { ...visits[0], phase: visits[0].phase + period };
      const isOneSortie = next.robot === robot && Math.abs(next.aloft - aloft - (next.phase - phase)) < 1e-6;
      return next.phase - phase + (isOneSortie ? 0 : (problem.depot?.earlyShare ?? 0) * aloft);
    });
    const wait = gaps.length > 0 ? Math.max(...gaps) : Infinity;
    if (!(wait <= limit + 1e-6)) faults.push(`vertex ${vertex} waits ${wait} of ${limit}`);
  }
  return faults;
}

async function firstWalks(problem: RoutingProblem): Promise<Walk[]> {
  return (await solveRouting(problem, { algorithm: 'best', seed: 1, effort: 0.002 })).walks;
}

/** The times from each launch to the next. */
function launchIntervals(problem: RoutingProblem, walk: Walk): number[] {
  const { sorties, period } = fly(problem, walk);
  return sorties.map(
    ({ launch }, index) => (sorties[index + 1]?.launch ?? sorties[0].launch + period) - launch,
  );
}

function onLine(places: number[], latency: number[], endurance = 1000, turnaround = 100): RoutingProblem {
  return {
    ...lineProblem(places, latency),
    instantVisits: true,
    depot: { vertex: 0, endurance, turnaround },
  };
}

function withEarlyShare(problem: RoutingProblem, earlyShare: number): RoutingProblem {
  return { ...problem, depot: problem.depot && { ...problem.depot, earlyShare } };
}

describe('leastEffort', () => {
  it('meets every limit when robots may be early, for little more effort', async () => {
    const cases = fc.tuple(
      fc.integer({ min: 2, max: 20 }),
      fc.nat(),
      fc.constantFrom(400, 1500, 9000, DAY),
      fc.constantFrom(1, 3, 20),
    );
    await fc.assert(
      fc.asyncProperty(cases, async ([size, seed, least, spread]) => {
        const punctual = missionLike(size, seed, least, spread * least);
        const problem = withEarlyShare(punctual, 0.1);
        const given = await firstWalks({
          ...punctual,
          latency: punctual.latency.map((limit) => 0.85 * limit),
        });
        fc.pre(faultsOf(problem, given).length === 0);
        const walks = await leastEffort(problem, given, quick);
        expect(faultsOf(problem, walks)).toEqual([]);
        const ifPunctual = effort(punctual, await leastEffort(punctual, given, quick));
        expect(effort(problem, walks)).toBeLessThan(1.2 * ifPunctual);
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  it('shortens the period by how early the last visit may be', async () => {
    const problem = withEarlyShare(onLine([0, 100], [1, 590]), 0.1);
    const [walk] = await leastEffort(problem, await firstWalks(problem), quick);
    expect(launchIntervals(problem, walk)).toEqual([expect.closeTo(580, 4)]);
  });

  it('meets every limit with no more effort and no more robots', async () => {
    const missions = fc
      .tuple(
        fc.integer({ min: 2, max: 40 }),
        fc.nat(),
        fc.constantFrom(150, 400, 1500, 9000, DAY),
        fc.constantFrom(1, 3, 20),
      )
      .map(([size, seed, least, spread]) => missionLike(size, seed, least, spread * least));
    const awkward = depotProblems.map((problem) => ({ ...problem, instantVisits: true }));
    await fc.assert(
      fc.asyncProperty(fc.oneof(missions, awkward), async (problem) => {
        const given = await firstWalks(problem);
        // Where travel is not metric, walks of different periods pass through one another's vertices.
        fc.pre(faultsOf(problem, given).length === 0);
        const walks = await leastEffort(problem, given, quick);
        expect(faultsOf(problem, walks)).toEqual([]);
        expect(walks.length).toBeLessThanOrEqual(given.length);
        expect(effort(problem, walks)).toBeLessThanOrEqual(effort(problem, given) * (1 + 1e-9));
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it('flies each vertex only as often as it is due', async () => {
    const problem = onLine([0, 10, 100], [1, 3600, 3 * 3600]);
    const walks = await leastEffort(problem, await firstWalks(problem), quick);
    expect(effort(problem, walks)).toBeCloseTo((3 * 300 + 20 + 20 + 200) / (3 * 3600), 9);
  });

  it.each([0, 0.1])(
    'launches exactly a day apart for limits from a day to a week, if early by %d',
    async (earlyShare) => {
      const plain = missionLike(40, 3, DAY, 7 * DAY);
      const latency = plain.latency.with(7, DAY);
      const problem = {
        ...plain,
        latency,
        depot: { vertex: 0, endurance: 1500, turnaround: 120, earlyShare },
      };
      const [walk] = await leastEffort(problem, await firstWalks(problem), quick);
      expect(faultsOf(problem, [walk])).toEqual([]);
      for (const interval of launchIntervals(problem, walk)) expect(interval).toBeCloseTo(DAY, 5);
      const needed = latency.slice(1).reduce((sum, limit) => sum + 1 / limit, 0);
      expect(walk.stops.filter((vertex) => vertex > 0).length / fly(problem, walk).period).toBeLessThan(
        1.5 * needed,
      );
    },
  );

  it('launches a little under a day apart where every vertex would need a second visit', async () => {
    const problem = withEarlyShare(missionLike(20, 1, DAY, DAY), 0.1);
    const [walk] = await leastEffort(problem, await firstWalks(problem), quick);
    expect(faultsOf(problem, [walk])).toEqual([]);
    expect(walk.stops).toHaveLength(20);
    expect(launchIntervals(problem, walk)).toEqual([expect.closeTo(DAY - 60, 5)]);
  });

  it("flies a day's sorties one after another", async () => {
    const problem = missionLike(100, 1, DAY, DAY);
    const [walk] = await leastEffort(problem, await firstWalks(problem), quick);
    const intervals = launchIntervals(problem, walk);
    expect(fly(problem, walk).period).toBeCloseTo(DAY, 5);
    expect(intervals.length).toBeGreaterThan(1);
    expect(intervals.filter((interval) => interval > 3600)).toHaveLength(1);
  });

  it('gives up a little effort for whole days or whole minutes, but not much', async () => {
    for (const [limit, interval] of [
      [1.01 * DAY, DAY],
      [1.5 * DAY, 1.5 * DAY],
      [7230, 7200],
      [590, 590],
    ]) {
      const problem = onLine([0, 10], [1, limit]);
      const [walk] = await leastEffort(problem, await firstWalks(problem), quick);
      expect(launchIntervals(problem, walk)).toEqual([expect.closeTo(interval, 5)]);
    }
  });

  it('visits an urgent vertex at both ends of a sortie', async () => {
    const problem = onLine([0, 10, 150], [1, 500, 1000]);
    const walks = await leastEffort(problem, await firstWalks(problem), quick);
    expect(walks.map(({ stops }) => stops)).toEqual([[0, 1, 2, 1]]);
    expect(effort(problem, walks)).toBeCloseTo((300 + 300) / (300 + 480), 6);
  });

  it('keeps the spacing of robots that share a cycle, and drops one that visits nothing', async () => {
    const problem = onLine([0, 100], [1, 250]);
    const shared = [0, 150].map((offset) => ({ stops: [0, 1], holds: [100, 0], offset }));
    const walks = await leastEffort(problem, [...shared, { stops: [0], holds: [100], offset: 0 }], quick);
    expect(faultsOf(problem, walks)).toEqual([]);
    expect(walks.map((walk) => fly(problem, walk).period)).toEqual([
      expect.closeTo(500),
      expect.closeTo(500),
    ]);
  });

  it('takes an infinite endurance, and a walk that starts away from the depot', async () => {
    const problem = onLine([0, 10, 150], [1, 500, 1000], Infinity);
    const given = [{ stops: [1, 2, 0], holds: [0, 20, 100], offset: 0 }];
    const walks = await leastEffort(problem, given, quick);
    expect(faultsOf(problem, walks)).toEqual([]);
    expect(effort(problem, walks)).toBeCloseTo((300 + 300) / (300 + 480), 6);
  });

  it('gives one answer for a seed', async () => {
    const problem = missionLike(30, 2, 600, 6000);
    const given = await firstWalks(problem);
    expect(await leastEffort(problem, given, quick)).toEqual(await leastEffort(problem, given, quick));
  });

  it('ends endless work at an abort or a time limit, with valid walks', async () => {
    const problem = missionLike(30, 2, 600, 6000);
    const given = await firstWalks(problem);
    const endless = {
      ...options,
      parameters: { periodic: { workPerVertex: 1e15 }, freeHold: { baseWork: 1e15 } },
    };
    const controller = new AbortController();
    const onProgress = (): void => controller.abort();
    for (const stop of [{ signal: controller.signal, onProgress }, { timeLimitSeconds: 0.1 }]) {
      expect(faultsOf(problem, await leastEffort(problem, given, { ...endless, ...stop }))).toEqual([]);
    }
  });

  it('names what is wrong with its input', async () => {
    const problem = onLine([0, 10], [1, 500]);
    const walk = (stops: number[]): Walk[] => [{ stops, holds: stops.map(() => 100), offset: 0 }];
    await expect(leastEffort(problem, walk([1]), options)).rejects.toThrow(/never stops at the depot/);
    await expect(leastEffort(withEarlyShare(problem, 1), walk([0, 1]), options)).rejects.toThrow(
      /early share/,
    );
    await expect(leastEffort(problem, walk([0, 7]), options)).rejects.toThrow(/vertex 7/);
    await expect(leastEffort({ ...problem, depot: undefined }, walk([0, 1]), options)).rejects.toThrow(
      /no depot/,
    );
  });
});
