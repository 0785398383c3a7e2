// A surface that is built of cubes has steps that the building lacks. Views that were chosen to see into each would
// be several times as many.
import { boundsOfPoints, grow, sizeOf } from '../geometry/bounds.ts';
import { add, dot, length, normalize, scale, type Vec3 } from '../geometry/vector.ts';
import type { Pacer } from '../parallel/pacer.ts';
import type { Random } from '../random.ts';
import { packSamples, sampleAt, type OrientedPoint, type Samples } from './surface.ts';

/** A sample is averaged with those in the 27 cells round it, each of which is this many steps wide. */
const CELL_IN_STEPS = 1.25;

/** Enough to lift a sample from the foot of a step over the edge of the next. */
const LIFT_IN_STEPS = 0.9;

const SAMPLES_PER_PAUSE = 5000;
const SAME_NORMAL_COSINE = 0.9999;

const NEIGHBOURS = [-1, 0, 1].flatMap((x) =>
  [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z): Vec3 => [x, y, z])),
);

/** Samples on the smooth surface that lies over the steps, as densely as before. They face outwards. */
export async function withoutSteps(
  samples: Samples,
  stepM: number,
  random: Random,
  pace: Pacer,
): Promise<Samples> {
  const cellM = Math.max(CELL_IN_STEPS * stepM, Math.sqrt(samples.areaM2));
  const points = Array.from({ length: samples.count }, (_, sample) => sampleAt(samples, sample));
  // Cells are numbered within the samples' own bounds, since a map is quickest with small whole keys.
  const bounds = grow(boundsOfPoints(points.map(({ position }) => position)), 2 * cellM);
  const first = bounds.min.map((metres) => Math.floor(metres / cellM));
  const [columns, rows] = sizeOf(bounds).map((metres) => Math.ceil(metres / cellM) + 1);
  const numberOf = (column: number, row: number, layer: number): number =>
    (layer * rows + row) * columns + column;
  const keyOf = ([x, y, z]: Vec3): number =>
    numberOf(
      Math.floor(x / cellM) - first[0],
      Math.floor(y / cellM) - first[1],
      Math.floor(z / cellM) - first[2],
    );
  const offsets = NEIGHBOURS.map((offset) => numberOf(...offset));
  await pace();

  // The faces of cubes look only a few ways, so a cell keeps each normal once, with its count.
  const cells = new Map<number, { normal: Vec3; count: number }[]>();
  for (const { position, normal } of points) {
    const key = keyOf(position);
    const faces = cells.get(key) ?? [];
    const same = faces.find((face) => dot(face.normal, normal) > SAME_NORMAL_COSINE);
    if (same) same.count++;
    else cells.set(key, [...faces, { normal, count: 1 }]);
  }

  const smooth: OrientedPoint[] = [];
  for (const [sample, { position, normal }] of points.entries()) {
    if (sample % SAMPLES_PER_PAUSE === 0) await pace();
    const key = keyOf(position);
    const sum: Vec3 = [0, 0, 0];
    for (const offset of offsets) {
      const faces = cells.get(key + offset);
      if (!faces) continue;
      for (const other of faces) {
        // The other side of a thin wall is another surface.
        if (dot(other.normal, normal) <= -0.5) continue;
        for (let axis = 0; axis < 3; axis++) sum[axis] += other.count * other.normal[axis];
      }
    }
    const mean = length(sum) > 0 ? normalize(sum) : normal;
    // A face counts as much as it covers of the smooth surface.
    if (random() > dot(mean, normal)) continue;
    smooth.push({ position: add(position, scale(mean, LIFT_IN_STEPS * stepM)), normal: mean });
  }
  return packSamples(smooth, samples.areaM2);
}
