import { add, lerp, subtract, type Bounds, type Vec3 } from './vector.ts';

export function emptyBounds(): Bounds {
  return { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
}

export function isEmpty({ min, max }: Bounds): boolean {
  return !(min[0] <= max[0] && min[1] <= max[1] && min[2] <= max[2]);
}

/** Grows `bounds` to hold a point. */
export function include({ min, max }: Bounds, x: number, y: number, z: number): void {
  if (x < min[0]) min[0] = x;
  if (y < min[1]) min[1] = y;
  if (z < min[2]) min[2] = z;
  if (x > max[0]) max[0] = x;
  if (y > max[1]) max[1] = y;
  if (z > max[2]) max[2] = z;
}

export function boundsOfPoints(points: Iterable<Vec3>): Bounds {
  const bounds = emptyBounds();
  for (const point of points) include(bounds, point[0], point[1], point[2]);
  return bounds;
}

export function grow({ min, max }: Bounds, margin: number): Bounds {
  return { min: subtract(min, [margin, margin, margin]), max: add(max, [margin, margin, margin]) };
}

export function intersect(a: Bounds, b: Bounds): Bounds {
  return {
    min: a.min.map((value, axis) => Math.max(value, b.min[axis])) as Vec3,
    max: a.max.map((value, axis) => Math.min(value, b.max[axis])) as Vec3,
  };
}

/** Whether two boxes come within `margin` of each other on every axis. */
export function within(a: Bounds, b: Bounds, margin: number): boolean {
  return (
    a.min[0] - margin <= b.max[0] &&
    b.min[0] - margin <= a.max[0] &&
    a.min[1] - margin <= b.max[1] &&
    b.min[1] - margin <= a.max[1] &&
    a.min[2] - margin <= b.max[2] &&
    b.min[2] - margin <= a.max[2]
  );
}

export function centreOf({ min, max }: Bounds): Vec3 {
  return lerp(min, max, 0.5);
}

export function sizeOf({ min, max }: Bounds): Vec3 {
  return subtract(max, min);
}
