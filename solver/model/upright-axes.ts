import { fromRows, type Matrix } from '../geometry/affine.ts';
import type { UpAxis } from '../settings/choices.ts';

/** The rotation that stands a model up. With y up, x stays east and -z becomes north. */
export const UPRIGHT: Record<UpAxis, Matrix> = {
  z: fromRows([1, 0, 0], [0, 1, 0], [0, 0, 1]),
  '-z': fromRows([1, 0, 0], [0, -1, 0], [0, 0, -1]),
  y: fromRows([1, 0, 0], [0, 0, -1], [0, 1, 0]),
  '-y': fromRows([1, 0, 0], [0, 0, 1], [0, -1, 0]),
  x: fromRows([0, 0, -1], [0, 1, 0], [1, 0, 0]),
  '-x': fromRows([0, 0, 1], [0, 1, 0], [-1, 0, 0]),
};
