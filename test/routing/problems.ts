import fc from 'fast-check';
import { seededRandom } from '../../solver/random.ts';
import { problemOfInstance } from '../../solver/routing/instance.ts';
import type { RoutingProblem } from '../../solver/routing/types.ts';

export function matrixProblem(travel: number[][], latency: number[]): RoutingProblem {
  return problemOfInstance({ travel, latency });
}

/** The paper's figure 1: b and c are each one step from a. */
export const figure1 = matrixProblem(
  [
    [0, 1, 1],
    [1, 0, 2],
    [1, 2, 0],
  ],
  [2, 4, 4],
);

/** Vertices at the given places along a line. */
export function lineProblem(places: number[], latency: number[]): RoutingProblem {
  return matrixProblem(
    places.map((from) => places.map((to) => Math.abs(from - to))),
    latency,
  );
}

/** The paper's figure 2, where three robots suffice only if they share vertices. */
export const figure2 = lineProblem([0, 2, 5, 7], [5, 3, 3, 5]);

/** Every leg takes 1, so that a lone robot has to solve a pinwheel schedule. */
export function pinwheel(periods: number[]): RoutingProblem {
  return matrixProblem(
    periods.map((_, from) => periods.map((__, to) => Number(from !== to))),
    periods,
  );
}

/** Points in a square of side 100, with limits spread evenly in ratio from `least` to `most`. */
export function scattered(size: number, seed: number, least: number, most: number): RoutingProblem {
  const random = seededRandom(seed);
  const points = Array.from({ length: size }, () => [100 * random(), 100 * random()]);
  return problemOfInstance({ points, latency: points.map(() => least * (most / least) ** random()) });
}

/** Like a mission: photos, one-way travel times, and a depot as vertex 0. */
export function missionLike(size: number, seed: number, least: number, most: number): RoutingProblem {
  const problem = scattered(size, seed, least, most);
  const random = seededRandom(seed, 1);
  const height = Array.from({ length: size }, (_, vertex) => (vertex === 0 ? 0 : 30 * random()));
  const travel = problem.travel.map((level, index) => {
    const [from, to] = [Math.floor(index / size), index % size];
    return from === to ? 0 : 5 + level / 3 + Math.max(0, height[from] - height[to]);
  });
  return { ...problem, travel, instantVisits: true, depot: { vertex: 0, endurance: 500, turnaround: 120 } };
}

function matrices(entry: fc.Arbitrary<number>, size: number): fc.Arbitrary<number[][]> {
  const exactly = { minLength: size, maxLength: size };
  return fc
    .array(fc.array(entry, exactly), exactly)
    .map((rows) => rows.map((row, from) => row.map((time, to) => (from === to ? 0 : time))));
}

/** Asymmetric and not metric, with zero legs and equal limits. */
export function wholeProblems(mostVertices: number, longestLeg: number, longestLimit: number) {
  return fc.integer({ min: 1, max: mostVertices }).chain((size) => {
    const limits = fc.array(fc.integer({ min: 1, max: longestLimit }), { minLength: size, maxLength: size });
    return fc
      .tuple(matrices(fc.integer({ min: 0, max: longestLeg }), size), limits, fc.boolean())
      .map(([rows, latency, symmetric]) =>
        matrixProblem(
          symmetric ? rows.map((row, a) => row.map((_, b) => rows[Math.min(a, b)][Math.max(a, b)])) : rows,
          latency,
        ),
      );
  });
}

/** The same with fractions, and with legs and limits that differ by many orders of magnitude. */
export const awkwardProblems = fc.integer({ min: 1, max: 12 }).chain((size) => {
  const fraction = fc.integer({ min: 1, max: 9999 }).map((value) => value / 97);
  const leg = fc.oneof({ weight: 8, arbitrary: fraction }, fc.constant(0), fc.constantFrom(1e-7, 1e6));
  const limit = fc.oneof(
    { weight: 8, arbitrary: fraction.map((value) => 4 * value) },
    fc.constantFrom(1e-3, 1e9),
  );
  return fc
    .tuple(matrices(leg, size), fc.array(limit, { minLength: size, maxLength: size }))
    .map(([travel, latency]) => matrixProblem(travel, latency));
});

/** Awkward travel with a depot that every vertex is within reach of. */
export const depotProblems = fc
  .tuple(
    wholeProblems(10, 40, 400),
    fc.integer({ min: 80, max: 300 }),
    fc.integer({ min: 0, max: 60 }),
    fc.boolean(),
  )
  .filter(([problem]) => problem.size > 1)
  .map(([problem, endurance, turnaround, instantVisits]): RoutingProblem => ({
    ...problem,
    latency: problem.latency.map((limit) => limit + 10),
    depot: { vertex: problem.size >> 1, endurance, turnaround },
    instantVisits,
  }));
