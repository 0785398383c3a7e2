// The layout of the eight-wide tree, which solver/model/bvh.ts writes.
//
// A node is the boxes of its children in two halves, and then their links. A half is six rows of four lanes, one lane
// a child: least x, greatest x, and the same for y and z.
// A link is the address of a node, or the address of a leaf's first pack plus the number of its packs.
// A pack is four triangles in nine rows: x, y and z of each corner.

export const ROW: usize = 16;
export const HALF: usize = 6 * ROW;
export const LINKS: usize = 2 * HALF;
export const CORNER: usize = 3 * ROW;
export const PACK: usize = 3 * CORNER;
export const PACK_COUNT_BITS: usize = 15;

/** The root follows the table of workspaces. */
export const ROOT: usize = 4096;

export function childOf(node: usize, lane: u32): usize {
  return load<u32>(node + (lane << 2), LINKS);
}
