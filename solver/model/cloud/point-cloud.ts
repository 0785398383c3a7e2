import { InputError } from '../../errors.ts';
import { transformPoints, translation, inOrder, type Matrix } from '../../geometry/affine.ts';
import { emptyBounds, include } from '../../geometry/bounds.ts';
import { add, type Bounds, type Vec3 } from '../../geometry/vector.ts';

export const MOST_POINTS = 60_000_000;
const BLOCK_POINTS = 2 ** 16;

/** The classes of LAS that matter here. */
export const POINT_CLASS = { none: 0, ground: 2, lowPlants: 3, highPlants: 5, building: 6 } as const;

/** Low and high noise. Every other class is an obstacle, since cranes get classed as trees. */
export function isNoise(pointClass: number): boolean {
  return pointClass === 7 || pointClass === 18;
}

export function checkPointCount(fileName: string, points: number): void {
  if (points <= MOST_POINTS) return;
  throw new InputError(
    `${fileName} has more than the limit of ${MOST_POINTS / 1e6} million points.`,
    'Crop the cloud to the site, or thin it to one point in 10 cm.',
  );
}

/** Points as single-precision steps from the block's first, which keeps a millimetre over 10 km. */
interface Block {
  origin: Vec3;
  steps: Float32Array;
  classes: Uint8Array;
  count: number;
}

/** Points in file coordinates, at 13 bytes each. */
export class PointCloud {
  readonly bounds: Bounds = emptyBounds();
  count = 0;
  private readonly blocks: Block[] = [];

  add(x: number, y: number, z: number, pointClass: number = POINT_CLASS.none): void {
    let block = this.blocks[this.blocks.length - 1];
    if (!block || block.count === BLOCK_POINTS) {
      block = {
        origin: [x, y, z],
        steps: new Float32Array(3 * BLOCK_POINTS),
        classes: new Uint8Array(BLOCK_POINTS),
        count: 0,
      };
      this.blocks.push(block);
    }
    const { origin, steps } = block;
    steps[3 * block.count] = x - origin[0];
    steps[3 * block.count + 1] = y - origin[1];
    steps[3 * block.count + 2] = z - origin[2];
    block.classes[block.count++] = pointClass;
    include(this.bounds, x, y, z);
    this.count++;
  }

  /** Takes in another tile, moved by `shift`. */
  join(other: PointCloud, shift: Vec3): void {
    for (const block of other.blocks) this.blocks.push({ ...block, origin: add(block.origin, shift) });
    for (const corner of [other.bounds.min, other.bounds.max]) include(this.bounds, ...add(corner, shift));
    this.count += other.count;
  }

  /** Gives the points, transformed, a block at a time. `points` holds x, y and z of each, and is reused. */
  async scan(
    matrix: Matrix,
    pause: () => Promise<void>,
    visit: (points: Float64Array, classes: Uint8Array) => void,
  ): Promise<void> {
    const points = new Float64Array(3 * BLOCK_POINTS);
    for (const { origin, steps, classes, count } of this.blocks) {
      await pause();
      transformPoints(inOrder(translation(origin), matrix), steps.subarray(0, 3 * count), points);
      visit(points, classes.subarray(0, count));
    }
  }
}

/** Visits every point of a cloud in upright metres. */
export type Scan = (visit: (points: Float64Array, classes: Uint8Array) => void) => Promise<void>;
