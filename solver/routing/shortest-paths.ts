import { sharedArray } from '../parallel/shared-memory.ts';

/** A detour must save this share of a leg to count, so that rounding noise adds no stops. */
const LEAST_SAVING = 1e-12;

export interface ShortestPaths {
  time: Float64Array;
  /** The vertex after `a` on the quickest way to `b` is `next[a * size + b]`. */
  next: Int32Array;
}

/** Floyd and Warshall's algorithm. No path passes through `avoided`. */
export function shortestPaths(travel: Float64Array, size: number, avoided = -1): ShortestPaths {
  const time = sharedArray(Float64Array, size * size);
  time.set(travel);
  const next = new Int32Array(size * size);
  for (let from = 0; from < size; from++) {
    time[from * size + from] = 0;
    for (let to = 0; to < size; to++) next[from * size + to] = to;
  }
  for (let via = 0; via < size; via++) {
    if (via === avoided) continue;
    for (let from = 0; from < size; from++) {
      const row = from * size;
      const toVia = time[row + via];
      for (let to = 0; to < size; to++) {
        const detour = toVia + time[via * size + to];
        if (detour >= time[row + to] * (1 - LEAST_SAVING)) continue;
        time[row + to] = detour;
        next[row + to] = next[row + via];
      }
    }
  }
  return { time, next };
}

/** The vertices passed between `from` and `to`, without either. */
export function verticesBetween(next: Int32Array, size: number, from: number, to: number): number[] {
  const passed: number[] = [];
  for (let at = next[from * size + to]; at !== to; at = next[at * size + to]) passed.push(at);
  return passed;
}
