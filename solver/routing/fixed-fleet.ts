import { cycleTime, stretched, targetsOf, type Graph, type PreparedProblem } from './graph.ts';
import { stretchOf } from './latency.ts';
import { withDepotVisits } from './sorties.ts';
import type { Walk } from './types.ts';
import { walksOf } from './walks.ts';

/** The search ends when the factors that work and fail are within this ratio. */
const PRECISION = 1.005;
const WIDEST_RANGE = 1024;

/** A fleet on one tour in no particular order: poor, but always within the endurance. */
function anyWalks(prepared: PreparedProblem, robots: number): Walk[] {
  const stops = withDepotVisits(prepared.graph, targetsOf(prepared.graph));
  return walksOf(prepared, [{ stops, robotCount: cycleTime(prepared.graph, stops) > 0 ? robots : 1 }]);
}

/**
 * Turns a way to find few robots into one for a fixed fleet, by halving the range of factors on the limits.
 * `solve` returns walks that meet the limits of the graph that it is given, if it finds any.
 */
export async function leastStretchBy(
  prepared: PreparedProblem,
  robots: number,
  solve: (graph: Graph) => Promise<Walk[] | undefined>,
  known = anyWalks(prepared, robots),
): Promise<Walk[]> {
  let best = known;
  let high = stretchOf(prepared.problem, best);
  let low = high / WIDEST_RANGE;
  while (high > low * PRECISION) {
    const factor = Math.sqrt(low * high);
    const walks = await solve(stretched(prepared.graph, factor));
    if (walks && walks.length <= robots) {
      best = walks;
      high = Math.min(factor, stretchOf(prepared.problem, walks));
    } else {
      low = factor;
    }
  }
  return best;
}
