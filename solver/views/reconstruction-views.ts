// The default choice of views: every surface in several photos, at angles that triangulate and still match.
import { pictureAreaM2 } from '../aircraft/optics.ts';
import { InputError } from '../errors.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { inBatches } from '../parallel/in-batches.ts';
import type { Work } from '../parallel/work.ts';
import type { Quality } from '../settings/choices.ts';
import type { Pose } from '../settings/site.ts';
import { lazyGreedy } from './lazy-greedy.ts';
import { candidateGrid, thin, toMillimetres, type SelectionSettings } from './positions.ts';
import { MOST_VIEWPOINTS, selectShots } from './select-shots.ts';
import { Selection } from './selection.ts';
import type { Sight } from './sight.ts';
import { packSamples, sampleAt, type Samples } from './surface.ts';
import { isUsable, look, noRoomForViewpoints, viewProgress, type Survey } from './survey.ts';
import { runViewTask } from './tasks.ts';
import { Worth, type Photo } from './worth.ts';

export const WANTED_VIEWS: Record<Quality, number> = { draft: 2, standard: 3, high: 5 };

/** With fewer candidates than these, the grid is made finer. */
const FEWEST_POSITIONS = 400;
const POSITIONS_PER_VIEWPOINT = 3;

/** A sample that fewer candidates see, for each photo that it needs, is in a recess. */
const CHOICES_PER_WANTED_VIEW = 2;

/** Nearer photos than this add no parallax, and DJI aircraft refuse waypoints within half a metre. */
const LEAST_GAP_IN_STANDOFFS = 0.08;
const LEAST_GAP_M = 1;

/** Views are fitted to the even samples, so that the odd ones measure coverage without bias. */
function fittingSamples(visible: Samples): Samples {
  const points = Array.from({ length: Math.ceil(visible.count / 2) }, (_, index) =>
    sampleAt(visible, 2 * index),
  );
  return packSamples(points, 2 * visible.areaM2);
}

async function recessPositions(
  survey: Survey,
  samples: Samples,
  sights: readonly Sight[],
  wantedViews: number,
  work: Work,
): Promise<Vec3[]> {
  const { bvh, access, optics } = survey;
  const choices = new Uint32Array(samples.count);
  for (const sight of sights) for (const sample of sight.samples) choices[sample]++;
  const short = [...choices.keys()].filter(
    (sample) => choices[sample] < CHOICES_PER_WANTED_VIEW * wantedViews,
  );
  const recesses = packSamples(
    short.map((sample) => sampleAt(samples, sample)),
    samples.areaM2,
  );

  const batches = await inBatches(recesses.count, 200, work, (first, end) =>
    runViewTask(work.pool, 'findVantagePoints', { bvh, access, optics, samples: recesses, first, end }),
  );
  const found = batches
    .flat(2)
    .map(toMillimetres)
    .filter((position) => isUsable(survey, position));
  const most = Math.max(FEWEST_POSITIONS, sights.length / 2);
  for (let cubeM = LEAST_GAP_IN_STANDOFFS * optics.standoffM; ; cubeM *= 1.15) {
    const positions = thin(found, (position) => position, cubeM);
    if (positions.length <= most) return positions;
  }
}

function tooManyViewpoints(standoffM: number): InputError {
  return new InputError(
    `This subject needs more than the limit of ${MOST_VIEWPOINTS} viewpoints at a stand-off of ${standoffM.toFixed(0)} m.`,
    'Give a longer stand-off, a lower quality or a smaller subject, or keep only some viewpoints (--viewpoints).',
    'standoff',
  );
}

export async function reconstructionViews(
  survey: Survey,
  settings: SelectionSettings,
  work: Work,
): Promise<Pose[]> {
  const { optics } = survey;
  const wantedViews = WANTED_VIEWS[settings.quality];
  const samples = fittingSamples(survey.visible);
  // On real buildings the average photo adds less than one face-on picture's worth, so this errs low.
  const fewestNeeded = (wantedViews * samples.count * samples.areaM2) / pictureAreaM2(optics);
  if (settings.viewpoints === undefined && fewestNeeded > MOST_VIEWPOINTS)
    throw tooManyViewpoints(optics.standoffM);
  const lookFrom = (positions: Vec3[], onDone: (fraction: number) => void): Promise<Sight[]> =>
    look(
      survey,
      samples,
      positions.map((position) => ({ position })),
      work,
      onDone,
    );

  const fewest = Math.max(FEWEST_POSITIONS, POSITIONS_PER_VIEWPOINT * (settings.viewpoints ?? 0));
  const { positions, spacingM } = candidateGrid(survey, settings, fewest);
  const fromGrid = await lookFrom(positions, viewProgress(work, 'Casting rays', 0.3, 0.65));
  const recesses = await recessPositions(survey, samples, fromGrid, wantedViews, work);
  const fromRecesses = await lookFrom(recesses, viewProgress(work, 'Looking into recesses', 0.65, 0.8));

  viewProgress(work, 'Choosing views', 0.8, 1)(0);
  const leastGapM = Math.max(LEAST_GAP_M, LEAST_GAP_IN_STANDOFFS * optics.standoffM);
  const worth = new Worth(samples, wantedViews, optics.standoffM);
  const selection = new Selection([...fromGrid, ...fromRecesses], worth, optics, leastGapM);
  await selectShots(selection, settings.viewpoints, 1.5 * spacingM, work);

  if (selection.shots.size === 0) throw noRoomForViewpoints(survey);
  if (selection.shots.size > MOST_VIEWPOINTS) throw tooManyViewpoints(optics.standoffM);
  return [...selection.shots].map(({ position, heading, pitch }) => ({ position, heading, pitch }));
}

/** What each photo adds to the better ones, in square metres of well-shown surface. */
export function marginalScores(photos: readonly Photo[], survey: Survey, quality: Quality): number[] {
  const worth = new Worth(survey.visible, WANTED_VIEWS[quality], survey.optics.standoffM);
  const scores = photos.map(() => 0);
  for (const { item, gain } of lazyGreedy(photos.length, (photo) => worth.gainOf(photos[photo]))) {
    scores[item] = gain * survey.visible.areaM2;
    worth.add(photos[item]);
  }
  return scores;
}
