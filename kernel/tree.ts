// The layout of the four-wide tree, which solver/model/bvh.ts writes.
//
// A node is seven rows of four lanes, one lane a child: least x, greatest x, the same for y and z, and the links.
// A link is the address of a node, or the address of a leaf's first pack plus the number of its packs.
// A pack is four triangles in nine rows: x, y and z of each corner.

export const ROW: usize = 16;
export const LINKS: usize = 6 * ROW;
export const CORNER: usize = 3 * ROW;
export const PACK: usize = 3 * CORNER;
export const PACK_COUNT_BITS: usize = 15;

/** The root follows the table of workspaces. */
export const ROOT: usize = 4096;

export function childOf(node: usize, lane: u32): usize {
  return load<u32>(node + (lane << 2), LINKS);
}
