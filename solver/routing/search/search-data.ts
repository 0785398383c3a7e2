import { NO_DEPOT, roundTripTime, targetsOf, type Graph } from '../graph.ts';
import { nearestNeighbours } from '../neighbours.ts';
import type { SearchParameters } from './parameters.ts';

/** What every searcher reads and none changes. */
export interface SearchData {
  graph: Graph;
  parameters: SearchParameters;
  /** The nearest vertices of each vertex, in rows of `neighbourCount`. */
  neighbours: Int32Array;
  neighbourCount: number;
  /** An estimate of the share of one robot that each vertex takes up. */
  demand: Float64Array;
  /** The longest trip from the depot to one vertex and back. No endurance or common period can be shorter. */
  longestRoundTrip: number;
  leastLimit: number;
}

function demandOf(graph: Graph, vertex: number, peerLimitRatio: number): number {
  const { size, time, inbound, limit, depot } = graph;
  let nearest = Infinity;
  let second = Infinity;
  for (let other = 0; other < size; other++) {
    if (other === vertex || other === depot || limit[other] > peerLimitRatio * limit[vertex]) continue;
    const leg = (time[vertex * size + other] + inbound[vertex * size + other]) / 2;
    second = Math.min(second, Math.max(nearest, leg));
    nearest = Math.min(nearest, leg);
  }
  return Math.min(1, (nearest + second) / 2 / limit[vertex]);
}

export function searchDataOf(graph: Graph, parameters: SearchParameters): SearchData {
  const { size, time, inbound, depot } = graph;
  const neighbourCount = Math.min(parameters.neighbourhood.size, size - 1);
  const neighbours = nearestNeighbours(
    size,
    neighbourCount,
    (a, b) => time[a * size + b] + inbound[a * size + b],
  );
  const targets = targetsOf(graph);
  const { peerLimitRatio } = parameters.neighbourhood;
  const guesses = graph.limit.map((_, vertex) =>
    vertex === depot ? 0 : demandOf(graph, vertex, peerLimitRatio),
  );
  // Coincident vertices would otherwise weigh nothing, and be left out for ever.
  const least = guesses.reduce((sum, guess) => sum + guess, 0) / targets.length / 20 || 1 / size;
  const demand = guesses.map((guess) => Math.max(guess, least));
  const longestRoundTrip =
    depot === NO_DEPOT
      ? 0
      : targets.reduce((most, vertex) => Math.max(most, roundTripTime(graph, vertex)), 0);
  const leastLimit = targets.reduce((least, vertex) => Math.min(least, graph.limit[vertex]), Infinity);
  return { graph, parameters, neighbours, neighbourCount, demand, longestRoundTrip, leastLimit };
}
