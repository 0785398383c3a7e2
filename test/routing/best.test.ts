import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { poolOf, type PoolWorker } from '../../solver/parallel/pool.ts';
import { runTask } from '../../solver/pipeline/tasks.ts';
import { problemOfInstance } from '../../solver/routing/instance.ts';
import { latencies, longestSortie, periodOf } from '../../solver/routing/latency.ts';
import { solveRouting } from '../../solver/routing/solve.ts';
import type { RoutingSolution } from '../../solver/routing/types.ts';
import { faultsOf, periodSpread } from './faults.ts';
import {
  awkwardProblems,
  depotProblems,
  figure1,
  figure2,
  lineProblem,
  missionLike,
  pinwheel,
  scattered,
} from './problems.ts';

const best = { algorithm: 'best', seed: 1 } as const;

/** Copies what it is given, as a worker does, and answers after a delay of its own. */
function worker(delayMilliseconds: number, counter: { tasks: number }): PoolWorker {
  return {
    async run(name, input) {
      counter.tasks++;
      await new Promise((resolve) => setTimeout(resolve, delayMilliseconds));
      return structuredClone(await runTask(name, structuredClone(input)));
    },
  };
}

describe('best', () => {
  it('proves one robot for figure 1 and three for figure 2', async () => {
    expect(await solveRouting(figure1, best)).toMatchObject({ robots: 1, lowerBound: 1 });
    expect(await solveRouting(figure2, best)).toMatchObject({ robots: 3, lowerBound: 3 });
  });

  it('finds the long schedule of a tight pinwheel', async () => {
    expect((await solveRouting(pinwheel([4, 4, 5, 7, 12]), best)).robots).toBe(1);
  });

  it('finds that schedule for a fixed fleet too', async () => {
    expect((await solveRouting(pinwheel([4, 4, 5, 7, 12]), { ...best, robots: 1 })).stretch).toBe(1);
  });

  it('shares vertices and proves it best when times are not whole numbers', async () => {
    const problem = lineProblem([0, 2.01, 5.02, 7.03], [5.6, 3.4, 3.4, 5.6]);
    const solution = await solveRouting(problem, best);
    expect(solution).toMatchObject({ robots: 3, lowerBound: 3 });
    expect(faultsOf(problem, solution)).toEqual([]);
  });

  it('needs fewer robots than any algorithm of the paper', async () => {
    const problem = scattered(40, 2, 90, 1400);
    const { robots } = await solveRouting(problem, { ...best, effort: 0.3 });
    for (const algorithm of ['approximation', 'greedy', 'orienteering', 'latency-walks'] as const) {
      expect(robots).toBeLessThan((await solveRouting(problem, { algorithm, seed: 1 })).robots);
    }
  });

  it('finds the one tour that fits when all limits are equal', async () => {
    const points = Array.from({ length: 144 }, (_, index) => [
      ((index * 37) % 144) % 12,
      Math.floor(((index * 37) % 144) / 12),
    ]);
    const grid = problemOfInstance({ points, latency: points.map(() => 144.5) });
    expect((await solveRouting(grid, { ...best, effort: 0.01 })).robots).toBe(1);
  });

  it('spaces robots round a ring that no partition could serve', async () => {
    const travel = Array.from({ length: 12 }, (_, from) =>
      Array.from({ length: 12 }, (__, to) => (to - from + 12) % 12),
    );
    const oneWay = problemOfInstance({ travel, latency: travel.map(() => 4) });
    expect((await solveRouting(oneWay, best)).robots).toBe(3);
  });

  it('gives the same answer on one core as on three', async () => {
    const problem = missionLike(60, 3, 300, 3000);
    const counter = { tasks: 0 };
    const options = { ...best, effort: 0.4, lockstep: true };
    const alone = await solveRouting(problem, options);
    const pool = poolOf([worker(3, counter), worker(0, counter), worker(1, counter)]);
    expect(await solveRouting(problem, { ...options, pool })).toEqual(alone);
    expect(counter.tasks).toBeGreaterThan(10);
  });

  it('reports valid solutions, each better than the last', async () => {
    const problem = scattered(50, 4, 90, 1400);
    const seen: RoutingSolution[] = [];
    const fractions: number[] = [];
    const final = await solveRouting(problem, {
      ...best,
      effort: 0.2,
      onImprovement: (solution) => seen.push(solution),
      onProgress: (fraction) => fractions.push(fraction),
    });
    const ranks = seen.map(({ robots, stretch }) => 2 * robots + stretch);
    expect(seen.length).toBeGreaterThan(1);
    expect(seen.flatMap((solution) => faultsOf(problem, solution))).toEqual([]);
    expect(ranks).toEqual(ranks.toSorted((a, b) => b - a));
    expect(final.robots).toBe(seen.at(-1)?.robots);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  it.each([undefined, 2])('keeps its best so far when aborted, with a fleet of %s', async (robots) => {
    const problem = missionLike(60, 5, 250, 2000);
    for (const abortAt of [0, 0.15]) {
      const abort = new AbortController();
      const options = { ...best, robots, effort: 1, lockstep: true, signal: abort.signal };
      const onProgress = (fraction: number): void => (fraction >= abortAt ? abort.abort() : undefined);
      const solution = await solveRouting(problem, { ...options, onProgress });
      expect(faultsOf(problem, solution, robots ? solution.stretch : 1)).toEqual([]);
      expect(periodSpread(problem, solution)).toBeLessThan(1e-11);
    }
  });

  it.each([undefined, 2])(
    'does not wait for its workers after an abort, with a fleet of %s',
    async (robots) => {
      const problem = missionLike(60, 5, 250, 2000);
      const abort = new AbortController();
      const neverAnswer = (): Promise<never> => new Promise(() => setTimeout(() => abort.abort()));
      const pool = poolOf([{ run: neverAnswer }]);
      const solution = await solveRouting(problem, {
        ...best,
        robots,
        effort: 1,
        pool,
        signal: abort.signal,
      });
      expect(abort.signal.aborted).toBe(true);
      expect(faultsOf(problem, solution, robots ? solution.stretch : 1)).toEqual([]);
    },
  );

  it('ends a search of any effort at its time limit', async () => {
    const problem = scattered(60, 6, 90, 1400);
    const solution = await solveRouting(problem, { ...best, effort: 1e6, timeLimitSeconds: 0.2 });
    expect(faultsOf(problem, solution)).toEqual([]);
  });

  it('repairs a warm start that breaks limits, without more robots', async () => {
    const problem = missionLike(40, 7, 300, 3000);
    const first = await solveRouting(problem, { ...best, effort: 0.5 });
    const slower = { ...problem, travel: problem.travel.map((time) => (time * 1.02) / first.stretch ** 0.5) };
    const start = first.walks.map((walk) => ({
      ...walk,
      stops: walk.stops.filter((vertex) => vertex !== 5),
    }));
    const again = await solveRouting(slower, { ...best, effort: 0.2, start });
    expect(faultsOf(slower, again)).toEqual([]);
    expect(again.robots).toBeLessThanOrEqual(first.robots);
  });

  it('leaves margin on every walk and battery, though one vertex has none', async () => {
    const problem = missionLike(30, 8, 1500, 3000);
    // Vertex 1 is far off, and due as often as one robot can reach it.
    for (let other = 0; other < 30; other++) {
      if (other !== 1) problem.travel[30 + other] = problem.travel[other * 30 + 1] = 100;
    }
    problem.latency[1] = 320;
    const { walks } = await solveRouting({ ...problem, metric: false }, { ...best, effort: 0.5 });
    const shares = latencies(problem, walks).map((latency, vertex) => latency / problem.latency[vertex]);
    expect(walks).toHaveLength(2);
    expect(Math.max(...shares.subarray(2))).toBeLessThan(0.8);
    expect(Math.max(...walks.map((walk) => longestSortie(problem, walk)))).toBeLessThan(0.8 * 500);
  });

  it('parks a fleet that has a robot for every vertex', async () => {
    expect(await solveRouting(lineProblem([0, 4, 9], [1, 1, 1]), { ...best, robots: 5 })).toMatchObject({
      robots: 3,
      stretch: 0,
    });
  });
});

describe('best in lockstep', () => {
  it('gives every walk one period and still meets every limit', async () => {
    const fleets = fc.option(fc.integer({ min: 1, max: 4 }), { nil: undefined });
    await fc.assert(
      fc.asyncProperty(fc.oneof(depotProblems, awkwardProblems), fleets, async (problem, robots) => {
        const solution = await solveRouting(problem, { ...best, robots, effort: 0.01, lockstep: true });
        expect(faultsOf(problem, solution, robots ? solution.stretch : 1)).toEqual([]);
        expect(periodSpread(problem, solution)).toBeLessThan(1e-9);
        expect(solution.robots).toBeLessThanOrEqual(robots ?? Infinity);
      }),
      { seed: 5, numRuns: 70 },
    );
  });

  it('keeps the period within twice the longest limit', async () => {
    const problem = missionLike(60, 9, 250, 1500);
    const solution = await solveRouting(problem, { ...best, effort: 0.3, lockstep: true });
    expect(solution.robots).toBeGreaterThan(1);
    expect(periodOf(problem, solution.walks[0])).toBeLessThanOrEqual(3000);
  });
});
