// Whether two photos' features match on a piece of surface. The constants were fitted to COLMAP's SIFT matches
// between rendered photos; docs/views.md has the method.
import type { Vec3 } from '../geometry/vector.ts';
import type { Samples } from './surface.ts';

/** The unit direction from a sample to a camera, and the distance. */
export interface ViewingRay {
  x: number;
  y: number;
  z: number;
  /** Of the angle to the surface's normal. */
  cosine: number;
  reachM: number;
}

export function emptyRay(): ViewingRay {
  return { x: 0, y: 0, z: 1, cosine: 1, reachM: 1 };
}

/** Fills in `ray`, which lets hot loops use one object over and over. */
export function setViewingRay(
  ray: ViewingRay,
  { positions, normals }: Samples,
  sample: number,
  camera: Vec3,
): ViewingRay {
  const at = 3 * sample;
  const east = camera[0] - positions[at];
  const north = camera[1] - positions[at + 1];
  const up = camera[2] - positions[at + 2];
  ray.reachM = Math.sqrt(east * east + north * north + up * up);
  ray.x = east / ray.reachM;
  ray.y = north / ray.reachM;
  ray.z = up / ray.reachM;
  ray.cosine = ray.x * normals[at] + ray.y * normals[at + 1] + ray.z * normals[at + 2];
  return ray;
}

export function cosineBetween(one: ViewingRay, other: ViewingRay): number {
  return one.x * other.x + one.y * other.y + one.z * other.z;
}

/**
 * How differently two cameras foreshorten the surface: t + 1/t - 2, where one picture of it is the other squeezed by
 * the factor t. Two grazing views can be near in angle and still far apart by this measure.
 */
export function distortion(one: ViewingRay, other: ViewingRay): number {
  const cosine = cosineBetween(one, other);
  return (1 - cosine * cosine) / (one.cosine * other.cosine) + 2 * cosine - 2;
}

/** Nothing matches past this distortion, a squeeze by 2. */
const MOST_DISTORTION = 0.5;

/** The share of features that match: a half at a squeeze by about 1.55. */
export function matchShare(one: ViewingRay, other: ViewingRay): number {
  const left = 1 - (distortion(one, other) / MOST_DISTORTION) ** 2;
  return left > 0 ? left * left * left * left : 0;
}

/** How much of a picture a square metre of the surface fills, in steradians. */
export function solidAngle({ cosine, reachM }: ViewingRay): number {
  return cosine / (reachM * reachM);
}
