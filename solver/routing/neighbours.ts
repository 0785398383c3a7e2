import type { Graph } from './graph.ts';

/**
 * The `count` nearest of each item, nearest first, in rows of `count`.
 * `count` must be less than `size`.
 */
export function nearestNeighbours(
  size: number,
  count: number,
  distance: (from: number, to: number) => number,
): Int32Array {
  const neighbours = new Int32Array(size * count);
  const distances = new Float64Array(count);
  for (let from = 0; from < size && count > 0; from++) {
    const row = from * count;
    distances.fill(Infinity);
    for (let to = 0; to < size; to++) {
      const value = distance(from, to);
      if (to === from || value >= distances[count - 1]) continue;
      let rank = count - 1;
      for (; rank > 0 && distances[rank - 1] > value; rank--) {
        distances[rank] = distances[rank - 1];
        neighbours[row + rank] = neighbours[row + rank - 1];
      }
      distances[rank] = value;
      neighbours[row + rank] = to;
    }
  }
  return neighbours;
}

/** For each vertex, up to `count` others with the shortest way there and back, nearest first. Never the depot. */
export function nearestTargets({ size, time, inbound, depot }: Graph, count: number): number[][] {
  const width = Math.min(count + 1, size - 1);
  const rows = nearestNeighbours(size, width, (a, b) => time[a * size + b] + inbound[a * size + b]);
  return Array.from({ length: size }, (_, vertex) =>
    [...rows.subarray(vertex * width, (vertex + 1) * width)]
      .filter((other) => other !== depot)
      .slice(0, count),
  );
}
