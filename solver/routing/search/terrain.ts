import { NO_DEPOT, soloPeriod, targetsOf, type Graph } from '../graph.ts';
import { nearestNeighbours } from '../neighbours.ts';

const MOST_NEIGHBOURS = 32;
/** A vertex shares visits with those whose limit is at most this many times its own. */
const PEER_RATIO = 2;

/** What every searcher reads and none changes. */
export interface Terrain {
  graph: Graph;
  /** The nearest vertices of each vertex, in rows of `neighbourCount`. */
  neighbours: Int32Array;
  neighbourCount: number;
  /** A guess at the share of one robot that each vertex takes up. */
  burden: Float64Array;
  /** The longest period that any vertex needs to itself. No endurance or common period can be shorter. */
  longestSolo: number;
  leastLimit: number;
}

function burdenOf(graph: Graph, vertex: number): number {
  const { size, time, inbound, limit, depot } = graph;
  let nearest = Infinity;
  let second = Infinity;
  for (let other = 0; other < size; other++) {
    if (other === vertex || other === depot || limit[other] > PEER_RATIO * limit[vertex]) continue;
    const leg = (time[vertex * size + other] + inbound[vertex * size + other]) / 2;
    second = Math.min(second, Math.max(nearest, leg));
    nearest = Math.min(nearest, leg);
  }
  return Math.min(1, (nearest + second) / 2 / limit[vertex]);
}

export function terrainOf(graph: Graph): Terrain {
  const { size, time, inbound, depot } = graph;
  const neighbourCount = Math.min(MOST_NEIGHBOURS, size - 1);
  const neighbours = nearestNeighbours(
    size,
    neighbourCount,
    (a, b) => time[a * size + b] + inbound[a * size + b],
  );
  const targets = targetsOf(graph);
  const guesses = graph.limit.map((_, vertex) => (vertex === depot ? 0 : burdenOf(graph, vertex)));
  // Coincident vertices would otherwise weigh nothing, and be left out for ever.
  const least = guesses.reduce((sum, guess) => sum + guess, 0) / targets.length / 20 || 1 / size;
  const burden = guesses.map((guess) => Math.max(guess, least));
  const longestSolo =
    depot === NO_DEPOT ? 0 : targets.reduce((most, vertex) => Math.max(most, soloPeriod(graph, vertex)), 0);
  const leastLimit = targets.reduce((least, vertex) => Math.min(least, graph.limit[vertex]), Infinity);
  return { graph, neighbours, neighbourCount, burden, longestSolo, leastLimit };
}
