import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { createCheckpoint } from '../../solver/routing/checkpoint.ts';
import { exactWalks } from '../../solver/routing/exact/exact.ts';
import { fewestRobotsRounded } from '../../solver/routing/exact/rounded.ts';
import { prepareProblem } from '../../solver/routing/graph.ts';
import { solutionOf } from '../../solver/routing/solution.ts';
import { solveRouting } from '../../solver/routing/solve.ts';
import type { RoutingProblem } from '../../solver/routing/types.ts';
import { faultsOf } from './faults.ts';
import { figure2, lineProblem, missionLike, pinwheel, scattered, wholeProblems } from './problems.ts';

const exact = { algorithm: 'exact', seed: 1 } as const;

/** Whether the robots can go on for ever, by trying every move at every tick, with no pruning. Legs must be positive. */
function survivesByBruteForce({ size, travel, latency }: RoutingProblem, robots: number): boolean {
  type Robot = [vertex: number, eta: number];
  const vertices = Array.from({ length: size }, (_, vertex) => vertex);
  const product = (choices: Robot[][]): Robot[][] =>
    choices.reduce<Robot[][]>(
      (fleets, own) => fleets.flatMap((fleet) => own.map((robot) => [...fleet, robot])),
      [[]],
    );
  const seen = new Map<string, 'open' | 'dead'>();
  const survives = (fleet: Robot[], ages: number[]): boolean => {
    const key = `${fleet.join()};${ages.join()}`;
    if (seen.has(key)) return seen.get(key) === 'open';
    seen.set(key, 'open');
    const moves = fleet.map(([at, eta]): Robot[] =>
      eta > 0 ? [[at, eta - 1]] : vertices.map((to) => [to, to === at ? 0 : travel[at * size + to] - 1]),
    );
    const alive =
      ages.every((age, vertex) => age < latency[vertex]) &&
      product(moves).some((next) =>
        survives(
          next,
          ages.map((age, vertex) => (next.some(([at, eta]) => at === vertex && eta === 0) ? 0 : age + 1)),
        ),
      );
    if (!alive) seen.set(key, 'dead');
    return alive;
  };
  const starts = product(Array.from({ length: robots }, () => vertices.map((vertex): Robot => [vertex, 0])));
  return starts.some((fleet) =>
    survives(
      fleet,
      vertices.map(() => 0),
    ),
  );
}

describe('exact', () => {
  it('shares vertices to serve figure 2 with three robots', async () => {
    const solution = await solveRouting(figure2, exact);
    expect(solution).toMatchObject({ robots: 3, lowerBound: 3 });
    expect(faultsOf(figure2, solution)).toEqual([]);
  });

  it.each([
    { periods: [2, 4, 8, 8], robots: 1 },
    { periods: [3, 4, 5, 8], robots: 1 },
    { periods: [3, 4, 5, 7], robots: 2 },
    { periods: [2, 3, 16], robots: 2 },
  ])('needs $robots for the pinwheel $periods', async ({ periods, robots }) => {
    expect(await solveRouting(pinwheel(periods), exact)).toMatchObject({ robots, lowerBound: robots });
  });

  it('decides each fleet as a search with no pruning does', async () => {
    const positive = wholeProblems(4, 3, 8).map((problem) => ({
      ...problem,
      travel: problem.travel.map((time, index) => (index % (problem.size + 1) === 0 ? 0 : time + 1)),
    }));
    await fc.assert(
      fc.asyncProperty(positive, fc.integer({ min: 1, max: 2 }), async (problem, robots) => {
        const outcome = await exactWalks(
          prepareProblem(problem),
          robots,
          { states: 1e7 },
          createCheckpoint(),
        );
        expect(outcome !== 'none').toBe(survivesByBruteForce(problem, robots));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('returns valid walks with coincident vertices and one-way legs of zero', async () => {
    await fc.assert(
      fc.asyncProperty(wholeProblems(6, 7, 12), fc.integer({ min: 1, max: 3 }), async (problem, robots) => {
        const outcome = await exactWalks(
          prepareProblem(problem),
          robots,
          { states: 1e7 },
          createCheckpoint(),
        );
        fc.pre(typeof outcome !== 'string');
        expect(outcome).toHaveLength(robots);
        expect(faultsOf(problem, solutionOf(problem, outcome, 1))).toEqual([]);
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  it('finds the least stretch of a fixed fleet', async () => {
    expect((await solveRouting(figure2, { ...exact, robots: 3 })).stretch).toBeLessThanOrEqual(1);
    expect((await solveRouting(pinwheel([2, 3, 16]), { ...exact, robots: 1 })).stretch).toBeCloseTo(4 / 3, 9);
  });

  it.each([
    { problem: pinwheel(Array<number>(9).fill(9)), cause: '9 vertices' },
    { problem: scattered(3, 1, 10, 20), cause: 'whole numbers' },
    { problem: lineProblem([0, 1, 5000], [7, 7, 7]), cause: 'travel time is 5000' },
    { problem: missionLike(3, 1, 500, 900), cause: 'depot' },
  ])('refuses an instance, naming "$cause"', async ({ problem, cause }) => {
    const solving = solveRouting(problem, exact);
    await expect(solving).rejects.toThrow(InputError);
    await expect(solving).rejects.toThrow(cause);
  });
});

describe('fewestRobotsRounded', () => {
  it('gives a bound and walks that hold when the times of a small instance are rounded', async () => {
    await fc.assert(
      fc.asyncProperty(wholeProblems(5, 9, 16), async (whole) => {
        const { robots } = await solveRouting(whole, exact);
        const scaled = (times: Float64Array): Float64Array => times.map((time) => time * Math.PI);
        const problem = { ...whole, travel: scaled(whole.travel), latency: scaled(whole.latency) };
        const known = { robots: whole.size + 1, lowerBound: 1 };
        const verdict = await fewestRobotsRounded(
          prepareProblem(problem),
          known,
          { states: 30_000 },
          createCheckpoint(),
        );
        expect(verdict.lowerBound).toBeLessThanOrEqual(robots);
        fc.pre(verdict.walks !== undefined);
        expect(faultsOf(problem, solutionOf(problem, verdict.walks, 1))).toEqual([]);
      }),
      { seed: 4, numRuns: 60 },
    );
  });
});
