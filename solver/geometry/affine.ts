// Transforms as 4x4 row-major matrices, the form in which a plan stores them.
import { cos, sin, toRadians, type Degrees } from './angle.ts';
import type { Vec3 } from './vector.ts';

export type Matrix = number[];

export function fromRows(x: Vec3, y: Vec3, z: Vec3, shift: Vec3 = [0, 0, 0]): Matrix {
  return [...x, shift[0], ...y, shift[1], ...z, shift[2], 0, 0, 0, 1];
}

export function translation(shift: Vec3): Matrix {
  return fromRows([1, 0, 0], [0, 1, 0], [0, 0, 1], shift);
}

export function scaling(factor: number): Matrix {
  return fromRows([factor, 0, 0], [0, factor, 0], [0, 0, factor]);
}

/** About z, anticlockwise from above. */
export function turning(angle: Degrees): Matrix {
  const cosine = cos(toRadians(angle));
  const sine = sin(toRadians(angle));
  return fromRows([cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]);
}

/** One transform that applies the steps from first to last. */
export function inOrder(...steps: Matrix[]): Matrix {
  return steps.reduce((before, after) =>
    before.map((_, at) => {
      const column = at % 4;
      let sum = 0;
      for (let term = 0; term < 4; term++) sum += after[at - column + term] * before[4 * term + column];
      return sum;
    }),
  );
}

export function transformPoint(matrix: readonly number[], [x, y, z]: Vec3): Vec3 {
  const row = (at: number): number =>
    matrix[at] * x + matrix[at + 1] * y + matrix[at + 2] * z + matrix[at + 3];
  return [row(0), row(4), row(8)];
}

/** Transforms packed points into `into`, which may be `points` itself. */
export function transformPoints(
  matrix: readonly number[],
  points: ArrayLike<number>,
  into: Float32Array | Float64Array,
): void {
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    into[at] = matrix[0] * x + matrix[1] * y + matrix[2] * z + matrix[3];
    into[at + 1] = matrix[4] * x + matrix[5] * y + matrix[6] * z + matrix[7];
    into[at + 2] = matrix[8] * x + matrix[9] * y + matrix[10] * z + matrix[11];
  }
}
