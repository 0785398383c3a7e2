import { byUrgency, NO_DEPOT, type Graph } from '../graph.ts';

/** Symmetric distances that no robot can beat, among the depot (if any, first) and the most urgent vertices. */
export interface LeastDistances {
  count: number;
  distance: Float64Array;
  /** In rising order, but for the depot's. */
  limit: Float64Array;
  hasDepot: boolean;
}

/** For each pair of `vertices`, a time that no path between them beats. */
function leastTimes(graph: Graph, vertices: readonly number[]): Float64Array {
  const { size, time, inbound, depot, metric } = graph;
  const shortestLeg = (legs: Float64Array, vertex: number): number => {
    let least = Infinity;
    for (let other = 0; other < size; other++)
      if (other !== vertex) least = Math.min(least, legs[vertex * size + other]);
    return least;
  };
  // Any detour starts with a leg out and ends with a leg in. In a metric graph only the depot can offer one.
  const detourLeg = (legs: Float64Array, vertex: number): number => {
    if (!metric) return shortestLeg(legs, vertex);
    return depot === NO_DEPOT ? Infinity : legs[vertex * size + depot];
  };
  const out = vertices.map((vertex) => detourLeg(time, vertex));
  const back = vertices.map((vertex) => detourLeg(inbound, vertex));
  const count = vertices.length;
  const least = new Float64Array(count * count);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      least[a * count + b] = Math.min(time[vertices[a] * size + vertices[b]], out[a] + back[b]);
    }
  }
  return least;
}

/**
 * Adding `shift[a] - shift[b]` to each leg a-b moves every visit to a vertex by the same time, so it changes no
 * latency. This evens out the two ways of a leg, as far as it can without making any negative.
 */
function evenOut(times: Float64Array, count: number, shift: readonly number[]): void {
  let share = 1;
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      if (shift[b] > shift[a]) share = Math.min(share, times[a * count + b] / (shift[b] - shift[a]));
    }
  }
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      times[a * count + b] = Math.max(0, times[a * count + b] + share * (shift[a] - shift[b]));
    }
  }
}

export function leastDistancesOf(graph: Graph, mostVertices: number): LeastDistances {
  const hasDepot = graph.depot !== NO_DEPOT;
  const vertices = [...(hasDepot ? [graph.depot] : []), ...byUrgency(graph).slice(0, mostVertices)];
  const count = vertices.length;
  const distance = leastTimes(graph, vertices);
  if (graph.time !== graph.inbound) {
    evenOut(
      distance,
      count,
      vertices.map((vertex) => (vertex === graph.depot ? graph.turnaround / 2 : 0)),
    );
    const uphill = vertices.map((_, a) => {
      let sum = 0;
      for (let b = 0; b < count; b++) sum += distance[b * count + a] - distance[a * count + b];
      return sum / (2 * count);
    });
    evenOut(distance, count, uphill);
    for (let a = 0; a < count; a++) {
      for (let b = 0; b < a; b++) {
        const shorter = Math.min(distance[a * count + b], distance[b * count + a]);
        distance[a * count + b] = distance[b * count + a] = shorter;
      }
    }
  }
  return { count, distance, limit: Float64Array.from(vertices, (vertex) => graph.limit[vertex]), hasDepot };
}

/** A vertex with less demand than this is too near another, or too slow, for accurate arithmetic. */
const LEAST_DEMAND = 1e-5;

/**
 * The depot, and up to `mostVertices` others that have `share` of all demand. A vertex's demand is the distance to
 * its nearest that is more urgent, over its limit. No two of the result are at distance 0.
 */
export function mostDemanding(all: LeastDistances, mostVertices: number, share: number): LeastDistances {
  const { count, distance, limit, hasDepot } = all;
  const demands: { vertex: number; demand: number }[] = [];
  for (let vertex = hasDepot ? 1 : 0; vertex < count; vertex++) {
    let demand = 1 / 2;
    for (let other = 0; other < vertex; other++) {
      demand = Math.min(demand, distance[vertex * count + other] / limit[vertex]);
    }
    if (demand >= LEAST_DEMAND) demands.push({ vertex, demand });
  }
  demands.sort((a, b) => b.demand - a.demand);
  // The first has nothing more urgent to be measured against, so it would swamp the sum.
  let wanted = share * demands.slice(1).reduce((sum, { demand }) => sum + demand, 0);
  const kept = hasDepot ? [0] : [];
  for (const [rank, { vertex, demand }] of demands.slice(0, mostVertices).entries()) {
    kept.push(vertex);
    if (rank > 0) wanted -= demand;
    if (wanted < 0) break;
  }
  kept.sort((a, b) => a - b);
  return {
    count: kept.length,
    distance: Float64Array.from(kept.flatMap((a) => kept.map((b) => distance[a * count + b]))),
    limit: Float64Array.from(kept, (vertex) => limit[vertex]),
    hasDepot,
  };
}
