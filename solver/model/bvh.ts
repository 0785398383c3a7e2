import { BufferAttribute, BufferGeometry } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { sharedMemory, TABLE_BYTES } from '../kernel/workspace.ts';
import { sharedArray } from '../parallel/shared-memory.ts';
import { LANES, PACK_WORDS, type Bvh } from './packed-tree.ts';
import type { Mesh } from './types.ts';

const LEAF_TRIANGLES = 8;
const CHILDREN = 2 * LANES;
const LINK_WORD = 6 * CHILDREN;
const NODE_WORDS = LINK_WORD + CHILDREN;

/** A link counts at most 15 packs. Only triangles that lie on one another make a larger leaf. */
const MOST_LEAF_TRIANGLES = 15 * LANES;

/** three-mesh-bvh's tree over a mesh. The mesh keeps its triangle order. */
export function indexMesh({ positions, indices }: Mesh): MeshBVH {
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new BufferAttribute(positions, 3));
  geometry.setIndex(new BufferAttribute(indices, 1));
  return new MeshBVH(geometry, {
    targetLeafSize: LEAF_TRIANGLES,
    indirect: true,
    verbose: false,
  });
}

/** In depth-first order, so that a node's first child follows it. */
interface BinaryTree {
  /** Least x, y and z, then greatest. */
  boxes: Float32Array;
  /** A leaf's first triangle, or another node's second child. */
  links: Uint32Array;
  /** A leaf's triangles, or -1. */
  counts: Int32Array;
}

function binaryTreeOf(index: MeshBVH): BinaryTree {
  const extraLeaves = (count: number): number => Math.max(0, Math.ceil(count / MOST_LEAF_TRIANGLES) - 1);
  let size = 0;
  index.traverse(
    (_depth, isLeaf, _box, _offset, count) => void (size += isLeaf ? 1 + 2 * extraLeaves(count) : 1),
  );

  const tree = {
    boxes: new Float32Array(6 * size),
    links: new Uint32Array(size),
    counts: new Int32Array(size),
  };
  let next = 0;
  const append = (box: ArrayLike<number>, link: number, count: number): number => {
    for (let side = 0; side < 6; side++) tree.boxes[6 * next + side] = box[side];
    tree.links[next] = link;
    tree.counts[next] = count;
    return next++;
  };
  const appendLeaves = (box: ArrayLike<number>, first: number, count: number): void => {
    if (count <= MOST_LEAF_TRIANGLES) return void append(box, first, count);
    const half = MOST_LEAF_TRIANGLES * Math.ceil(extraLeaves(count) / 2);
    const parent = append(box, 0, -1);
    appendLeaves(box, first, half);
    tree.links[parent] = next;
    appendLeaves(box, first + half, count - half);
  };
  const latestAtDepth: number[] = [];
  index.traverse((depth, isLeaf, box, offset, count) => {
    // The second child is the later of the two to write here.
    if (depth > 0) tree.links[latestAtDepth[depth - 1]] = next;
    latestAtDepth[depth] = next;
    if (isLeaf) appendLeaves(box, offset, count);
    else append(box, 0, -1);
  });
  return tree;
}

/** Up to eight descendants that hold all of a node. The largest is opened first, since most rays meet it. */
function wideChildren({ boxes, links, counts }: BinaryTree, node: number): number[] {
  const children = [node];
  while (children.length < CHILDREN) {
    let widest = -1;
    let mostArea = -1;
    for (let place = 0; place < children.length; place++) {
      if (counts[children[place]] >= 0) continue;
      const at = 6 * children[place];
      const width = boxes[at + 3] - boxes[at];
      const depth = boxes[at + 4] - boxes[at + 1];
      const area = width * depth + (width + depth) * (boxes[at + 5] - boxes[at + 2]);
      if (area <= mostArea) continue;
      widest = place;
      mostArea = area;
    }
    if (widest < 0) break;
    children.splice(widest, 1, children[widest] + 1, links[children[widest]]);
  }
  return children;
}

/** Copies the tree into one shared memory, through which every thread can cast rays. */
export function buildBvh(
  { positions, indices }: Mesh,
  index: MeshBVH = indexMesh({ positions, indices }),
): Bvh {
  const tree = binaryTreeOf(index);
  const { boxes, links, counts } = tree;
  const wideCount = (node: number): number =>
    wideChildren(tree, node).reduce((sum, child) => sum + (counts[child] < 0 ? wideCount(child) : 0), 1);
  const firstPack = TABLE_BYTES + 4 * NODE_WORDS * wideCount(0);
  const packCount = counts.reduce((sum, count) => sum + Math.ceil(Math.max(0, count) / LANES), 0);
  const memory = sharedMemory(firstPack + 4 * PACK_WORDS * packCount);
  const [numbers, addresses] = [new Float32Array(memory.buffer), new Uint32Array(memory.buffer)];
  const meshTriangle = sharedArray(Uint32Array, LANES * packCount);

  let nextPack = 0;
  const writeLeaf = (first: number, count: number): number => {
    const packs = Math.ceil(count / LANES);
    const start = firstPack / 4 + PACK_WORDS * nextPack;
    for (let place = 0; place < LANES * packs; place++) {
      const triangle = index.resolveTriangleIndex(first + Math.min(place, count - 1));
      meshTriangle[LANES * nextPack + place] = triangle;
      for (let corner = 0; corner < 3; corner++) {
        const from = 3 * indices[3 * triangle + (place < count ? corner : 0)];
        const to = start + PACK_WORDS * (place >> 2) + 3 * LANES * corner + (place & 3);
        numbers[to] = positions[from];
        numbers[to + LANES] = positions[from + 1];
        numbers[to + 2 * LANES] = positions[from + 2];
      }
    }
    nextPack += packs;
    return 4 * start + packs;
  };

  let nextWord = TABLE_BYTES / 4;
  const writeNode = (node: number): number => {
    const at = nextWord;
    nextWord += NODE_WORDS;
    const children = wideChildren(tree, node).filter((child) => counts[child] !== 0);
    for (let lane = 0; lane < CHILDREN; lane++) {
      const isUsed = lane < children.length;
      const child = isUsed ? children[lane] : 0;
      const leastX = at + 6 * LANES * (lane >> 2) + (lane & 3);
      for (let axis = 0; axis < 3; axis++) {
        numbers[leastX + 2 * LANES * axis] = isUsed ? boxes[6 * child + axis] : Infinity;
        numbers[leastX + 2 * LANES * axis + LANES] = isUsed ? boxes[6 * child + 3 + axis] : -Infinity;
      }
      if (isUsed)
        addresses[at + LINK_WORD + lane] =
          counts[child] < 0 ? writeNode(child) : writeLeaf(links[child], counts[child]);
    }
    return 4 * at;
  };
  writeNode(0);
  return { memory, firstPack, meshTriangle };
}
