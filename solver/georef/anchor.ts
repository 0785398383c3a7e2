import type { Matrix } from '../geometry/affine.ts';
import type { Georeference } from './georeference.ts';

/** How a model that stands upright, with its origin on the ground in the middle of its footprint, lies on Earth. */
export interface Anchor {
  /** Turns it to true north, and scales it to true metres. */
  toLocal: Matrix;
  georeference: Georeference | null;
  warnings: string[];
}
