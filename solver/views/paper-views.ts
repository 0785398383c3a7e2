// The views of Asghar, Smith and Sundaram, in their section "Persistent 3D Scene Reconstruction": a grid round the building,
// five random camera angles at each point, the best kept, then greedy marginal scores.
// The paper leaves open how a marginal score is formed. Here a ray earns what it improves on its patch's best ray so far.
import { inBatches } from '../parallel/in-batches.ts';
import type { Work } from '../parallel/work.ts';
import { randomIndex, seededRandom } from '../random.ts';
import type { Pose } from '../settings/site.ts';
import { pitchRange } from './aim.ts';
import type { Footprint } from './footprint.ts';
import { lazyGreedy } from './lazy-greedy.ts';
import { candidateGrid, type SelectionSettings } from './positions.ts';
import { noRoomForViewpoints, viewProgress, type SampledSubject } from './sampled-subject.ts';
import { runViewTask } from './tasks.ts';

const POSITIONS_PER_BATCH = 50;

async function bestFootprints(sampled: SampledSubject, choices: Pose[][], work: Work): Promise<Footprint[]> {
  const { bvh, optics, subject, excluded } = sampled;
  const batches = await inBatches(
    choices.length,
    POSITIONS_PER_BATCH,
    work,
    (first, end) =>
      runViewTask(work.pool, 'findFootprints', {
        bvh,
        optics,
        parameters: sampled.parameters.paper,
        subject,
        excluded,
        choices: choices.slice(first, end),
      }),
    viewProgress(work, 'Casting rays', 0.3, 1),
  );
  return batches.flat();
}

function* byMarginalScore(footprints: readonly Footprint[]): Generator<{ item: number; gain: number }> {
  const bestOnPatch = new Map<number, number>();
  const gainOf = (item: number): number => {
    const { patches, qualities } = footprints[item];
    return patches.reduce(
      (gain, patch, ray) => gain + Math.max(0, qualities[ray] - (bestOnPatch.get(patch) ?? 0)),
      0,
    );
  };
  for (const picked of lazyGreedy(footprints.length, gainOf)) {
    const { patches, qualities } = footprints[picked.item];
    for (const [ray, patch] of patches.entries()) {
      bestOnPatch.set(patch, Math.max(qualities[ray], bestOnPatch.get(patch) ?? 0));
    }
    yield picked;
  }
}

export async function paperViews(
  sampled: SampledSubject,
  settings: SelectionSettings,
  seed: number,
  work: Work,
): Promise<Pose[]> {
  const count = settings.viewpoints ?? 0;
  const { anglesPerPosition, positionsPerViewpoint } = sampled.parameters.paper;
  const random = seededRandom(seed, 1);
  const [lowest, highest] = pitchRange(sampled.optics);
  const choices = candidateGrid(sampled, settings, positionsPerViewpoint * count).positions.map((position) =>
    Array.from({ length: anglesPerPosition }, () => ({
      position,
      heading: randomIndex(random, 360),
      pitch: lowest + randomIndex(random, highest - lowest + 1),
    })),
  );

  const footprints = await bestFootprints(sampled, choices, work);
  const poses: Pose[] = [];
  for (const { item } of byMarginalScore(footprints)) {
    if (poses.push(footprints[item].pose) === count) break;
  }
  if (poses.length === 0) throw noRoomForViewpoints(sampled);
  return poses;
}

export async function paperScores(
  sampled: SampledSubject,
  poses: readonly Pose[],
  work: Work,
): Promise<number[]> {
  const footprints = await bestFootprints(
    sampled,
    poses.map((pose) => [pose]),
    { ...work, onProgress: undefined },
  );
  const scores = poses.map(() => 0);
  for (const { item, gain } of byMarginalScore(footprints)) scores[item] = gain;
  return scores;
}
