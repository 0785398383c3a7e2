import { grow, sizeOf } from '../geometry/bounds.ts';
import type { Bounds, Vec3 } from '../geometry/vector.ts';
import type { Pacer } from '../parallel/pacer.ts';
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
const POINTS_PER_PAUSE = 1000;

export async function findReachableVoxels(
  airspace: Airspace,
  subjectBounds: Bounds,
  pace?: Pacer,
): Promise<ReachableVoxels> {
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
  const positionOf = (point: number): Vec3 => [
    area.min[0] + spacing * step(point, 0),
    area.min[1] + spacing * step(point, 1),
    area.min[2] + spacing * step(point, 2),
  ];

  const reached = sharedArray(Uint8Array, strides[2] * counts[2]);
  const frontier = [...reached.keys()].filter((point) => isAbove(sky, sky.lowest, ...positionOf(point)));
  for (const point of frontier) reached[point] = 1;
  for (const [done, point] of frontier.entries()) {
    if (done % POINTS_PER_PAUSE === 0) await pace?.(done / reached.length);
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

function isReached(
  { origin, spacing, counts, reached }: ReachableVoxels,
  x: number,
  y: number,
  z: number,
): boolean {
  const east = (x - origin[0]) / spacing + 0.5;
  const north = (y - origin[1]) / spacing + 0.5;
  const up = (z - origin[2]) / spacing + 0.5;
  const isOnLattice =
    east >= 0 && east < counts[0] && north >= 0 && north < counts[1] && up >= 0 && up < counts[2];
  return isOnLattice && reached[((up | 0) * counts[1] + (north | 0)) * counts[0] + (east | 0)] === 1;
}

/** Exact under open sky, and to the nearest lattice point under overhangs. */
export function isAccessible({ sky, voxels }: Access, x: number, y: number, z: number): boolean {
  if (isAbove(sky, sky.lowest, x, y, z)) return true;
  return voxels !== undefined && isReached(voxels, x, y, z) && isAbove(sky, sky.lowestByRules, x, y, z);
}

/** An origin and a unit direction. */
export interface Ray {
  x: number;
  y: number;
  z: number;
  dx: number;
  dy: number;
  dz: number;
}

/** The first of the steps from 1 along a ray that ends where a camera can be brought; `steps` if none before that does. */
export function firstAccessibleStep(access: Access, ray: Ray, stepM: number, steps: number): number {
  const { x, y, z, dx, dy, dz } = ray;
  const { sky, voxels } = access;
  const { grid, lowest } = sky;
  const { columns, rows } = grid;
  const firstColumn = (x - grid.west) / grid.cellM;
  const firstRow = (y - grid.south) / grid.cellM;
  const columnsPerStep = (stepM * dx) / grid.cellM;
  const rowsPerStep = (stepM * dy) / grid.cellM;
  for (let step = 1; step < steps; step++) {
    // Most steps are under the model, which shows sooner than by the whole test.
    const column = firstColumn + step * columnsPerStep;
    const row = firstRow + step * rowsPerStep;
    if (!(column >= 0 && column < columns && row >= 0 && row < rows)) continue;
    const reach = step * stepM;
    const isUnder = z + reach * dz < lowest[(row | 0) * columns + (column | 0)];
    if (isUnder && !(voxels && isReached(voxels, x + reach * dx, y + reach * dy, z + reach * dz))) continue;
    if (isAccessible(access, x + reach * dx, y + reach * dy, z + reach * dz)) return step;
  }
  return steps;
}
