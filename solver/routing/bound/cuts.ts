// The constraints that every plan's use of time meets. docs/algorithms.md proves them.
import type { LeastDistances } from './least-distances.ts';

/** The mean number of robots that are flying between `a` and `b`, or holding at `a` if the two are the same. */
export interface Activity {
  a: number;
  b: number;
}

/** A set of vertices round a root. Robots must either be inside it or cross its edge, to keep the root's limit. */
export interface Cut {
  least: 1;
  root: number;
  members: number[];
  isMember: Uint8Array;
}

/** All time away from the depot is part of a sortie, and no sortie is longer than the depot's limit. */
export const ENDURANCE = { least: 0 } as const;

export type Constraint = Cut | typeof ENDURANCE;

export function cutOf({ count }: LeastDistances, root: number, members: number[]): Cut {
  const isMember = new Uint8Array(count);
  for (const vertex of members) isMember[vertex] = 1;
  return { least: 1, root, members, isMember };
}

/** How much of a gap of `root` can remain when a robot that was there leaves a cut at `vertex`. */
export function timeBeyond({ count, distance, limit }: LeastDistances, root: number, vertex: number): number {
  return Math.max(0, limit[root] / 2 - distance[root * count + vertex]);
}

export function coefficient(distances: LeastDistances, constraint: Constraint, { a, b }: Activity): number {
  const { count, distance, limit } = distances;
  if (constraint.least === 0) return (a === 0 || b === 0 ? limit[0] / 2 / distance[a * count + b] : 0) - 1;
  const { root, isMember } = constraint;
  if (isMember[a] === isMember[b]) return isMember[a];
  return timeBeyond(distances, root, isMember[a] ? a : b) / distance[a * count + b];
}
