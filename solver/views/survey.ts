import type { Optics } from '../aircraft/optics.ts';
import { InputError } from '../errors.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Volume } from '../geometry/volume.ts';
import type { Bvh } from '../model/ray-caster.ts';
import { inBatches } from '../parallel/in-batches.ts';
import type { Work } from '../parallel/work.ts';
import { seededRandom } from '../random.ts';
import { findReachableVoxels, isAccessible, type Access } from '../site/access.ts';
import type { Airspace } from '../site/airspace.ts';
import type { Subject } from '../site/subject.ts';
import { Exposure } from './exposure.ts';
import type { Eye, Sight } from './sight.ts';
import { packSamples, sampleAt, sampleSubject, sideOf, type OrientedPoint, type Samples } from './surface.ts';
import { runViewTask } from './tasks.ts';

/** What every part of view planning looks at. */
export interface Scene {
  bvh: Bvh;
  subject: Subject;
  airspace: Airspace;
  optics: Optics;
  /** Parts of the subject that are not to be photographed. */
  excluded: readonly Volume[];
}

/** The outside of the subject, as points. */
export interface Survey extends Scene {
  access: Access;
  /** The sides that can be seen from permitted airspace. */
  visible: Samples;
  /** Sides that face the open air, but no place where a camera may be. */
  denied: (OrientedPoint & { exposure: number })[];
  /** The area of the faces that are enclosed on both sides, in square metres. */
  enclosedAreaM2: number;
}

/**
 * Covering nearly all of a surface means finding its crevices, which takes many samples. A set number of the most
 * informative views is found as well with a quarter of them.
 */
const DENSITIES = { fine: { perStandoff: 28, fewest: 24_000 }, coarse: { perStandoff: 14, fewest: 8000 } };
export type Density = keyof typeof DENSITIES;

const MOST_SAMPLES = 200_000;
const SAMPLES_PER_BATCH = 1000;
const EYES_PER_BATCH = 40;

/** Reports a part of the views stage, which runs from `from` to `to` of it. */
export function viewProgress(
  work: Work,
  detail: string,
  from: number,
  to: number,
): (fraction: number) => void {
  return (fraction) => work.onProgress?.({ stage: 'views', fraction: from + (to - from) * fraction, detail });
}

export function noRoomForViewpoints({ optics, airspace }: Scene): InputError {
  const { maxAltitude, keepOuts, geofence } = airspace.limits;
  const remedies = [
    'Give a longer stand-off',
    `a ceiling above ${maxAltitude} m`,
    'a lower floor or clearance',
    ...(keepOuts.length > 0 ? ['smaller keep-out volumes'] : []),
    ...(geofence ? ['a wider geofence'] : []),
  ];
  return new InputError(
    `There is no room for any viewpoint: no permitted airspace within ${optics.rangeM.toFixed(0)} m has the subject in sight.`,
    `${remedies.join(', or ')}.`,
    'standoff',
  );
}

export async function surveySubject(
  scene: Scene,
  density: Density,
  seed: number,
  work: Work,
): Promise<Survey> {
  const { bvh, subject, airspace, optics, excluded } = scene;
  const { perStandoff, fewest } = DENSITIES[density];
  const sampling = { spacingM: optics.standoffM / perStandoff, fewest, most: MOST_SAMPLES, excluded };
  const samples = sampleSubject(bvh, subject, sampling, seededRandom(seed));
  if (samples.count === 0) {
    const remedy = 'Check the subject, and the zones that are left out.';
    throw new InputError(
      'No surface is left to photograph.',
      remedy,
      excluded.length > 0 ? 'zones' : 'subjectBox',
    );
  }

  const voxels = airspace.underOverhangs ? findReachableVoxels(airspace, subject.bounds) : undefined;
  const access = { sky: airspace.sky, voxels };
  const batches = await inBatches(
    samples.count,
    SAMPLES_PER_BATCH,
    work,
    (first, end) => runViewTask(work.pool, 'findExposure', { bvh, access, optics, samples, first, end }),
    viewProgress(work, 'Finding the outside', 0, 0.3),
  );

  const exposures = batches.flatMap((batch) => [...batch]);
  const visible: OrientedPoint[] = [];
  const denied: Survey['denied'] = [];
  let enclosedCount = 0;
  for (let sample = 0; sample < samples.count; sample++) {
    const sides = exposures.slice(2 * sample, 2 * sample + 2);
    if (sides.every((exposure) => exposure === Exposure.enclosed)) enclosedCount++;
    for (const [side, exposure] of sides.entries()) {
      if (exposure === Exposure.enclosed) continue;
      const point = sideOf(sampleAt(samples, sample), side === 0 ? 1 : -1);
      if (exposure === Exposure.visible) visible.push(point);
      else denied.push({ ...point, exposure });
    }
  }
  if (visible.length === 0) throw noRoomForViewpoints(scene);
  const enclosedAreaM2 = enclosedCount * samples.areaM2;
  return { ...scene, access, visible: packSamples(visible, samples.areaM2), denied, enclosedAreaM2 };
}

export function isUsable({ airspace, access }: Survey, position: Vec3): boolean {
  return isAccessible(access, ...position) && airspace.permits(position);
}

/** What each eye sees of `samples`. */
export async function look(
  { bvh, optics }: Scene,
  samples: Samples,
  eyes: readonly Eye[],
  work: Work,
  onDone?: (fraction: number) => void,
): Promise<Sight[]> {
  const batches = await inBatches(
    eyes.length,
    EYES_PER_BATCH,
    work,
    (first, end) =>
      runViewTask(work.pool, 'findSights', { bvh, optics, samples, eyes: eyes.slice(first, end) }),
    onDone,
  );
  return batches.flat();
}
