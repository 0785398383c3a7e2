import type { Bounds, FileVec3 } from '../geometry/vector.ts';
import type { Model } from './types.ts';

export type Triangles = Pick<Model, 'positions' | 'indices'>;

/** Of the vertices that triangles use, in file coordinates or after a 4x4 row-major transform. */
export function boundsOf(triangles: Triangles): Bounds<FileVec3>;
export function boundsOf(triangles: Triangles, fileToLocal: readonly number[]): Bounds;
export function boundsOf({ positions, indices }: Triangles, matrix?: readonly number[]): Bounds<number[]> {
  const used = new Uint8Array(positions.length / 3);
  for (let at = 0; at < indices.length; at++) used[indices[at]] = 1;

  const bounds = { min: [0, 0, 0], max: [0, 0, 0] };
  for (let axis = 0; axis < 3; axis++) {
    const [byX, byY, byZ, shift] = matrix?.slice(4 * axis) ?? [0, 1, 2, 3].map((at) => Number(at === axis));
    let least = Infinity;
    let greatest = -Infinity;
    for (let vertex = 0, at = 0; vertex < used.length; vertex++, at += 3) {
      if (!used[vertex]) continue;
      const value = byX * positions[at] + byY * positions[at + 1] + byZ * positions[at + 2] + shift;
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    bounds.min[axis] = least;
    bounds.max[axis] = greatest;
  }
  return bounds;
}

export function triangleArea({ positions, indices }: Triangles, triangle: number): number {
  const a = 3 * indices[3 * triangle];
  const b = 3 * indices[3 * triangle + 1];
  const c = 3 * indices[3 * triangle + 2];
  const abX = positions[b] - positions[a];
  const abY = positions[b + 1] - positions[a + 1];
  const abZ = positions[b + 2] - positions[a + 2];
  const acX = positions[c] - positions[a];
  const acY = positions[c + 1] - positions[a + 1];
  const acZ = positions[c + 2] - positions[a + 2];
  const x = abY * acZ - abZ * acY;
  const y = abZ * acX - abX * acZ;
  const z = abX * acY - abY * acX;
  return Math.sqrt(x * x + y * y + z * z) / 2;
}

export function surfaceArea(model: Triangles): number {
  let area = 0;
  for (let triangle = 0; 3 * triangle < model.indices.length; triangle++)
    area += triangleArea(model, triangle);
  return area;
}

export function allFinite(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return false;
  return true;
}
