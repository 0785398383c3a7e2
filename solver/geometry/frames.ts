// The way between a model's file coordinates and the local frame. Their types keep each out of the other's place.
import { Matrix4, Vector3 } from 'three';
import { transformPoint } from './affine.ts';
import type { FilePoint, FileVec3, Vec3 } from './vector.ts';

/** Vouches for a point that a model or a setting states in file coordinates. */
export function filePoint(stated: FileVec3): FilePoint {
  return stated as FilePoint;
}

export function matrix4Of(rowMajor: readonly number[]): Matrix4 {
  return new Matrix4().fromArray(rowMajor).transpose();
}

/** `fileToLocal` is a placement's `modelToLocal`, or the first steps of one. */
export function toLocal(fileToLocal: readonly number[], point: FilePoint): Vec3 {
  const unbranded: [number, number, number] = point;
  return transformPoint(fileToLocal, unbranded);
}

export function toFile(fileToLocal: readonly number[], point: Vec3): FilePoint {
  return filePoint(new Vector3(...point).applyMatrix4(matrix4Of(fileToLocal).invert()).toArray());
}
