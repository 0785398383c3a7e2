// Minimum cycle cover by deleting long edges, doubling spanning trees and cutting the tours.
//
// Under symmetric, metric travel it uses at most 24/5 times the fewest cycles; docs/algorithms.md has the
// argument. Under other travel every cycle is still within the bound, but there is no guarantee on their number.
import type { Random } from '../../random.ts';
import { cycleTime, ROUNDING, type Graph } from '../graph.ts';
import { improvedTour, meanDistance } from '../tour/short-tour.ts';
import { preorders, spanningTree } from '../tour/spanning-tree.ts';

export const CYCLE_COVER_FACTOR = 24 / 5;
/** The guarantee holds from any starting point on a tour; trying several often saves a cycle. */
const MOST_STARTS = 32;

/** Follows a tour, closing a cycle whenever one more vertex would take it over `longest`. */
function cut({ size, time }: Graph, tour: readonly number[], start: number, longest: number): number[][] {
  const cycles: number[][] = [];
  let cycle: number[] = [];
  let length = 0;
  for (let step = 0; step < tour.length; step++) {
    const vertex = tour[(start + step) % tour.length];
    if (cycle.length > 0) length += time[cycle[cycle.length - 1] * size + vertex];
    if (cycle.length === 0 || length + time[vertex * size + cycle[0]] > longest * ROUNDING) {
      cycle = [];
      cycles.push(cycle);
      length = 0;
    }
    cycle.push(vertex);
  }
  return cycles;
}

function fewestCuts(graph: Graph, tour: number[], longest: number): number[][] {
  if (cycleTime(graph, tour) <= longest * ROUNDING) return [tour];
  const starts = Math.min(MOST_STARTS, tour.length);
  return Array.from({ length: starts }, (_, index) =>
    cut(graph, tour, Math.floor((index * tour.length) / starts), longest),
  ).reduce((best, cycles) => (cycles.length < best.length ? cycles : best));
}

/** Cycles of at most `longest` that between them hold each of `vertices` once. */
export function cycleCover(
  graph: Graph,
  vertices: readonly number[],
  longest: number,
  random: Random,
): number[][] {
  const tree = spanningTree(vertices.length, meanDistance(graph, vertices));
  return preorders(tree, longest / 5).flatMap((component) => {
    const tour = improvedTour(
      graph,
      component.map((item) => vertices[item]),
      random,
    );
    return fewestCuts(graph, tour, longest);
  });
}
