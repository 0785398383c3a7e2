// In any span as long as the longest of their limits, a set of vertices is wholly visited. Taken in order of first
// visit, they then lie on one path for each robot, each path no longer than the span. The shortest such paths are
// bounded by spanning forests with penalties on the vertices, as Held and Karp (1971) bound a tour.
import { spanningTree } from '../tour/spanning-tree.ts';
import type { LeastDistances } from './least-distances.ts';
import { SAFETY } from './rounding.ts';

/** Penalties seldom lift a forest by more than this, so they are not tried where more is needed. */
const MOST_LIFT = 1.25;
const MOST_ASCENTS = 40;

interface Relaxation {
  /** No paths through the vertices are shorter in total. */
  length: number;
  /** For each vertex, how many more edges and path ends than two it has. */
  surplus: Int32Array;
}

function relax(distances: LeastDistances, first: number, paths: number, penalty: Float64Array): Relaxation {
  const { count: stride, distance } = distances;
  const { parent, length } = spanningTree(
    penalty.length,
    (a, b) => distance[(a + first) * stride + b + first] + penalty[a] + penalty[b],
  );
  const items = Array.from(penalty.keys());
  const surplus = new Int32Array(penalty.length).fill(-2);
  let total = -2 * penalty.reduce((sum, value) => sum + value, 0);
  for (const item of items
    .slice(1)
    .sort((a, b) => length[b] - length[a])
    .slice(paths - 1)) {
    total += length[item];
    surplus[item]++;
    surplus[parent[item]]++;
  }
  // Each path has two ends, and they are cheapest together at one vertex.
  for (const item of items.sort((a, b) => penalty[a] - penalty[b]).slice(0, paths)) {
    total += 2 * penalty[item];
    surplus[item] += 2;
  }
  return { length: total, surplus };
}

/** Whether it can be shown that so many robots cannot serve the first `count` vertices. */
export function pathsCannotCover(distances: LeastDistances, count: number, robots: number): boolean {
  const first = distances.hasDepot ? 1 : 0;
  if (robots >= count - first) return false;
  const available = (robots * distances.limit[count - 1]) / SAFETY;
  const penalty = new Float64Array(count - first);
  for (let ascent = 0; ascent < MOST_ASCENTS; ascent++) {
    const { length, surplus } = relax(distances, first, robots, penalty);
    if (length > available) return true;
    const slope = surplus.reduce((sum, value) => sum + value * value, 0);
    if (slope === 0 || length * MOST_LIFT < available) return false;
    const step = ((1.02 * available - length) / slope) * (1 - ascent / MOST_ASCENTS);
    for (const [item, value] of surplus.entries()) penalty[item] += step * value;
  }
  return false;
}
