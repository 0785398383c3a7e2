import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InfeasibleError, InputError } from '../../solver/errors.ts';
import { fleetCurve, type FleetPoint } from '../../solver/routing/fleet-curve.ts';
import { solveRouting } from '../../solver/routing/solve.ts';
import { ALGORITHMS } from '../../solver/settings/choices.ts';
import { faultsOf } from './faults.ts';
import {
  awkwardProblems,
  depotProblems,
  figure1,
  lineProblem,
  missionLike,
  scattered,
  wholeProblems,
} from './problems.ts';

const HEURISTICS = ALGORITHMS.filter((algorithm) => algorithm !== 'exact');

describe.each(HEURISTICS)('%s', (algorithm) => {
  const options = { algorithm, seed: 1, effort: 0.01 };
  // These two grow long walks stop by stop, and many times over for a fixed fleet.
  const runs = algorithm === 'orienteering' || algorithm === 'greedy' ? 0.4 : 1;

  it('meets every limit under asymmetric, non-metric and degenerate travel', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(awkwardProblems, wholeProblems(9, 6, 20)),
        fc.boolean(),
        async (plain, instantVisits) => {
          const problem = { ...plain, instantVisits };
          expect(faultsOf(problem, await solveRouting(problem, options))).toEqual([]);
        },
      ),
      { seed: 2, numRuns: 60 * runs },
    );
  });

  it('meets every limit across battery changes', async () => {
    await fc.assert(
      fc.asyncProperty(depotProblems, async (problem) => {
        expect(faultsOf(problem, await solveRouting(problem, options))).toEqual([]);
      }),
      { seed: 3, numRuns: 40 * runs },
    );
  });

  it('keeps to a fixed fleet and the endurance, and reports the true stretch', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(depotProblems, awkwardProblems),
        fc.integer({ min: 1, max: 4 }),
        async (problem, robots) => {
          const solution = await solveRouting(problem, { ...options, robots });
          expect(solution.robots).toBeLessThanOrEqual(robots);
          expect(solution.stretch).toBeLessThan(Infinity);
          expect(faultsOf(problem, solution, solution.stretch)).toEqual([]);
        },
      ),
      { seed: 4, numRuns: 25 * runs * runs },
    );
  });

  it('puts several robots on a vertex that one cannot serve across a turnaround', async () => {
    const problem = { ...lineProblem([0, 10], [1, 18]), depot: { vertex: 0, endurance: 25, turnaround: 30 } };
    const solution = await solveRouting(problem, options);
    expect(faultsOf(problem, solution)).toEqual([]);
    expect(solution.robots).toBe(3);
  });

  it('gives a lone vertex a parked robot, with a period if it takes photos', async () => {
    const lone = lineProblem([0], [10]);
    expect((await solveRouting(lone, options)).walks).toEqual([{ stops: [0], holds: [0], offset: 0 }]);
    const { walks } = await solveRouting({ ...lone, instantVisits: true }, options);
    expect(walks).toEqual([{ stops: [0], holds: [5], offset: 0 }]);
  });

  it('gives the same answer for the same seed', async () => {
    const problem = missionLike(10, 1, 250, 2000);
    expect(await solveRouting(problem, options)).toEqual(await solveRouting(problem, options));
  });
});

describe('solveRouting', () => {
  it('names the endurance that a far vertex needs', async () => {
    const problem = {
      ...lineProblem([0, 5, 40], [1, 500, 500]),
      depot: { vertex: 0, endurance: 60, turnaround: 9 },
    };
    const failure = await solveRouting(problem, { algorithm: 'best', seed: 1 }).catch(
      (error: unknown) => error,
    );
    expect(failure).toBeInstanceOf(InfeasibleError);
    expect(failure).toMatchObject({
      message: expect.stringContaining('vertex 2'),
      remedy: expect.stringContaining('80s'),
    });
  });

  it.each([
    { robots: 0 },
    { robots: 1.5 },
    { timeLimitSeconds: 0 },
    { effort: NaN },
    { start: [{ stops: [3], holds: [0], offset: 0 }] },
  ])('refuses %o', async (bad) => {
    await expect(solveRouting(figure1, { algorithm: 'best', seed: 1, ...bad })).rejects.toThrow(InputError);
  });

  it("rejects with the signal's reason when one of the paper's algorithms is aborted", async () => {
    const signal = AbortSignal.abort(new Error('stop'));
    await expect(solveRouting(figure1, { algorithm: 'orienteering', seed: 1, signal })).rejects.toThrow(
      'stop',
    );
  });

  it('is right past the size at which non-metric travel is closed', async () => {
    const problem = scattered(520, 1, 300, 3000);
    const travel = problem.travel.map((time, index) => (index % 7 === 0 ? 5 * time : time));
    const bent = { ...problem, travel, metric: false };
    for (const algorithm of ['best', 'greedy'] as const) {
      expect(faultsOf(bent, await solveRouting(bent, { algorithm, seed: 1, effort: 0.005 }))).toEqual([]);
    }
  });
});

describe('fleetCurve', () => {
  it.each(['best', 'latency-walks'] as const)('falls as robots are added, with %s', async (algorithm) => {
    const reported: FleetPoint[] = [];
    const onPoint = (point: FleetPoint): number => reported.push(point);
    const curve = await fleetCurve(scattered(25, 1, 100, 350), {
      algorithm,
      seed: 1,
      mostRobots: 4,
      effort: 0.1,
      onPoint,
    });
    const stretches = curve.map((point) => point.stretch);
    expect(curve.map((point) => point.robots)).toEqual([1, 2, 3, 4]);
    expect(stretches).toEqual(stretches.toSorted((a, b) => b - a));
    expect(stretches[3]).toBeLessThan(stretches[0] / 2);
    expect(reported).toEqual(curve);
  });
});
