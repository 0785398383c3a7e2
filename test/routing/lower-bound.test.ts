import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../solver/random.ts';
import { flowBound } from '../../solver/routing/bound/flow-bound.ts';
import { leastDistancesOf, mostDemanding } from '../../solver/routing/bound/least-distances.ts';
import { lowerBound } from '../../solver/routing/bound/lower-bound.ts';
import { Simplex } from '../../solver/routing/bound/simplex.ts';
import { createCheckpoint } from '../../solver/routing/checkpoint.ts';
import { exactWalks } from '../../solver/routing/exact/exact.ts';
import { prepareProblem } from '../../solver/routing/graph.ts';
import { latencies, longestSortie, periodOf } from '../../solver/routing/latency.ts';
import type { RoutingProblem, Walk } from '../../solver/routing/types.ts';
import { awkwardProblems, lineProblem, missionLike, pinwheel, scattered, wholeProblems } from './problems.ts';

/** The linear programme alone, so that it is tried even where the other bounds would make it needless. */
function byFlows(problem: RoutingProblem): number {
  const distances = leastDistancesOf(prepareProblem(problem).graph, Infinity);
  return flowBound(mostDemanding(distances, Infinity, 1), 0, Infinity);
}

function largestBound(problem: RoutingProblem): number {
  return Math.max(byFlows(problem), lowerBound(prepareProblem(problem).graph));
}

/** The problem with the tightest limits and endurance that the walks meet. */
function plantedRound(problem: RoutingProblem, walks: readonly Walk[]): RoutingProblem {
  const latency = latencies(problem, walks).map((wait) => Math.min(1e9, Math.max(1e-3, wait)));
  const endurance = Math.max(...walks.map((walk) => longestSortie(problem, walk)));
  return { ...problem, latency, depot: problem.depot && { ...problem.depot, endurance } };
}

/** Robots spaced on short cycles that overlap. Some vertices recur, some are held at, and each is visited. */
function randomWalks(problem: RoutingProblem, cycles: number, seed: number): Walk[] {
  const { size, travel, depot } = problem;
  const random = seededRandom(seed);
  const targets = Array.from({ length: size }, (_, vertex) => vertex).filter(
    (vertex) => vertex !== depot?.vertex,
  );
  return Array.from({ length: cycles }, (_, cycle) => {
    const left = targets.filter((_, rank) => rank % cycles === cycle || random() < 0.1);
    const stops = [depot?.vertex ?? left.pop() ?? 0];
    while (left.length > 0) {
      const row = stops[stops.length - 1] * size;
      left.sort((a, b) => travel[row + b] - travel[row + a]);
      stops.push(...left.splice(-1));
      if (left.length > 0 && random() < 0.1) stops.push(stops[0]);
    }
    const holds = stops.map((vertex) =>
      vertex === depot?.vertex ? depot.turnaround : 20 * Number(random() < 0.1),
    );
    const period = periodOf(problem, { stops, holds, offset: 0 });
    const robots = 1 + Math.floor(5 * random());
    return Array.from({ length: robots }, (__, robot) => ({
      stops,
      holds,
      offset: (robot * period) / robots,
    }));
  }).flat();
}

describe('lowerBound', () => {
  it('never rules out a fleet for which the exact search finds walks', async () => {
    const onALine = fc
      .array(fc.tuple(fc.nat(12), fc.integer({ min: 1, max: 16 })), { minLength: 2, maxLength: 6 })
      .map((vertices) =>
        lineProblem(
          vertices.map(([place]) => place),
          vertices.map(([, limit]) => limit),
        ),
      );
    await fc.assert(
      fc.asyncProperty(fc.oneof(wholeProblems(6, 8, 14), onALine), async (problem) => {
        const prepared = prepareProblem(problem);
        const bound = largestBound(problem);
        fc.pre(bound > 1);
        expect(await exactWalks(prepared, bound - 1, { states: 1e7 }, createCheckpoint())).toBe('none');
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  it('never rules out a planted fleet, with shared vertices, holds, a depot or awkward travel', () => {
    const generated = fc
      .tuple(fc.constantFrom(scattered, missionLike), fc.integer({ min: 2, max: 25 }), fc.nat())
      .map(([generate, size, seed]) => generate(size, seed, 1, 1));
    let tight = 0;
    fc.assert(
      fc.property(
        fc.oneof(generated, awkwardProblems),
        fc.integer({ min: 1, max: 3 }),
        fc.nat(),
        (problem, cycles, seed) => {
          const walks = randomWalks(problem, cycles, seed);
          const planted = plantedRound(problem, walks);
          expect(largestBound(planted)).toBeLessThanOrEqual(walks.length);
          if (walks.length > 1 && byFlows(planted) === walks.length) tight++;
        },
      ),
      { seed: 5, numRuns: 300 },
    );
    // A bound that was always far below could not have failed.
    expect(tight).toBeGreaterThan(20);
  });

  it('adds up the visits of a pinwheel, to the robot', () => {
    expect(byFlows(pinwheel([2, 2, 2, 4, 4]))).toBe(2);
    expect(byFlows(pinwheel([2, 2, 2, 4, 4, 100]))).toBe(3);
  });

  it('adds the work for slow vertices to that for urgent ones', () => {
    // The moats and the paths prove one robot fewer.
    expect(lowerBound(prepareProblem(scattered(60, 2, 50, 800)).graph)).toBe(6);
  });

  it('counts a robot for each cluster that is too far from the others', () => {
    const clusters = lineProblem([0, 1, 100, 101, 200, 201, 300], Array<number>(7).fill(20));
    expect(lowerBound(prepareProblem(clusters).graph)).toBe(4);
  });

  it('counts the time spent at the depot', () => {
    const places = Array.from({ length: 11 }, (_, place) => 5 * place);
    const problem = lineProblem(places, Array<number>(11).fill(60));
    const depot = { vertex: 0, endurance: 100, turnaround: 400 };
    expect(lowerBound(prepareProblem({ ...problem, depot }).graph)).toBeGreaterThanOrEqual(
      2 * lowerBound(prepareProblem(problem).graph),
    );
  });

  it('is not fooled by long legs that have short cuts, in a matrix too large to close', () => {
    const size = 510;
    const star = Float64Array.from({ length: size * size }, (_, index) => {
      const [from, to] = [Math.floor(index / size), index % size];
      return from === to ? 0 : from === 0 || to === 0 ? 1 : 1000;
    });
    const latency = Float64Array.from({ length: size }, (_, vertex) => 2 * size + (vertex === 0 ? 1 : 0));
    expect(lowerBound(prepareProblem({ size, travel: star, latency }).graph)).toBe(1);
  });
});

describe('Simplex', () => {
  it('ends with values and prices that prove each other optimal, in whatever order the programme grows', () => {
    const weights = fc.array(fc.nat(4), { minLength: 8, maxLength: 8 });
    fc.assert(
      fc.property(
        fc.array(fc.record({ weights, least: fc.nat(9) }), { minLength: 8, maxLength: 8 }),
        (rows) => {
          // Variable 0 can meet any constraint.
          const weightOf = (row: (typeof rows)[number], variable: number): number =>
            variable === 0 ? 0.1 : row.weights[variable];
          const simplex = new Simplex(weightOf, rows.length);
          for (const [variable, row] of rows.entries()) {
            simplex.addVariable(variable);
            expect(simplex.restoreOptimality(1e6)).toBe(true);
            simplex.addConstraint(row);
            expect(simplex.restoreFeasibility(1e6)).toBe(true);
          }
          const [values, prices] = [simplex.values(), simplex.prices()];
          for (const [index, row] of rows.entries()) {
            const met = values.reduce((sum, { variable, value }) => sum + weightOf(row, variable) * value, 0);
            const earned = prices.reduce(
              (sum, { constraint, price }) => sum + weightOf(constraint, index) * price,
              0,
            );
            expect(met).toBeGreaterThan(row.least - 1e-5);
            expect(earned).toBeLessThan(1 + 1e-5);
          }
          const owed = prices.reduce((sum, { constraint, price }) => sum + constraint.least * price, 0);
          expect(values.reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(owed, 5);
        },
      ),
      { seed: 1, numRuns: 100 },
    );
  });
});
