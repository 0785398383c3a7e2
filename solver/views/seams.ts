// Viewpoints that are nearer to each other than two drones may fly must go to the same drone. A dense set becomes one
// such cluster, which no fleet can share, unless seams are left in it.
import type { Vec3 } from '../geometry/vector.ts';
import type { Selection } from './selection.ts';

/** Whether a viewpoint at `position` would make a cluster too large, in a set that is to have `count`. */
export function closesSeam(selection: Selection, position: Vec3, count: number | undefined): boolean {
  const { fromCount, widthM, mostInCluster } = selection.parameters.seams;
  if (count === undefined || count < fromCount) return false;
  const cluster = new Set([position]);
  for (const member of cluster) {
    for (const near of selection.placed.within(member, widthM)) cluster.add(near.position);
    if (cluster.size > mostInCluster) return true;
  }
  return false;
}
