import { stretchOf } from './latency.ts';
import type { RoutingProblem, RoutingSolution, Walk } from './types.ts';

/** A stretch this little over 1 is rounding in the sums of legs. */
const MET = 1 + 1e-10;

export function solutionOf(problem: RoutingProblem, walks: Walk[], lowerBound: number): RoutingSolution {
  const stretch = stretchOf(problem, walks);
  return {
    robots: walks.length,
    lowerBound,
    stretch: stretch <= MET ? Math.min(1, stretch) : stretch,
    walks,
  };
}
