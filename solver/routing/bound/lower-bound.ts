import type { Graph } from '../graph.ts';
import { leastDistancesOf, type LeastDistances } from './least-distances.ts';
import { moatBound } from './moats.ts';
import { pathsCannotCover } from './path-cover.ts';

/** The bounds take quadratic time and memory. Those of a subset hold for the whole. */
const MOST_VERTICES = 1200;
/** Each subset tried is this much smaller than the one before. */
const SHRINK = 0.75;
const BIASES = [0.5, 1, 2];
/** Keeps rounding from lifting a bound that is exactly whole. */
const SAFETY = 1 - 1e-7;

/** A lone robot must get from each vertex to every other and back within the limit of the first. */
function needsTwo({ count, distance, limit, hasDepot }: LeastDistances): boolean {
  for (let vertex = hasDepot ? 1 : 0; vertex < count; vertex++) {
    for (let other = 0; other < count; other++) {
      if (2 * distance[vertex * count + other] * SAFETY > limit[vertex]) return true;
    }
  }
  return false;
}

/** No fewer robots can meet every limit, even if they share vertices, hold or park. */
export function lowerBound(graph: Graph): number {
  const distances = leastDistancesOf(graph, MOST_VERTICES);
  const first = distances.hasDepot ? 1 : 0;
  let bound = needsTwo(distances) ? 2 : 1;
  // Slow vertices crowd the moats of urgent ones, so leaving them out can raise the bound.
  for (let targets = distances.count - first; targets > 0; targets = Math.floor(targets * SHRINK)) {
    for (const bias of BIASES) {
      bound = Math.max(bound, Math.ceil(moatBound(distances, targets + first, bias) * SAFETY));
    }
    while (pathsCannotCover(distances, targets + first, bound, SAFETY)) bound++;
  }
  return bound;
}
