// Stands a cloud upright in metres, which its envelope needs before the model is placed.
import { fromRows, inOrder, scaling, transformPoint, type Matrix } from '../../geometry/affine.ts';
import { sizeOf } from '../../geometry/bounds.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { UpAxis } from '../../settings/choices.ts';
import { earthFrame, usableSystem } from '../earth-frame.ts';
import type { Sample } from '../guess/samples.ts';
import { guessUnits, METRES_PER_UNIT } from '../guess/units.ts';
import { axisIndex, guessUp, mapHeightAxis } from '../guess/up-axis.ts';
import type { CloudPart } from '../reader.ts';
import type { Declared, ShapeSettings } from '../types.ts';
import { UPRIGHT } from '../upright-axes.ts';
import type { PointCloud } from './point-cloud.ts';

const SAMPLES = 12_000;

/** Points have no normals, so the guesses go by the outline alone. */
async function samplesOf(cloud: PointCloud, pause: () => Promise<void>): Promise<Sample[]> {
  const { min } = cloud.bounds;
  const size = sizeOf(cloud.bounds);
  const stride = Math.ceil(cloud.count / SAMPLES);
  const samples: Sample[] = [];
  await cloud.scan(scaling(1), pause, (points, { length }) => {
    for (let point = 0; point < length; point += stride) {
      const at = min.map((least, axis) => (points[3 * point + axis] - least) / (size[axis] || 1)) as Vec3;
      samples.push({ at, normal: [0, 0, 0] });
    }
  });
  return samples;
}

/** Scanners and photogrammetry write z up, and phones y up. */
function likelyUp(cloud: PointCloud, samples: Sample[]): UpAxis {
  const { up, isSure } = guessUp(samples, cloud.bounds);
  return isSure && up === 'y' ? 'y' : 'z';
}

/** Also gives the guesses that were made, which the placement of the envelope must then share. */
export async function cloudFrame(
  name: string,
  { cloud, declared = {} }: CloudPart,
  settings: ShapeSettings,
  pause: () => Promise<void>,
): Promise<{ fileToMetres: Matrix; declared: Declared }> {
  const onEarth = await earthFrame({ name, bounds: cloud.bounds, declared }, settings);
  if (onEarth) return { fileToMetres: onEarth.fileToFrame, declared };

  const samples = declared.up && declared.likelyUnits ? [] : await samplesOf(cloud, pause);
  const onMap = mapHeightAxis(cloud.bounds);
  const statedUp = declared.up ?? (declared.place || onMap === 2 ? 'z' : undefined);
  const guessedUp = statedUp ?? likelyUp(cloud, samples);
  const up = settings.up ?? guessedUp;
  const size = transformPoint(UPRIGHT[up], sizeOf(cloud.bounds)).map(Math.abs) as Vec3;
  const likelyUnits =
    declared.likelyUnits ?? (onMap === undefined ? guessUnits(samples, axisIndex(up), size) : 'm');

  const system = settings.units ? undefined : await usableSystem(settings.crs ?? declared.place?.crs);
  const byHeight = settings.height !== undefined && size[2] > 0 ? settings.height / size[2] : undefined;
  const level = byHeight ?? system?.metresPerUnit ?? METRES_PER_UNIT[settings.units ?? likelyUnits];
  const upwards = byHeight ?? system?.metresPerHeightUnit ?? level;
  return {
    fileToMetres: inOrder(UPRIGHT[up], fromRows([level, 0, 0], [0, level, 0], [0, 0, upwards])),
    declared: { ...declared, up: statedUp, likelyUp: guessedUp, likelyUnits },
  };
}
