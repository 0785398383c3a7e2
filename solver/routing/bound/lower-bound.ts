import type { Graph } from '../graph.ts';
import { flowBound } from './flow-bound.ts';
import { leastDistancesOf, mostDemanding, type LeastDistances } from './least-distances.ts';
import { moatBound } from './moats.ts';
import { pathsCannotCover } from './path-cover.ts';
import { SAFETY, wholeRobots } from './rounding.ts';

/** The bounds take quadratic time and memory. Those of a subset hold for the whole. */
export const MOST_BOUNDED_VERTICES = 1200;
/** Each subset tried is this much smaller than the one before. */
const SHRINK = 0.75;
const BIASES = [0.5, 1, 2];
/** The linear programme's work grows about with the cube of its vertices. */
const MOST_VERTICES_FOR_FLOWS = 130;
/** It takes the vertices with this share of all demand. The rest would add little but work. */
const DEMAND_FOR_FLOWS = 0.97;
/** It seldom beats the moats by more than this, so it is not tried where more is needed. */
const MOST_LIFT = 1.4;

/** A lone robot must get from each vertex to every other and back within the limit of the first. */
function needsTwo({ count, distance, limit, hasDepot }: LeastDistances): boolean {
  for (let vertex = hasDepot ? 1 : 0; vertex < count; vertex++) {
    for (let other = 0; other < count; other++) {
      if (2 * distance[vertex * count + other] * SAFETY > limit[vertex]) return true;
    }
  }
  return false;
}

/** Counts of the first vertices, from all down. Slow vertices crowd the moats of urgent ones, so fewer can prove more. */
function subsetSizes({ count, hasDepot }: LeastDistances): number[] {
  const first = hasDepot ? 1 : 0;
  const sizes: number[] = [];
  for (let targets = count - first; targets > 0; targets = Math.floor(targets * SHRINK))
    sizes.push(first + targets);
  return sizes;
}

function mostInMoats(distances: LeastDistances): number {
  const loads = subsetSizes(distances).flatMap((count) =>
    BIASES.map((bias) => moatBound(distances, count, bias)),
  );
  return Math.max(0, ...loads);
}

/**
 * No fewer robots can meet every limit, even if they share vertices, hold or park. `enough` is a fleet that is
 * known to meet them, at which the work stops.
 */
export function lowerBound(graph: Graph, enough = Infinity): number {
  if (enough <= 1) return 1;
  const distances = leastDistancesOf(graph, MOST_BOUNDED_VERTICES);
  let bound = Math.max(needsTwo(distances) ? 2 : 1, wholeRobots(mostInMoats(distances)));
  for (const count of subsetSizes(distances)) {
    while (bound < enough && pathsCannotCover(distances, count, bound)) bound++;
  }
  if (bound >= enough) return bound;
  const demanding = mostDemanding(distances, MOST_VERTICES_FOR_FLOWS, DEMAND_FOR_FLOWS);
  return MOST_LIFT * mostInMoats(demanding) > bound ? flowBound(demanding, bound, enough) : bound;
}
