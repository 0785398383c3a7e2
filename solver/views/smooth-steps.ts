// A surface that is built of cubes has steps that the building lacks. Views that were chosen to see into each would
// be several times as many.
import { add, dot, length, normalize, scale, type Vec3 } from '../geometry/vector.ts';
import type { Random } from '../random.ts';
import { packSamples, sampleAt, type OrientedPoint, type Samples } from './surface.ts';

/** A sample is averaged with those in the 27 cells round it, each of which is this many steps wide. */
const CELL_IN_STEPS = 1.25;

/** Enough to lift a sample from the foot of a step over the edge of the next. */
const LIFT_IN_STEPS = 0.9;

const NEIGHBOURS = [-1, 0, 1].flatMap((x) =>
  [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z): Vec3 => [x, y, z])),
);

/** Samples on the smooth surface that lies over the steps, as densely as before. They face outwards. */
export function withoutSteps(samples: Samples, stepM: number, random: Random): Samples {
  const cellM = Math.max(CELL_IN_STEPS * stepM, Math.sqrt(samples.areaM2));
  const keyOf = (position: Vec3, offset: Vec3): number =>
    position.reduce(
      (key, metres, axis) => key * 2 ** 16 + Math.floor(metres / cellM) + offset[axis] + 2 ** 15,
      0,
    );
  const points = Array.from({ length: samples.count }, (_, sample) => sampleAt(samples, sample));
  const cells = new Map<number, OrientedPoint[]>();
  for (const point of points) {
    const key = keyOf(point.position, [0, 0, 0]);
    if (!cells.get(key)?.push(point)) cells.set(key, [point]);
  }

  const smooth = points.flatMap(({ position, normal }): OrientedPoint[] => {
    const sum: Vec3 = [0, 0, 0];
    for (const offset of NEIGHBOURS) {
      for (const other of cells.get(keyOf(position, offset)) ?? []) {
        // The other side of a thin wall is another surface.
        if (dot(other.normal, normal) > -0.5) for (const axis of [0, 1, 2]) sum[axis] += other.normal[axis];
      }
    }
    const mean = length(sum) > 0 ? normalize(sum) : normal;
    // A face counts as much as it covers of the smooth surface.
    if (random() > dot(mean, normal)) return [];
    return [{ position: add(position, scale(mean, LIFT_IN_STEPS * stepM)), normal: mean }];
  });
  return packSamples(smooth, samples.areaM2);
}
