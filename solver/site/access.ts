import { grow, sizeOf } from '../geometry/bounds.ts';
import type { Bounds, Vec3 } from '../geometry/vector.ts';
import { sharedArray } from '../parallel/shared-memory.ts';
import type { Airspace } from './airspace.ts';
import { isAbove, type OpenSky } from './open-sky.ts';

/** The places without open sky that a drone can fly into from outside, on a lattice. Closed rooms are not among them. */
export interface ReachableVoxels {
  origin: Vec3;
  spacing: number;
  counts: Vec3;
  reached: Uint8Array;
}

/** Where a camera can be brought, as plain data that workers can read. */
export interface Access {
  sky: OpenSky;
  voxels: ReachableVoxels | undefined;
}

const MOST_POINTS = 400_000;
const POINTS_PER_CLEARANCE = 3;

export function findReachableVoxels(airspace: Airspace, subjectBounds: Bounds): ReachableVoxels {
  const { sky, limits } = airspace;
  const area = grow(subjectBounds, 2 * limits.clearance);
  const size = sizeOf(area);
  const spacing = Math.max(
    limits.clearance / POINTS_PER_CLEARANCE,
    Math.cbrt((size[0] * size[1] * size[2]) / MOST_POINTS),
  );
  const counts = size.map((extent) => Math.floor(extent / spacing) + 2) as Vec3;
  const strides = [1, counts[0], counts[0] * counts[1]];
  const step = (point: number, axis: number): number => Math.floor(point / strides[axis]) % counts[axis];
  const positionOf = (point: number): Vec3 =>
    area.min.map((low, axis) => low + spacing * step(point, axis)) as Vec3;

  const reached = sharedArray(Uint8Array, strides[2] * counts[2]);
  const frontier = [...reached.keys()].filter((point) => isAbove(sky, sky.lowest, ...positionOf(point)));
  for (const point of frontier) reached[point] = 1;
  for (const point of frontier) {
    for (let side = 0; side < 6; side++) {
      const axis = side >> 1;
      const direction = side % 2 === 0 ? 1 : -1;
      const next = point + direction * strides[axis];
      const isOnLattice = step(point, axis) + direction >= 0 && step(point, axis) + direction < counts[axis];
      if (!isOnLattice || reached[next] || !airspace.isClear(positionOf(point), positionOf(next))) continue;
      reached[next] = 1;
      frontier.push(next);
    }
  }
  return { origin: area.min, spacing, counts, reached };
}

/** Exact under open sky, and to the nearest lattice point under overhangs. */
export function isAccessible({ sky, voxels }: Access, x: number, y: number, z: number): boolean {
  if (isAbove(sky, sky.lowest, x, y, z)) return true;
  if (!voxels || !isAbove(sky, sky.lowestByRules, x, y, z)) return false;
  const { origin, spacing, counts, reached } = voxels;
  const east = Math.round((x - origin[0]) / spacing);
  const north = Math.round((y - origin[1]) / spacing);
  const up = Math.round((z - origin[2]) / spacing);
  const isOnLattice = east >= 0 && east < counts[0] && north >= 0 && north < counts[1];
  return isOnLattice && reached[(up * counts[1] + north) * counts[0] + east] === 1;
}
