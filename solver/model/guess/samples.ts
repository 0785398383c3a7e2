import {
  clamp,
  cross,
  normalize,
  subtract,
  vectorAt,
  type Bounds,
  type Vec3,
} from '../../geometry/vector.ts';
import { seededRandom } from '../../random.ts';
import { surfaceArea, triangleArea } from '../measure.ts';
import type { Model } from '../types.ts';

const SAMPLES = 12_000;
const SPECK_SAMPLES = 2;
const MOST_SPAN_WITH_SPECK = 0.7;

/** A point of the surface, as shares of the bounding box from 0 to 1, and its true unit normal. */
export interface Sample {
  at: Vec3;
  normal: Vec3;
}

/** Points spread evenly by area. None when the model has no area. */
export function sampleSurface(model: Model): Sample[] {
  const { positions, indices, bounds } = model;
  const size = bounds.max.map((most, axis) => most - bounds.min[axis]);
  const areaEach = surfaceArea(model) / SAMPLES;
  const random = seededRandom(0);
  const samples: Sample[] = [];
  let owed = 0.5;
  for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
    owed += triangleArea(model, triangle) / areaEach;
    if (!(owed >= 1)) continue;
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(positions, indices[3 * triangle + corner]));
    const [toB, toC] = [subtract(b, a), subtract(c, a)];
    const normal = normalize(cross(toB, toC));
    for (; owed >= 1; owed--) {
      const [out, across] = [Math.sqrt(random()), random()];
      const share = (axis: number): number =>
        (a[axis] - bounds.min[axis] + out * (toB[axis] * (1 - across) + toC[axis] * across)) /
        (size[axis] || 1);
      samples.push({ at: [share(0), share(1), share(2)], normal });
    }
  }
  return samples;
}

/** Which of `cells` equal parts of the range from 0 to 1 holds `share`. */
export function cellOf(share: number, cells: number): number {
  return Math.max(0, Math.min(cells - 1, Math.floor(share * cells)));
}

/** The samples over each occupied cell of a square grid across `axis`. */
export function columnsAlong(samples: readonly Sample[], axis: number, cells: number): Sample[][] {
  const columns = Array.from({ length: cells * cells }, (): Sample[] => []);
  for (const sample of samples) {
    const [u, v] = [sample.at[(axis + 1) % 3], sample.at[(axis + 2) % 3]];
    columns[cellOf(u, cells) * cells + cellOf(v, cells)].push(sample);
  }
  return columns.filter((column) => column.length > 0);
}

export function shareOf<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  return items.filter(passes).length / (items.length || 1);
}

/** The samples in their own box, along each axis on which a speck far from the model makes its box much larger. */
export function withoutSpecks(
  samples: Sample[],
  { min, max }: Bounds<number[]>,
): { samples: Sample[]; bounds: Bounds<number[]> } {
  const spans = [0, 1, 2].map((axis) => {
    const shares = samples.map(({ at }) => at[axis]).sort((a, b) => a - b);
    const [low, high] = [shares[SPECK_SAMPLES] ?? 0, shares.at(-1 - SPECK_SAMPLES) ?? 1];
    return high > low && high - low < MOST_SPAN_WITH_SPECK ? [low, high] : [0, 1];
  });
  const side = (end: number): number[] =>
    spans.map((span, axis) => min[axis] + span[end] * (max[axis] - min[axis]));
  const within = (at: Vec3): Vec3 =>
    spans.map(([low, high], axis) => clamp((at[axis] - low) / (high - low), 0, 1)) as Vec3;
  return {
    samples: samples.map(({ at, normal }) => ({ at: within(at), normal })),
    bounds: { min: side(0), max: side(1) },
  };
}
