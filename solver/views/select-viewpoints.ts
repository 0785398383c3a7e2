import type { Vec3 } from '../geometry/vector.ts';
import { pacer, type Pacer } from '../parallel/pacer.ts';
import type { Work } from '../parallel/work.ts';
import { lazyGreedy } from './lazy-greedy.ts';
import { addSpareLinks, linkViewpoints } from './linking/link-viewpoints.ts';
import { watchLinks } from './linking/starts.ts';
import { viewProgress } from './sampled-subject.ts';
import { closesSeam } from './seams.ts';
import type { AimedCandidate, Selection } from './selection.ts';

export const MOST_VIEWPOINTS = 3000;

/** How many more samples are covered than the goal asks; negative while it is not met. */
function surplus({ objective, viewpoints, parameters }: Selection): number {
  const { overfitPerViewpoint, coverageGoal } = parameters.selection;
  return (
    objective.coveredCount - overfitPerViewpoint * viewpoints.size - coverageGoal * objective.samples.count
  );
}

/** Adds the best viewpoint until there are `count`, or with no count, until the goal is met. */
async function fill(
  selection: Selection,
  count: number | undefined,
  pace: Pacer,
  isBarred = (_place: Vec3) => false,
): Promise<void> {
  const { viewpoints, candidates, objective } = selection;
  const { greedyTolerance, fewestSamplesHelped } = selection.parameters.selection;
  const isDone = (): boolean =>
    count === undefined
      ? surplus(selection) >= 0 || viewpoints.size > MOST_VIEWPOINTS
      : viewpoints.size >= count;
  if (isDone()) return;

  const firstGains = new Float64Array(candidates.length);
  for (let candidate = 0; candidate < candidates.length; candidate++) {
    firstGains[candidate] = selection.estimate(candidate);
    await pace();
  }
  for (const { item, gain } of lazyGreedy(
    candidates.length,
    (candidate) => selection.estimate(candidate),
    greedyTolerance,
    firstGains,
  )) {
    if (count === undefined && gain < fewestSamplesHelped && viewpoints.size >= objective.wantedViews) return;
    if (isBarred(candidates[item].position)) continue;
    const viewpoint = selection.aimFrom(item);
    const fewest = count === undefined && viewpoints.size >= objective.wantedViews ? fewestSamplesHelped : 0;
    if (
      viewpoint.samples.length > 0 &&
      objective.countWithAtMost(objective.wantedViews - 1, viewpoint) >= fewest
    )
      selection.add(viewpoint);
    if (isDone()) return;
    await pace(
      count === undefined ? objective.coveredCount / objective.samples.count : viewpoints.size / count,
    );
  }
}

/** The best aim from near a viewpoint's position, which may be that viewpoint itself. Remove it from the selection first. */
function bestNear(selection: Selection, viewpoint: AimedCandidate, radiusM: number): AimedCandidate {
  let best = { candidate: viewpoint.candidate, gain: 0 };
  for (const candidate of selection.candidatesNear(viewpoint.position, radiusM)) {
    const gain = selection.estimate(candidate);
    if (gain > best.gain) best = { candidate, gain };
  }
  const other = selection.aimFrom(best.candidate);
  return selection.objective.gainOf(other) > selection.objective.gainOf(viewpoint) ? other : viewpoint;
}

/** Drops the viewpoints that add least, while the goal stays met. One is put back if `isMissed` then says so. */
async function prune(selection: Selection, pace: Pacer, isMissed?: () => boolean): Promise<void> {
  const { objective, viewpoints } = selection;
  const { fewestSamplesHelped } = selection.parameters.selection;
  const needed = (viewpoint: AimedCandidate): number =>
    objective.countWithAtMost(objective.wantedViews, viewpoint);
  const order = [...viewpoints]
    .map((viewpoint) => ({ viewpoint, loss: needed(viewpoint) }))
    .sort((a, b) => a.loss - b.loss);
  for (const { viewpoint, loss } of order) {
    const lossNow = needed(viewpoint);
    if (viewpoints.size <= objective.wantedViews || lossNow > 2 * loss + fewestSamplesHelped) continue;
    if (lossNow >= fewestSamplesHelped && lossNow > surplus(selection)) continue;
    selection.remove(viewpoint);
    if (isMissed?.()) selection.add(viewpoint);
    await pace();
  }
}

/** Picks viewpoints greedily, then moves and re-aims each with the others held fixed, and drops those no longer needed. */
export async function coverSurface(
  selection: Selection,
  count: number | undefined,
  gridSpacingM: number,
  work: Work,
): Promise<void> {
  const { linkingShare, improvementRounds, moveInGridSteps } = selection.parameters.selection;
  await fill(
    selection,
    count && Math.ceil((1 - linkingShare) * count),
    pacer(work, viewProgress(work, 'Choosing views', 0.8, 0.85)),
    (place) => closesSeam(selection, place, count),
  );
  const pace = pacer(work, viewProgress(work, 'Improving views', 0.85, 0.95));
  if (selection.viewpoints.size > MOST_VIEWPOINTS) return;
  for (let round = 0; round < improvementRounds; round++) {
    for (const [step, viewpoint] of [...selection.viewpoints].entries()) {
      selection.remove(viewpoint);
      const moved = bestNear(selection, viewpoint, moveInGridSteps * gridSpacingM);
      selection.add(closesSeam(selection, moved.position, count) ? viewpoint : moved);
      await pace((round + step / selection.viewpoints.size) / improvementRounds);
    }
    if (count === undefined) await prune(selection, pace);
  }
}

/** Covers the surface, and then adds the viewpoints that join the rest into one reconstruction. */
export async function selectViewpoints(
  selection: Selection,
  count: number | undefined,
  gridSpacingM: number,
  work: Work,
): Promise<void> {
  await coverSurface(selection, count, gridSpacingM, work);
  if (selection.viewpoints.size > MOST_VIEWPOINTS) return;
  // An inspection needs each surface once, and no reconstruction.
  const needsLinks = selection.objective.wantedViews > 1;
  if (needsLinks) viewProgress(work, 'Linking views', 0.95, 1)(0);
  if (needsLinks) await linkViewpoints(selection, count ?? MOST_VIEWPOINTS, work);
  if (count !== undefined) {
    await fill(selection, count, pacer(work), (place) => closesSeam(selection, place, count));
    // The count comes first, where there is no room for it between the seams.
    return fill(selection, count, pacer(work));
  }
  if (!needsLinks) return;
  if (selection.viewpoints.size <= selection.parameters.selection.mostPrunedAfterLinking)
    await prune(selection, pacer(work), watchLinks(selection));
  await addSpareLinks(selection, [...selection.viewpoints], { most: MOST_VIEWPOINTS, pace: pacer(work) });
}
