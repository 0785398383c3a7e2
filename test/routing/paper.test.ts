import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../solver/random.ts';
import { cycleTime, prepareProblem, targetsOf, type Graph } from '../../solver/routing/graph.ts';
import { problemOfInstance } from '../../solver/routing/instance.ts';
import { stretchOf } from '../../solver/routing/latency.ts';
import { CYCLE_COVER_FACTOR, cycleCover } from '../../solver/routing/paper/cycle-cover.ts';
import { latencyClasses } from '../../solver/routing/paper/latency-classes.ts';
import { LatencyWalks } from '../../solver/routing/paper/latency-walks.ts';
import { oneRobotWalk } from '../../solver/routing/paper/one-robot-walk.ts';
import { periodicFeasibility } from '../../solver/routing/paper/periodic-feasibility.ts';
import { solveRouting } from '../../solver/routing/solve.ts';
import { shortTour } from '../../solver/routing/tour/short-tour.ts';
import { robotsOf, walksOf } from '../../solver/routing/walks.ts';
import { figure1, lineProblem, missionLike, scattered } from './problems.ts';

/** The shortest cycle through each subset of vertices, by Held and Karp's recurrence. */
function shortestCycles({ size, time }: Graph): Float64Array {
  const path = new Float64Array(size << size).fill(Infinity);
  const cycles = new Float64Array(1 << size).fill(Infinity);
  for (let set = 1; set < 1 << size; set++) {
    const first = 31 - Math.clz32(set & -set);
    if (set === 1 << first) path[set * size + first] = 0;
    for (let end = 0; end < size; end++) {
      cycles[set] = Math.min(cycles[set], path[set * size + end] + time[end * size + first]);
      for (let next = first + 1; next < size; next++) {
        const longer = (set | (1 << next)) * size + next;
        if (!(set & (1 << next)))
          path[longer] = Math.min(path[longer], path[set * size + end] + time[end * size + next]);
      }
    }
  }
  return cycles;
}

function fewestCycles(graph: Graph, longest: number): number {
  const cycles = shortestCycles(graph);
  const fewest = [0];
  for (let set = 1; set < cycles.length; set++) {
    fewest[set] = Infinity;
    for (let part = set; part > 0; part = (part - 1) & set) {
      if (cycles[part] <= longest) fewest[set] = Math.min(fewest[set], fewest[set ^ part] + 1);
    }
  }
  return fewest[cycles.length - 1];
}

describe('periodicFeasibility', () => {
  const { graph } = prepareProblem(figure1);

  it('accepts the walk of figure 1 and rejects its tour', () => {
    expect(periodicFeasibility(graph, [0, 1, 0, 2])).toBe(true);
    expect(periodicFeasibility(graph, [0, 1, 2])).toBe(false);
  });

  it('asks nothing of vertices off the walk', () => {
    expect(periodicFeasibility(graph, [1, 2])).toBe(true);
  });
});

describe('latencyClasses', () => {
  it('puts a limit of exactly twice the least in the next class, and keeps empty ones', () => {
    const { graph } = prepareProblem(lineProblem([0, 1, 2, 3], [16, 2, 3.9, 4]));
    expect(latencyClasses(graph, targetsOf(graph))).toEqual([[1, 2], [3], [], [0]]);
  });
});

describe('shortTour', () => {
  it.each([1, 2, 3, 4, 5])('is optimal on 11 points, seed %i', (seed) => {
    const { graph } = prepareProblem(scattered(11, seed, 1, 1));
    const tour = shortTour(graph, targetsOf(graph), seededRandom(seed));
    expect(tour.toSorted((a, b) => a - b)).toEqual(targetsOf(graph));
    expect(cycleTime(graph, tour)).toBeCloseTo(shortestCycles(graph)[2 ** 11 - 1], 9);
  });
});

describe('cycleCover', () => {
  it('covers with cycles within the bound, at most 24/5 times as many as the optimum', () => {
    const points = fc.array(fc.tuple(fc.nat(30), fc.nat(30)), { minLength: 1, maxLength: 8, size: 'max' });
    fc.assert(
      fc.property(points, fc.integer({ min: 1, max: 120 }), (places, longest) => {
        const { graph } = prepareProblem(problemOfInstance({ points: places, latency: places.map(() => 1) }));
        const cycles = cycleCover(graph, targetsOf(graph), longest, seededRandom(1));
        expect(cycles.flat().sort((a, b) => a - b)).toEqual(targetsOf(graph));
        expect(Math.max(...cycles.map((cycle) => cycleTime(graph, cycle)))).toBeLessThanOrEqual(
          longest + 1e-6,
        );
        expect(cycles.length).toBeLessThanOrEqual(CYCLE_COVER_FACTOR * fewestCycles(graph, longest));
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('Algorithm 1', () => {
  it('takes the cycle cover for far clusters and the tour for an even ring', async () => {
    const options = { algorithm: 'approximation', seed: 1 } as const;
    expect(
      (await solveRouting(lineProblem([0, 1, 2, 500, 501, 502], [5, 5, 5, 5, 5, 5]), options)).robots,
    ).toBe(2);
    const points = Array.from({ length: 24 }, (_, step) => [
      Math.cos((step * Math.PI) / 12),
      Math.sin((step * Math.PI) / 12),
    ]);
    const { walks } = await solveRouting(
      problemOfInstance({ points, latency: points.map(() => 1.05) }),
      options,
    );
    expect(walks.map((walk) => walk.stops.length)).toEqual([24, 24, 24, 24, 24, 24]);
  });
});

describe('Algorithm 2', () => {
  it('sees each class half as often as the one before, with one robot', () => {
    const { graph } = prepareProblem(lineProblem([0, 1, 2, 3, 4, 5], [10, 15, 20, 30, 40, 70]));
    const stops = oneRobotWalk(graph, targetsOf(graph), seededRandom(1));
    expect(targetsOf(graph).map((vertex) => stops.filter((stop) => stop === vertex).length)).toEqual([
      4, 4, 2, 2, 1, 1,
    ]);
  });

  it('is within 5 times the number of classes of what a search achieves with one robot', async () => {
    const problem = scattered(20, 1, 100, 1500);
    const options = { seed: 1, robots: 1, effort: 0.2 };
    const searched = await solveRouting(problem, { ...options, algorithm: 'best' });
    const { stretch } = await solveRouting(problem, { ...options, algorithm: 'latency-walks' });
    expect(stretch).toBeLessThan(5 * 4 * searched.stretch);
  });

  it('uses every robot', () => {
    const algorithm = new LatencyWalks(prepareProblem(missionLike(30, 1, 100, 1500)).graph, 1);
    for (let robots = 1; robots <= 11; robots++) expect(robotsOf(algorithm.cycles(robots))).toBe(robots);
  });

  it.each([1, 2, 4])('finds the smallest fleet that stretches the limits by at most %i', (allowed) => {
    const prepared = prepareProblem(scattered(40, 2, 40, 600));
    const algorithm = new LatencyWalks(prepared.graph, 1);
    const suffices = (robots: number): boolean =>
      stretchOf(prepared.problem, walksOf(prepared, algorithm.cycles(robots))) <= allowed;
    const robots = robotsOf(
      algorithm.smallestFleet((cycles) => stretchOf(prepared.problem, walksOf(prepared, cycles)) <= allowed),
    );
    expect(Array.from({ length: robots }, (_, fewer) => suffices(fewer + 1)).indexOf(true)).toBe(robots - 1);
  });
});

describe('Algorithm 3', () => {
  it('needs fewer robots than the simple greedy, by collecting vertices on the way', async () => {
    const problem = scattered(24, 3, 120, 1200);
    const simple = await solveRouting(problem, { algorithm: 'greedy', seed: 1 });
    expect((await solveRouting(problem, { algorithm: 'orienteering', seed: 1 })).robots).toBeLessThan(
      simple.robots,
    );
  });
});
