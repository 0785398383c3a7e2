import { byUrgency, type Graph } from '../graph.ts';

/**
 * The paper's partition: class `i`, from 0, holds the vertices whose limit is at least 2^i times the least
 * and under twice that. Classes may be empty.
 */
export function latencyClasses(graph: Graph, vertices: readonly number[]): number[][] {
  const classes: number[][] = [];
  let ceiling = 0;
  for (const vertex of byUrgency(graph, vertices)) {
    while (graph.limit[vertex] >= ceiling) {
      ceiling = 2 * (ceiling || graph.limit[vertex]);
      classes.push([]);
    }
    classes[classes.length - 1].push(vertex);
  }
  return classes;
}
