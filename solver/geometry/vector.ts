/**
 * The brand is optional, so a plain number will do, but one that is known to be of another frame will not. Its key is
 * no symbol, since programs that use the library could then not name these types in their declarations.
 */
type Coordinate<Frame> = number & { readonly frame?: Frame };

/** A point or direction. In the local frame: east, north and up, in metres. */
export type Vec3 = [Coordinate<'local'>, Coordinate<'local'>, Coordinate<'local'>];

/** File coordinates as a model or a setting states them. The library's users may give plain arrays. */
export type FileVec3 = [Coordinate<'file'>, Coordinate<'file'>, Coordinate<'file'>];

/** File coordinates for certain: no plain array will do. frames.ts converts them. */
export type FilePoint = FileVec3 & { readonly frame: 'file' };

export type Vec2 = [number, number];

export interface Bounds<Point = Vec3> {
  min: Point;
  max: Point;
}

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

export function normalize(a: Vec3): Vec3 {
  return scale(a, 1 / (length(a) || 1));
}

export function distance(a: Vec3, b: Vec3): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

export function horizontalDistance(a: Vec2 | Vec3, b: Vec2 | Vec3): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

/** The point `fraction` of the way from `a` to `b`. */
export function lerp(a: Vec3, b: Vec3, fraction: number): Vec3 {
  return [a[0] + (b[0] - a[0]) * fraction, a[1] + (b[1] - a[1]) * fraction, a[2] + (b[2] - a[2]) * fraction];
}

/** The `index`th triple of a packed array. */
export function vectorAt(packed: ArrayLike<number>, index: number): Vec3 {
  return [packed[3 * index], packed[3 * index + 1], packed[3 * index + 2]];
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The remainder in [0, modulus), for negative values too. */
export function modulo(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}
