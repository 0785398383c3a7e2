import { latencies, longestSortie, periodOf } from '../../solver/routing/latency.ts';
import type { RoutingProblem, RoutingSolution } from '../../solver/routing/types.ts';

const TOLERANCE = 1 + 1e-9;

/** What is wrong with a solution, allowing latencies of up to `stretch` times their limits. */
export function faultsOf(problem: RoutingProblem, solution: RoutingSolution, stretch = 1): string[] {
  const { depot } = problem;
  const faults: string[] = [];
  for (const [vertex, latency] of latencies(problem, solution.walks).entries()) {
    if (!(latency <= stretch * problem.latency[vertex] * TOLERANCE + 1e-9))
      faults.push(`vertex ${vertex} waits ${latency}`);
  }
  for (const [robot, walk] of solution.walks.entries()) {
    if (walk.holds.length !== walk.stops.length || !walk.holds.every((hold) => hold >= 0)) {
      faults.push(`robot ${robot} has bad holds`);
    }
    if (problem.instantVisits && !(periodOf(problem, walk) > 0)) faults.push(`robot ${robot} has no period`);
    if (!depot) continue;
    if (longestSortie(problem, walk) > depot.endurance * TOLERANCE) faults.push(`robot ${robot} runs out`);
    if (walk.stops.some((vertex, index) => vertex === depot.vertex && walk.holds[index] < depot.turnaround)) {
      faults.push(`robot ${robot} skips a turnaround`);
    }
  }
  if (solution.robots !== solution.walks.length) faults.push('the count of robots is wrong');
  if (solution.stretch <= 1 && solution.lowerBound > solution.robots)
    faults.push('the lower bound is too high');
  return faults;
}

/** How far the longest period is over the shortest, as a share of it. */
export function periodSpread(problem: RoutingProblem, { walks }: RoutingSolution): number {
  const periods = walks.map((walk) => periodOf(problem, walk));
  const longest = Math.max(...periods);
  return longest === 0 ? 0 : longest / Math.min(...periods) - 1;
}
