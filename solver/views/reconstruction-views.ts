// The default choice of views: every surface in several photos, at angles that triangulate and still match.
import { pictureAreaM2 } from '../aircraft/optics.ts';
import { InputError } from '../errors.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { inBatches } from '../parallel/in-batches.ts';
import { pacer } from '../parallel/pacer.ts';
import type { Work } from '../parallel/work.ts';
import type { Quality } from '../settings/choices.ts';
import type { Pose } from '../settings/site.ts';
import { lazyGreedy } from './lazy-greedy.ts';
import { thin } from './nearby.ts';
import { CoverageObjective, type Photo } from './objective.ts';
import type { ViewParameters } from './parameters.ts';
import type { PathFlying } from './path/legs.ts';
import { pathViews } from './path/path-views.ts';
import { candidateGrid, toMillimetres, type SelectionSettings } from './positions.ts';
import { forSurface } from './raggedness.ts';
import {
  isUsable,
  noRoomForViewpoints,
  viewProgress,
  visibilityFrom,
  type SampledSubject,
} from './sampled-subject.ts';
import { coverSurface, MOST_VIEWPOINTS, selectViewpoints } from './select-viewpoints.ts';
import { Selection } from './selection.ts';
import { everyNth, packSamples, sampleAt, type Samples } from './surface.ts';
import { runViewTask } from './tasks.ts';
import type { Visibility } from './visibility.ts';

/** More candidate positions, found from the samples that too few of the grid's candidates see. */
export async function recessPositions(
  sampled: SampledSubject,
  samples: Samples,
  candidates: readonly Visibility[],
  wantedViews: number,
  work: Work,
): Promise<Vec3[]> {
  const { bvh, access, optics, parameters } = sampled;
  const choices = new Uint32Array(samples.count);
  for (const { samples: seen } of candidates)
    for (let entry = 0; entry < seen.length; entry++) choices[seen[entry]]++;
  const short = [...choices.keys()].filter(
    (sample) => choices[sample] < parameters.candidates.fewestPerWantedView * wantedViews,
  );
  const recesses = packSamples(
    short.map((sample) => sampleAt(samples, sample)),
    samples.areaM2,
  );

  const batches = await inBatches(recesses.count, 200, work, (first, end) =>
    runViewTask(work.pool, 'findVantagePoints', {
      bvh,
      access,
      optics,
      parameters,
      samples: recesses,
      first,
      end,
    }),
  );
  const found = batches
    .flat(2)
    .map(toMillimetres)
    .filter((position) => isUsable(sampled, position));
  const most = Math.max(parameters.candidates.fewest, candidates.length / 2);
  for (let cubeM = parameters.selection.leastGapInStandoffs * optics.standoffM; ; cubeM *= 1.15) {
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

/** The path search moves every viewpoint anyway, so the selection before it does little of that. */
function forPath(parameters: ViewParameters, quality: Quality): ViewParameters {
  const { trustedFrame, mostSamplesJudged } = parameters.path;
  // The higher goal makes up for photos that are lost to a reconstruction, which an inspection does not make.
  const { coverageGoal } = quality === 'inspection' ? parameters.selection : parameters.path;
  return {
    ...parameters,
    linking: { ...parameters.linking, mostSamplesJudged },
    aim: { ...parameters.aim, trustedFrame },
    selection: { ...parameters.selection, coverageGoal, improvementRounds: 0 },
  };
}

/** With `path`, the views are chosen for photos on the move, and are given in the order of their path. */
export async function reconstructionViews(
  sampled: SampledSubject,
  settings: SelectionSettings,
  work: Work,
  path?: { flying: PathFlying; seed: number },
): Promise<Pose[]> {
  const { optics } = sampled;
  const usual = path ? forPath(sampled.parameters, settings.quality) : sampled.parameters;
  const parameters = forSurface(usual, sampled.visible, optics.standoffM);
  const wantedViews = parameters.objective.wantedViews[settings.quality];
  // Views are fitted to the even samples, so that the odd ones measure coverage without bias.
  const fitting = everyNth(sampled.visible, 2);
  const samples = path ? everyNth(fitting, parameters.path.selectionStride) : fitting;
  // On real buildings the average photo adds less than the area of one face-on photo, so this errs low.
  const fewestNeeded = (wantedViews * samples.count * samples.areaM2) / pictureAreaM2(optics);
  if (settings.viewpoints === undefined && fewestNeeded > MOST_VIEWPOINTS)
    throw tooManyViewpoints(optics.standoffM);
  const candidatesAt = (positions: Vec3[], onDone: (fraction: number) => void): Promise<Visibility[]> =>
    visibilityFrom(
      sampled,
      samples,
      positions.map((position) => ({ position })),
      work,
      onDone,
    );

  const fewest = Math.max(
    parameters.candidates.fewest,
    parameters.candidates.fewestPerViewpoint * (settings.viewpoints ?? 0),
  );
  const { positions, spacingM } = candidateGrid(sampled, settings, fewest);
  const fromGrid = await candidatesAt(positions, viewProgress(work, 'Casting rays', 0.3, 0.65));
  const recesses = await recessPositions(sampled, samples, fromGrid, wantedViews, work);
  const fromRecesses = await candidatesAt(recesses, viewProgress(work, 'Looking into recesses', 0.65, 0.8));

  viewProgress(work, 'Choosing views', 0.8, 1)(0);
  const objective = new CoverageObjective(samples, wantedViews, optics.standoffM, parameters.objective);
  const selection = new Selection([...fromGrid, ...fromRecesses], objective, optics, parameters);
  await (path ? coverSurface : selectViewpoints)(selection, settings.viewpoints, spacingM, work);
  if (selection.viewpoints.size === 0) throw noRoomForViewpoints(sampled);
  if (selection.viewpoints.size > MOST_VIEWPOINTS) throw tooManyViewpoints(optics.standoffM);

  const poses = path ? await pathViews(sampled, fitting, selection, path, work) : [...selection.viewpoints];
  if (poses.length > MOST_VIEWPOINTS) throw tooManyViewpoints(optics.standoffM);
  return poses.map(({ position, heading, pitch }) => ({ position, heading, pitch }));
}

/** The distance from a camera to the nearest tenth of what its photo shows, which blurs most. */
export function nearDistanceOf({ position, samples }: Photo, { visible, optics }: SampledSubject): number {
  const { positions } = visible;
  const [x, y, z] = position;
  const distances = new Float32Array(samples.length);
  for (let entry = 0; entry < samples.length; entry++) {
    const at = 3 * samples[entry];
    distances[entry] = Math.sqrt(
      (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2,
    );
  }
  distances.sort();
  return Math.floor(10 * (distances.at(Math.floor(distances.length / 10)) ?? optics.standoffM)) / 10;
}

/** What each photo adds to the better ones, in square metres of well-shown surface. */
export async function marginalScores(
  photos: readonly Photo[],
  sampled: SampledSubject,
  quality: Quality,
  work: Work,
): Promise<number[]> {
  const parameters = sampled.parameters.objective;
  const objective = new CoverageObjective(
    sampled.visible,
    parameters.wantedViews[quality],
    sampled.optics.standoffM,
    parameters,
  );
  const scores = photos.map(() => 0);
  const pace = pacer(work);
  for (const { item, gain } of lazyGreedy(photos.length, (photo) => objective.gainOf(photos[photo]))) {
    scores[item] = gain * sampled.visible.areaM2;
    objective.add(photos[item]);
    await pace();
  }
  return scores;
}
