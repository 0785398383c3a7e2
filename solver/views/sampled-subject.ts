import type { Optics } from '../aircraft/optics.ts';
import { InputError } from '../errors.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Volume } from '../geometry/volume.ts';
import type { Bvh } from '../model/packed-tree.ts';
import { inBatches } from '../parallel/in-batches.ts';
import { pacer } from '../parallel/pacer.ts';
import type { Work } from '../parallel/work.ts';
import { seededRandom } from '../random.ts';
import { findReachableVoxels, isAccessible, type Access } from '../site/access.ts';
import type { Airspace } from '../site/airspace.ts';
import type { Subject } from '../site/subject.ts';
import type { ViewParameters } from './parameters.ts';
import { withoutSteps } from './smooth-steps.ts';
import { packSamples, sampleAt, sampleSurface, sideOf, type OrientedPoint, type Samples } from './surface.ts';
import { runViewTask } from './tasks.ts';
import { Viewability } from './viewability.ts';
import type { CameraStation, Visibility } from './visibility.ts';

/** What every step of view selection is given. */
export interface ViewInputs {
  bvh: Bvh;
  subject: Subject;
  airspace: Airspace;
  optics: Optics;
  /** Parts of the subject that are not to be photographed. */
  excluded: readonly Volume[];
  parameters: ViewParameters;
  /** Set for a model that is built of cubes: their size. */
  stepM?: number;
}

/** The subject's outer surface as samples, sorted by whether they can be photographed. */
export interface SampledSubject extends ViewInputs {
  access: Access;
  /** The sides that can be seen from permitted airspace. */
  visible: Samples;
  /** Sides that face the open air, but no place where a camera may be. */
  unviewable: (OrientedPoint & { viewability: number })[];
  /** The area of the faces that are enclosed on both sides, in square metres. */
  enclosedAreaM2: number;
}

const SAMPLES_PER_BATCH = 1000;
const STATIONS_PER_BATCH = 40;

/** Reports a part of the views stage, which runs from `from` to `to` of it. */
export function viewProgress(
  work: Work,
  detail: string,
  from: number,
  to: number,
): (fraction: number) => void {
  return (fraction) => work.onProgress?.({ stage: 'views', fraction: from + (to - from) * fraction, detail });
}

export function noRoomForViewpoints({ optics, airspace }: ViewInputs): InputError {
  const { ceiling, keepOuts, geofence } = airspace.limits;
  const remedies = [
    'Give a longer stand-off',
    `a ceiling above ${ceiling} m`,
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

/** Spreads samples over the subject, and keeps the sides of them that face the open air. */
export async function sampleSubject(
  inputs: ViewInputs,
  density: 'fine' | 'coarse',
  seed: number,
  work: Work,
): Promise<SampledSubject> {
  const { bvh, subject, airspace, optics, excluded, parameters, stepM } = inputs;
  const { perStandoff, fewest } = parameters.sampling[density];
  const sampling = {
    spacingM: optics.standoffM / perStandoff,
    fewest,
    most: parameters.sampling.mostSamples,
    excluded,
  };
  const random = seededRandom(seed);
  const pace = pacer(work);
  const onMesh = sampleSurface(bvh, subject, sampling, random);
  await pace();
  const samples = stepM ? await withoutSteps(onMesh, stepM, random, pace) : onMesh;
  if (samples.count === 0) {
    const remedy = 'Check the subject, and the zones that are left out.';
    throw new InputError(
      'No surface is left to photograph.',
      remedy,
      excluded.length > 0 ? 'zones' : 'subjectBox',
    );
  }

  const voxels = airspace.underOverhangs
    ? await findReachableVoxels(
        airspace,
        subject.bounds,
        pacer(work, viewProgress(work, 'Finding ways under overhangs', 0, 0.1)),
      )
    : undefined;
  const wantedRays = stepM ? parameters.sampling.raysPastHoles : 1;
  const access = { sky: airspace.sky, voxels };
  const batches = await inBatches(
    samples.count,
    SAMPLES_PER_BATCH,
    work,
    (first, end) =>
      runViewTask(work.pool, 'findViewability', {
        bvh,
        access,
        optics,
        parameters,
        samples,
        wantedRays,
        facesOutwards: Boolean(stepM),
        first,
        end,
      }),
    viewProgress(work, 'Finding the outside', voxels ? 0.1 : 0, 0.3),
  );

  const visible: OrientedPoint[] = [];
  const unviewable: SampledSubject['unviewable'] = [];
  let enclosedCount = 0;
  for (let sample = 0; sample < samples.count; sample++) {
    const batch = batches[Math.floor(sample / SAMPLES_PER_BATCH)];
    const front = 2 * (sample % SAMPLES_PER_BATCH);
    if (batch[front] === Viewability.enclosed && batch[front + 1] === Viewability.enclosed) enclosedCount++;
    for (let side = 0; side < 2; side++) {
      const viewability = batch[front + side];
      if (viewability === Viewability.enclosed) continue;
      const point = sideOf(sampleAt(samples, sample), side === 0 ? 1 : -1);
      if (viewability === Viewability.visible) visible.push(point);
      else unviewable.push({ ...point, viewability });
    }
  }
  if (visible.length === 0) throw noRoomForViewpoints(inputs);
  const enclosedAreaM2 = enclosedCount * samples.areaM2;
  return { ...inputs, access, visible: packSamples(visible, samples.areaM2), unviewable, enclosedAreaM2 };
}

export function isUsable({ airspace, access }: SampledSubject, position: Vec3): boolean {
  return isAccessible(access, ...position) && airspace.permits(position);
}

/** What each camera station sees of `samples`. */
export async function visibilityFrom(
  { bvh, optics }: ViewInputs,
  samples: Samples,
  stations: readonly CameraStation[],
  work: Work,
  onDone?: (fraction: number) => void,
): Promise<Visibility[]> {
  const batches = await inBatches(
    stations.length,
    STATIONS_PER_BATCH,
    work,
    (first, end) =>
      runViewTask(work.pool, 'findVisibility', {
        bvh,
        optics,
        samples,
        stations: stations.slice(first, end),
      }),
    onDone,
  );
  return batches.flat();
}
