// PeriodicFeasibility, from the section "Greedy Algorithm" of Asghar, Smith and Sundaram. No departures.
import { ROUNDING, type Graph } from '../graph.ts';

/** Whether one robot that repeats `stops` for ever meets the limit of every vertex among them. */
export function periodicFeasibility({ size, time, limit }: Graph, stops: readonly number[]): boolean {
  const lastSeen = new Float64Array(size).fill(Infinity);
  let now = 0;
  for (let step = 0; step < 2 * stops.length; step++) {
    const vertex = stops[step % stops.length];
    if (now - lastSeen[vertex] > limit[vertex] * ROUNDING) return false;
    lastSeen[vertex] = now;
    now += time[vertex * size + stops[(step + 1) % stops.length]];
  }
  return true;
}
