import { cycleTime, NO_DEPOT, ROUNDING, type Graph } from './graph.ts';

/** The vertices that one sortie visits, in order, without the depot. */
export type Sortie = number[];

/** The time from leaving the depot to arriving there again. */
export function sortieTime(graph: Graph, sortie: Sortie): number {
  return cycleTime(graph, [graph.depot, ...sortie]) - graph.turnaround;
}

/** The time from leaving the depot to each visit of a sortie. */
export function timesSinceLaunch({ size, time, depot }: Graph, sortie: Sortie): number[] {
  let seconds = 0;
  return sortie.map((vertex, place) => (seconds += time[(sortie[place - 1] ?? depot) * size + vertex]));
}

/** The sorties of a cyclic list of stops that includes the depot. */
export function sortiesOf(stops: readonly number[], depot: number): Sortie[] {
  const first = stops.indexOf(depot);
  const sorties: Sortie[] = [];
  for (const vertex of [...stops.slice(first), ...stops.slice(0, first)]) {
    if (vertex === depot) sorties.push([]);
    else sorties[sorties.length - 1].push(vertex);
  }
  return sorties.filter((sortie) => sortie.length > 0);
}

/** Drops each stop that repeats the one before it, round the cycle. */
export function withoutRepeats(stops: readonly number[]): number[] {
  const kept = stops.filter((vertex, index) => vertex !== stops.at(index - 1));
  return kept.length > 0 ? kept : stops.slice(0, 1);
}

/**
 * Cuts a sequence of targets into sorties within the endurance, at the least total time plus `launchCost` for
 * each, and returns it with the depot before each. This is the split of J. E. Beasley's route-first,
 * cluster-second method.
 */
export function withDepotVisits(graph: Graph, stops: readonly number[], launchCost = 0): number[] {
  const { size, time, depot, limit } = graph;
  if (depot === NO_DEPOT) return [...stops];
  const least = new Float64Array(stops.length + 1).fill(Infinity);
  const sortieStart = new Int32Array(stops.length + 1);
  least[0] = 0;
  for (let first = 0; first < stops.length; first++) {
    let aloft = time[depot * size + stops[first]];
    for (let last = first; last < stops.length && aloft <= limit[depot] * ROUNDING; last++) {
      const sortie = aloft + time[stops[last] * size + depot];
      const total = least[first] + sortie + launchCost;
      if (sortie <= limit[depot] * ROUNDING && total < least[last + 1]) {
        least[last + 1] = total;
        sortieStart[last + 1] = first;
      }
      if (last + 1 < stops.length) aloft += time[stops[last] * size + stops[last + 1]];
    }
  }
  const sorties: number[][] = [];
  for (let end = stops.length; end > 0; end = sortieStart[end]) {
    sorties.push([depot, ...stops.slice(sortieStart[end], end)]);
  }
  return sorties.reverse().flat();
}
