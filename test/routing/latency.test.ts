import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { latencies, longestSortie, periodOf, stretchOf } from '../../solver/routing/latency.ts';
import type { RoutingProblem, Walk } from '../../solver/routing/types.ts';
import { figure1, figure2, lineProblem, pinwheel } from './problems.ts';

function walk(stops: number[], offset = 0, holds = stops.map(() => 0)): Walk {
  return { stops, holds, offset };
}

/** Latencies found by moving the robots one half tick at a time. */
function simulated(problem: RoutingProblem, walks: Walk[], halfTicks: number): number[] {
  const places = walks.map(({ stops, holds }) =>
    stops.flatMap((vertex, index) => {
      const leg = problem.travel[vertex * problem.size + stops[(index + 1) % stops.length]];
      return [...Array<number>(2 * holds[index] + 1).fill(vertex), ...Array<number>(2 * leg - 1).fill(-1)];
    }),
  );
  return Array.from(problem.latency, (_, vertex) => {
    let [longest, last] = [0, NaN];
    for (let tick = 0; tick < halfTicks; tick++) {
      if (!places.some((own, robot) => own[(tick + 2 * walks[robot].offset) % own.length] === vertex))
        continue;
      if (tick - last > 1) longest = Math.max(longest, (tick - last) / 2);
      last = tick;
    }
    return Number.isNaN(last) ? Infinity : longest;
  });
}

describe('the figures of the paper', () => {
  const abac = [0, 1, 0, 2];

  it('gives 2, 4 and 4 for the walk a, b, a, c', () => {
    expect([...latencies(figure1, [walk(abac)])]).toEqual([2, 4, 4]);
  });

  it('gains nothing at a from a second robot half a period behind', () => {
    expect([...latencies(figure1, [walk(abac), walk(abac, 2)])]).toEqual([2, 2, 2]);
  });

  it('gives 1, 3 and 3 with the second robot one unit behind', () => {
    expect([...latencies(figure1, [walk(abac), walk(abac, 3)])]).toEqual([1, 3, 3]);
  });

  const sharing = [walk([0, 1], 0, [1, 1]), walk([1, 2]), walk([2, 3, 2], 0, [0, 1, 1])];

  it('meets the limits of figure 2 with three robots that hold and share', () => {
    expect(stretchOf(figure2, sharing)).toBe(1);
  });

  it('lets b and c wait 5 once the middle robot is a little faster', () => {
    const faster = lineProblem([0, 2, 4.99, 6.99], [5, 3, 3, 5]);
    expect([...latencies(faster, sharing)].map(Math.round)).toEqual([5, 5, 5, 5]);
  });
});

describe('latencies', () => {
  const line = lineProblem([0, 3, 10], [9, 9, 9]);

  it('are zero under a parked robot and infinite with none', () => {
    expect([...latencies(line, [walk([1])])]).toEqual([Infinity, 0, Infinity]);
  });

  it('run from departure, or from arrival for photos', () => {
    const walks = [walk([0, 1], 0, [4, 0]), walk([2], 0, [7])];
    expect([...latencies(line, walks)]).toEqual([6, 10, 0]);
    expect([...latencies({ ...line, instantVisits: true }, walks)]).toEqual([10, 10, 7]);
  });

  it('match a simulation, whatever the holds, offsets and periods', () => {
    const walks = fc
      .tuple(
        fc.shuffledSubarray([0, 1, 2, 3], { minLength: 2 }),
        fc.array(fc.nat(1), { minLength: 4 }),
        fc.nat(7),
      )
      .map(([stops, holds, offset]) => walk(stops, offset, holds.slice(0, stops.length)));
    const problem = pinwheel([9, 9, 9, 9]);
    fc.assert(
      fc.property(fc.array(walks, { minLength: 1, maxLength: 3 }), (fleet) => {
        expect([...latencies(problem, fleet)]).toEqual(simulated(problem, fleet, 1500));
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});

describe('sorties', () => {
  const problem = {
    ...lineProblem([0, 3, 10], [9, 9, 9]),
    depot: { vertex: 0, endurance: 30, turnaround: 5 },
  };

  it('count holds in the air and not at the depot', () => {
    const twoSorties = walk([1, 0, 2, 0], 0, [1, 5, 2, 50]);
    expect(longestSortie(problem, twoSorties)).toBe(22);
    expect(periodOf(problem, twoSorties)).toBe(84);
  });

  it('lengthen the gaps between them by how early the robot may be, but not a gap within one', () => {
    const early = { ...problem, instantVisits: true, depot: { ...problem.depot, earlyShare: 0.1 } };
    // Vertex 1 is visited 3 s and 17 s after each launch, and vertex 2 after 10 s.
    expect([...latencies(early, [walk([0, 1, 2, 1], 0, [5, 0, 0, 0])])]).toEqual([0, 14, 25 + 1]);
    expect([...latencies(early, [walk([1, 2, 1, 0], 0, [0, 0, 0, 50])])]).toEqual([0, 56 + 1.7, 70 + 1]);
    const inTurn = [0, 12.5].map((offset) => walk([0, 2], offset, [5, 0]));
    expect(latencies(early, inTurn)[2]).toBe(12.5 + 1);
  });

  it('never end for a walk that misses the depot', () => {
    expect(longestSortie(problem, walk([1, 2]))).toBe(Infinity);
  });
});
