// The tree as the kernel and the workers read it. bvh.ts writes it.
import type { Vec3 } from '../geometry/vector.ts';

/** A bounding volume hierarchy with eight children a node, laid out as kernel/tree.ts says. */
export interface Bvh {
  memory: WebAssembly.Memory;
  /** The address of the triangles. Those that are near in their order are near in space. */
  firstPack: number;
  /** Each triangle's index in the mesh. Triangles with no area fill up the last pack of each leaf. */
  meshTriangle: Uint32Array;
}

export const LANES = 4;
export const PACK_WORDS = 9 * LANES;

/** The triangles' corners, as `cornerAt` reads them. */
export function packsOf({ memory, firstPack, meshTriangle }: Bvh): Float32Array {
  return new Float32Array(memory.buffer, firstPack, 9 * meshTriangle.length);
}

export function cornerAt(packs: Float32Array, triangle: number, corner: number, axis: number): number {
  return packs[PACK_WORDS * (triangle >> 2) + LANES * (3 * corner + axis) + (triangle & 3)];
}

export function triangleAt(packs: Float32Array, triangle: number): [Vec3, Vec3, Vec3] {
  const at = (corner: number): Vec3 => [
    cornerAt(packs, triangle, corner, 0),
    cornerAt(packs, triangle, corner, 1),
    cornerAt(packs, triangle, corner, 2),
  ];
  return [at(0), at(1), at(2)];
}
