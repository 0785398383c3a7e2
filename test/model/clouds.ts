// Small point clouds, writers of them, and a judge of whether a mesh holds them.
import { BufferAttribute, BufferGeometry, DoubleSide, Ray, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { subtract, type Vec3 } from '../../solver/geometry/vector.ts';
import type { Model } from '../../solver/model/types.ts';
import { seededRandom } from '../../solver/random.ts';

/** x, y, z and the class. */
export type Point = [number, number, number, number];

export const MAP_ORIGIN: Vec3 = [500_000, 5_400_000, 300];

/** A house of 12 by 8 m with a flat roof, a tree and a wire, on a slope 40 m square, as seen from the air. */
export function airborneSite(seed: number, slope: number, isClassed = true): Point[] {
  const random = seededRandom(seed);
  const points: Point[] = [];
  for (let count = 0; count < 12_000; count++) {
    const [x, y] = [40 * random(), 40 * random()];
    if (x > 14 && x < 26 && y > 16 && y < 24) points.push([x, y, 20 * slope + 9, 6]);
    else if (Math.hypot(x - 8, y - 32) < 2) points.push([x, y, 8 * slope + 4 + 5 * random(), 5]);
    else points.push([x, y, x * slope + 0.03 * random(), 2]);
  }
  for (let y = 5; y < 35; y += 0.7) points.push([34, y, 34 * slope + 12, 14]);
  return points.map(([x, y, z, pointClass]) => [
    x + MAP_ORIGIN[0],
    y + MAP_ORIGIN[1],
    z + MAP_ORIGIN[2],
    isClassed ? pointClass : 0,
  ]);
}

/** LAS 1.2 in millimetres, with GeoKeys as pairs of a number and a value. */
export function lasFile(points: readonly Point[], keys: number[][] = [[3072, 32632]]): Uint8Array {
  const directory = [[1, 1, 0, keys.length], ...keys.map(([id, value]) => [id, 0, 1, value])].flat();
  const pointsAt = 227 + 54 + 2 * directory.length;
  const file = Buffer.alloc(pointsAt + 20 * points.length);
  const offset = points[0].slice(0, 3).map(Math.round);
  file.write('LASF');
  file.set([1, 2], 24);
  file.writeUInt16LE(227, 94);
  file.writeUInt32LE(pointsAt, 96);
  file.writeUInt32LE(1, 100);
  file.writeUInt16LE(20, 105);
  file.writeUInt32LE(points.length, 107);
  for (const [at, value] of [0.001, 0.001, 0.001, ...offset].entries())
    file.writeDoubleLE(value, 131 + 8 * at);
  file.write('LASF_Projection', 229);
  file.writeUInt16LE(34735, 245);
  file.writeUInt16LE(2 * directory.length, 247);
  for (const [at, value] of directory.entries()) file.writeUInt16LE(value, 281 + 2 * at);
  for (const [index, point] of points.entries()) {
    const at = pointsAt + 20 * index;
    for (const axis of [0, 1, 2])
      file.writeInt32LE(Math.round(1000 * (point[axis] - offset[axis])), at + 4 * axis);
    file[at + 15] = point[3];
  }
  return file;
}

/** The points that have none of the mesh straight above them. */
export function pointsAboveMesh(
  { positions, indices, bounds }: Model,
  points: readonly number[][],
): number[][] {
  const geometry = new BufferGeometry().setIndex(new BufferAttribute(indices.slice(), 1));
  const near = Float32Array.from(positions, (value, at) => value - bounds.min[at % 3]);
  const tree = new MeshBVH(geometry.setAttribute('position', new BufferAttribute(near, 3)));
  const ray = new Ray(new Vector3(), new Vector3(0, 0, 1));
  // A point on the very side of a cube is held by it, so a millimetre either way counts.
  const nudges = [
    [1e-3, 1e-3],
    [-1e-3, -1e-3],
    [1e-3, -1e-3],
    [-1e-3, 1e-3],
  ];
  return points.filter((point) => {
    const [x, y, z] = subtract(point as Vec3, bounds.min as number[] as Vec3);
    return !nudges.some(([east, north]) => {
      ray.origin.set(x + east, y + north, z - 1e-3);
      return tree.raycastFirst(ray, DoubleSide);
    });
  });
}
