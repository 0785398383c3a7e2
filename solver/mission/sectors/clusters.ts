import { distance, type Vec3 } from '../../geometry/vector.ts';

/** Groups of positions that one drone must serve, because a chain of steps shorter than `apartM` joins them. */
export function clustersOf(positions: readonly Vec3[], apartM: number): number[][] {
  const unplaced = new Set(positions.keys());
  const clusters: number[][] = [];
  for (const first of unplaced) {
    const cluster = [first];
    unplaced.delete(first);
    for (const member of cluster) {
      for (const other of unplaced) {
        if (distance(positions[member], positions[other]) >= apartM) continue;
        unplaced.delete(other);
        cluster.push(other);
      }
    }
    clusters.push(cluster);
  }
  return clusters;
}
