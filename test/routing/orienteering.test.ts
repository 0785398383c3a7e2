import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../solver/random.ts';
import { heuristicPath } from '../../solver/routing/orienteering/heuristic.ts';
import { ilpPath, improvedByIlp } from '../../solver/routing/orienteering/ilp.ts';
import {
  FINISH,
  pathCost,
  pathPrize,
  START,
  type Orienteering,
} from '../../solver/routing/orienteering/problem.ts';
import { pathBySubsets } from '../../solver/routing/orienteering/subsets.ts';
import { missionLike } from './problems.ts';

const COUNT = 9;
const CANDIDATES = [2, 3, 4, 5, 6, 7, 8];

function oneWayProblem(seed: number): Orienteering {
  const random = seededRandom(seed);
  const cost = missionLike(COUNT, seed, 1, 1).travel;
  const prize = Float64Array.from({ length: COUNT }, (_, item) => (item > FINISH ? 1 + 9 * random() : 0));
  return { count: COUNT, cost, prize, budget: cost[FINISH] + 40 + 70 * random() };
}

function mostPrize(problem: Orienteering, path = [START]): number {
  if (pathCost(problem, [...path, FINISH]) > problem.budget) return 0;
  const longer = CANDIDATES.filter((item) => !path.includes(item)).map((item) =>
    mostPrize(problem, [...path, item]),
  );
  return Math.max(pathPrize(problem, path), ...longer);
}

describe.each([1, 2, 3, 4, 5, 6, 7, 8])('orienteering, seed %i', (seed) => {
  const problem = oneWayProblem(seed);
  const optimum = mostPrize(problem);

  it('is solved exactly by the ILP', async () => {
    const path = await improvedByIlp(problem, [START, FINISH]);
    expect(pathCost(problem, path)).toBeLessThanOrEqual(problem.budget);
    expect(pathPrize(problem, path)).toBeCloseTo(optimum, 6);
  });

  it('has no ILP path that beats the optimum', async () => {
    expect(await ilpPath(problem, CANDIDATES, optimum * 1.001)).toBeUndefined();
  });

  it('is solved exactly by the method that takes over from a slow ILP', () => {
    const path = pathBySubsets(problem, CANDIDATES);
    expect(pathCost(problem, path)).toBeLessThanOrEqual(problem.budget);
    expect(pathPrize(problem, path)).toBeCloseTo(optimum, 6);
  });

  it('is solved by the heuristic', () => {
    const path = heuristicPath(problem, 500, seededRandom(seed));
    expect([path[0], path.at(-1)]).toEqual([START, FINISH]);
    expect(pathCost(problem, path)).toBeLessThanOrEqual(problem.budget);
    expect(pathPrize(problem, path)).toBeCloseTo(optimum, 6);
  });
});
