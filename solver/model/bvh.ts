import { BufferAttribute, BufferGeometry } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { sharedArray } from '../parallel/shared-memory.ts';
import { NODE_WORDS, type Bvh } from './ray-caster.ts';
import type { Mesh } from './types.ts';

const LEAF_TRIANGLES = 8;

/** three-mesh-bvh's tree over a mesh, for distance queries. The mesh keeps its triangle order. */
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

/** Copies the tree into flat shared arrays, which every worker can cast rays through. */
export function buildBvh(mesh: Mesh, index: MeshBVH = indexMesh(mesh)): Bvh {
  let nodeCount = 0;
  index.traverse(() => void nodeCount++);

  const boxes = sharedArray(Float32Array, nodeCount * NODE_WORDS);
  const links = new Int32Array(boxes.buffer);
  const latestAtDepth: number[] = [];
  let node = 0;
  index.traverse((depth, isLeaf, box, offsetOrAxis, count) => {
    for (let side = 0; side < 6; side++) boxes[node + side] = box[side];
    links[node + 6] = isLeaf ? offsetOrAxis : 0;
    links[node + 7] = isLeaf ? count : -1 - offsetOrAxis;
    // The second child is the later of the two to write here.
    if (depth > 0) links[latestAtDepth[depth - 1] + 6] = node;
    latestAtDepth[depth] = node;
    node += NODE_WORDS;
  });

  const { positions, indices } = mesh;
  const corners = sharedArray(Float32Array, indices.length * 3);
  const meshTriangle = sharedArray(Uint32Array, indices.length / 3);
  for (let triangle = 0; triangle < meshTriangle.length; triangle++) {
    meshTriangle[triangle] = index.resolveTriangleIndex(triangle);
    for (let corner = 0; corner < 3; corner++) {
      const from = 3 * indices[3 * meshTriangle[triangle] + corner];
      const to = 9 * triangle + 3 * corner;
      corners[to] = positions[from];
      corners[to + 1] = positions[from + 1];
      corners[to + 2] = positions[from + 2];
    }
  }
  return { boxes, corners, meshTriangle };
}
