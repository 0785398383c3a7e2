import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InfeasibleError, InputError } from '../../solver/errors.ts';
import { problemOfInstance } from '../../solver/routing/instance.ts';
import { solveSurvey } from '../../solver/routing/survey/solve-survey.ts';
import type { Depot, RoutingProblem } from '../../solver/routing/types.ts';
import { depotProblems, lineProblem, missionLike } from './problems.ts';

const LAUNCH_COST = 300;
const QUICK = { baseSteps: 300, stepsPerVertex: 10 };

function depotOf({ depot }: RoutingProblem): Depot {
  if (!depot) throw new Error('The problem has no depot.');
  return depot;
}

function targetsOf(problem: RoutingProblem): number[] {
  return [...problem.latency.keys()].filter((vertex) => vertex !== depotOf(problem).vertex);
}

function flightTime(problem: RoutingProblem, sortie: readonly number[]): number {
  const stops = [depotOf(problem).vertex, ...sortie, depotOf(problem).vertex];
  return stops.slice(1).reduce((sum, to, leg) => sum + problem.travel[stops[leg] * problem.size + to], 0);
}

function measure(problem: RoutingProblem, robots: number[][][]): { finish: number; effort: number } {
  const total = (sorties: number[][], each: number): number =>
    sorties.reduce((sum, sortie) => sum + flightTime(problem, sortie) + each, 0);
  const { turnaround } = depotOf(problem);
  return {
    finish: Math.max(...robots.map((sorties) => total(sorties, turnaround) - turnaround)),
    effort: total(robots.flat(), LAUNCH_COST),
  };
}

function faultsOf(problem: RoutingProblem, robots: number[][][]): string[] {
  const faults: string[] = [];
  const visited = robots.flat(2).sort((a, b) => a - b);
  if (visited.join() !== targetsOf(problem).join()) faults.push(`it visits ${visited}`);
  for (const sortie of robots.flat()) {
    if (sortie.length === 0) faults.push('a sortie is empty');
    if (flightTime(problem, sortie) > depotOf(problem).endurance + 1e-6) faults.push(`${sortie} is too long`);
  }
  return faults;
}

/** Every way to put the vertices into sorties of the robots. The same arrays are reused. */
function* everySurvey(vertices: readonly number[], robots: number[][][]): Generator<number[][][]> {
  if (vertices.length === 0) return yield robots;
  const [vertex, ...rest] = vertices;
  for (const sorties of robots) {
    for (const sortie of sorties) {
      for (let place = 0; place <= sortie.length; place++) {
        sortie.splice(place, 0, vertex);
        yield* everySurvey(rest, robots);
        sortie.splice(place, 1);
      }
    }
    sorties.push([vertex]);
    yield* everySurvey(rest, robots);
    sorties.pop();
  }
}

function optimum(problem: RoutingProblem, robots: number): { finish: number; effort: number } {
  let best = { finish: Infinity, effort: Infinity };
  const idle = Array.from({ length: robots }, (): number[][] => []);
  for (const survey of everySurvey(targetsOf(problem), idle)) {
    if (survey.flat().some((sortie) => flightTime(problem, sortie) > depotOf(problem).endurance)) continue;
    const other = measure(problem, survey);
    const later = robots > 1 ? other.finish - best.finish : 0;
    if (later < -1e-9 || (later <= 1e-9 && other.effort < best.effort)) best = other;
  }
  return best;
}

function withEndurance(problem: RoutingProblem, endurance: number): RoutingProblem {
  return { ...problem, depot: { ...depotOf(problem), endurance } };
}

describe('solveSurvey', () => {
  const options = { robots: 1, seed: 1, launchCost: LAUNCH_COST };

  it('visits each vertex once within the endurance, under any travel', async () => {
    const larger = fc
      .tuple(fc.integer({ min: 2, max: 70 }), fc.nat(), fc.constantFrom(140, 300, Infinity))
      .map(([size, seed, endurance]) => withEndurance(missionLike(size, seed, 1, 1), endurance));
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(depotProblems, larger),
        fc.integer({ min: 1, max: 6 }),
        async (problem, robots) => {
          const survey = await solveSurvey(problem, { ...options, robots, parameters: QUICK });
          expect(survey).toHaveLength(robots);
          expect(faultsOf(problem, survey)).toEqual([]);
        },
      ),
      { seed: 1, numRuns: 80 },
    );
  });

  it.each([1, 2, 3])('matches exhaustive search with %i robots', async (robots) => {
    for (let seed = 0; seed < 9; seed++) {
      const problem = withEndurance(
        missionLike(robots < 3 ? 7 : 6, seed, 1, 1),
        [120, 150, Infinity][seed % 3],
      );
      const found = measure(problem, await solveSurvey(problem, { ...options, robots }));
      const best = optimum(problem, robots);
      expect([seed, found.finish, found.effort]).toEqual([
        seed,
        expect.closeTo(best.finish),
        expect.closeTo(best.effort),
      ]);
    }
  });

  it('finds the shortest tour of a grid', async () => {
    const points = Array.from({ length: 100 }, (_, index) => [
      (37 * index) % 10,
      Math.floor(((37 * index) % 100) / 10),
    ]);
    const problem = {
      ...problemOfInstance({ points, latency: points.map(() => 1) }),
      depot: { vertex: 5, endurance: Infinity, turnaround: 0 },
    };
    expect(measure(problem, await solveSurvey(problem, options)).finish).toBeCloseTo(100, 9);
  });

  it('leaves a robot at the depot if it would not help to finish sooner', async () => {
    const problem = {
      ...lineProblem([0, 1, 2, 50], [1, 1, 1, 1]),
      depot: { vertex: 0, endurance: 200, turnaround: 9 },
    };
    expect((await solveSurvey(problem, { ...options, robots: 3 })).flat()).toHaveLength(1);
  });

  it('gives one answer for a seed, whatever the latencies', async () => {
    const problem = missionLike(60, 2, 100, 900);
    const several = { ...options, robots: 3, parameters: QUICK };
    expect(await solveSurvey({ ...problem, latency: new Float64Array(60) }, several)).toEqual(
      await solveSurvey(problem, several),
    );
  });

  it('ends endless work at an abort or a time limit, with a valid survey', async () => {
    const problem = missionLike(60, 2, 100, 900);
    const endless = { ...options, robots: 2, parameters: { baseSteps: 1e15 } };
    const controller = new AbortController();
    const onProgress = (): void => controller.abort();
    for (const stop of [{ signal: controller.signal, onProgress }, { timeLimitSeconds: 0.05 }]) {
      expect(faultsOf(problem, await solveSurvey(problem, { ...endless, ...stop }))).toEqual([]);
    }
  });

  it('names what is wrong with its input', async () => {
    const problem = missionLike(6, 1, 100, 900);
    await expect(solveSurvey(withEndurance(problem, 20), options)).rejects.toThrow(InfeasibleError);
    await expect(solveSurvey({ ...problem, depot: undefined }, options)).rejects.toThrow(/no depot/);
    await expect(solveSurvey(problem, { ...options, robots: 0 })).rejects.toThrow(InputError);
    await expect(solveSurvey(problem, { ...options, launchCost: NaN })).rejects.toThrow(/launch is NaN/);
  });
});
