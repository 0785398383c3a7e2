// Whether two photos' features match on a piece of surface. The constants were fitted to COLMAP's SIFT matches
// between rendered photos; docs/views.md has the method.
import type { Vec3 } from '../geometry/vector.ts';
import type { Samples } from './surface.ts';

/** From a sample to a camera. */
export interface SightLine {
  x: number;
  y: number;
  z: number;
  /** Of the angle to the surface's normal. */
  cosine: number;
  reachM: number;
}

export function emptyLine(): SightLine {
  return { x: 0, y: 0, z: 1, cosine: 1, reachM: 1 };
}

/** Fills in `line`, which lets hot loops use one object over and over. */
export function aimLine(
  line: SightLine,
  { positions, normals }: Samples,
  sample: number,
  camera: Vec3,
): SightLine {
  const at = 3 * sample;
  const east = camera[0] - positions[at];
  const north = camera[1] - positions[at + 1];
  const up = camera[2] - positions[at + 2];
  line.reachM = Math.sqrt(east * east + north * north + up * up);
  line.x = east / line.reachM;
  line.y = north / line.reachM;
  line.z = up / line.reachM;
  line.cosine = line.x * normals[at] + line.y * normals[at + 1] + line.z * normals[at + 2];
  return line;
}

export function cosineBetween(one: SightLine, other: SightLine): number {
  return one.x * other.x + one.y * other.y + one.z * other.z;
}

/**
 * How differently two cameras foreshorten the surface: t + 1/t - 2, where one picture of it is the other squeezed by
 * the factor t. Two grazing views can be near in angle and still far apart by this measure.
 */
export function distortion(one: SightLine, other: SightLine): number {
  const cosine = cosineBetween(one, other);
  return (1 - cosine * cosine) / (one.cosine * other.cosine) + 2 * cosine - 2;
}

/** Nothing matches past this distortion, a squeeze by 2. */
const MOST_DISTORTION = 0.5;

/** The share of features that match: a half at a squeeze by about 1.55. */
export function matchShare(one: SightLine, other: SightLine): number {
  const left = 1 - (distortion(one, other) / MOST_DISTORTION) ** 2;
  return left > 0 ? left * left * left * left : 0;
}

/** How much of a picture a square metre of the surface fills, in steradians. */
export function solidAngle({ cosine, reachM }: SightLine): number {
  return cosine / (reachM * reachM);
}
