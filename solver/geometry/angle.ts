// Angles are kept in degrees everywhere. Radians exist only on the way into and out of trigonometry.

/** The brand is optional, so the plain numbers of plans, settings and the library's users are degrees too. */
export type Degrees = number & { readonly unit?: 'degrees' };

/** A number at run time, but not to the compiler, so that it cannot be stored as a heading or added to one. */
export interface Radians {
  readonly unit: 'radians';
}

const RADIANS_PER_DEGREE = Math.PI / 180;

/** Marks a number that a library gives in radians. */
export function radians(value: number & { readonly unit?: never }): Radians {
  return value as unknown as Radians;
}

function magnitude(angle: Radians): number {
  return angle as unknown as number;
}

export function toRadians(angle: Degrees): Radians {
  return radians(angle * RADIANS_PER_DEGREE);
}

export function toDegrees(angle: Radians): Degrees {
  return magnitude(angle) / RADIANS_PER_DEGREE;
}

export function sin(angle: Radians): number {
  return Math.sin(magnitude(angle));
}

export function cos(angle: Radians): number {
  return Math.cos(magnitude(angle));
}

export function tan(angle: Radians): number {
  return Math.tan(magnitude(angle));
}

export function atan(slope: number): Radians {
  return radians(Math.atan(slope));
}

export function atan2(y: number, x: number): Radians {
  return radians(Math.atan2(y, x));
}
