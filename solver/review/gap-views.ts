// The fewest viewpoints that bring the photos already taken up to the plan's own coverage, and tie in with them.
// The missed viewpoints come first: the plan's links rest on them, and a second review will know them.
import { distance } from '../geometry/vector.ts';
import type { Work } from '../parallel/work.ts';
import { yieldToEventLoop } from '../parallel/yield.ts';
import type { Plan } from '../plan/plan.ts';
import type { Pose } from '../settings/site.ts';
import { applyEdits } from '../views/edits.ts';
import { lazyGreedy } from '../views/lazy-greedy.ts';
import { linkViewpoints } from '../views/linking/link-viewpoints.ts';
import { unlinkedCount, watchLinks } from '../views/linking/starts.ts';
import { CoverageObjective } from '../views/objective.ts';
import { candidateGrid } from '../views/positions.ts';
import { recessPositions } from '../views/reconstruction-views.ts';
import { viewProgress, visibilityFrom } from '../views/sampled-subject.ts';
import { MOST_VIEWPOINTS } from '../views/select-viewpoints.ts';
import { Selection, type AimedCandidate } from '../views/selection.ts';
import { everyNth } from '../views/surface.ts';
import type { Samples } from '../views/surface.ts';
import type { Visibility } from '../views/visibility.ts';
import { shownBy } from './real-coverage.ts';
import { COVERAGE_TOLERANCE, type ReviewedSite, type ReviewResult } from './review.ts';
import { leastBy } from './statistics.ts';

/** A photo that shows fewer samples than this, such as one of the sky, would only ask for links that lead nowhere. */
const FEWEST_SAMPLES = 10;
/** Each trial removal simulates the whole reconstruction. */
const MOST_TRIAL_REMOVALS = 30;
const FEWEST_LINKS_ALLOWED = 3;

export interface GapViews {
  /** In the order of a path. */
  poses: Pose[];
  /** False where the photos cover the surface without them. */
  areNeeded: boolean;
}

async function aimedAt(
  poses: readonly Pose[],
  { sampled }: ReviewedSite,
  samples: Samples,
  work: Work,
): Promise<AimedCandidate[]> {
  const shown = await shownBy(poses, sampled, samples, work);
  return poses.map(({ position, heading, pitch }, index) => ({
    position,
    heading,
    pitch,
    samples: shown[index].samples,
    candidate: -1,
  }));
}

function selectionOf(
  views: Iterable<AimedCandidate>,
  { sampled, quality }: ReviewedSite,
  samples: Samples,
  candidates: Visibility[] = [],
): Selection {
  const { optics, parameters } = sampled;
  const objective = new CoverageObjective(
    samples,
    parameters.objective.wantedViews[quality],
    optics.standoffM,
    parameters.objective,
  );
  const selection = new Selection(candidates, objective, optics, parameters);
  for (const view of views) selection.add(view);
  return selection;
}

/** Simulating a reconstruction slows with the cube of the photos of each surface, so unplanned ones that add little go. */
function withoutSurplus(
  taken: readonly AimedCandidate[],
  views: ReviewResult['views'],
  { sampled, quality }: ReviewedSite,
  samples: Samples,
): AimedCandidate[] {
  const wantedViews = sampled.parameters.objective.wantedViews[quality];
  const counts = new Uint16Array(samples.count);
  return taken.filter(({ samples: shown }, index) => {
    const adds = shown.filter((sample) => counts[sample] < wantedViews).length;
    const isKept =
      shown.length >= FEWEST_SAMPLES &&
      (views[index].viewpoint !== undefined || adds >= sampled.parameters.selection.fewestSamplesHelped);
    if (isKept) for (const sample of shown) counts[sample]++;
    return isKept;
  });
}

async function castCandidates(
  { sampled, quality }: ReviewedSite,
  samples: Samples,
  work: Work,
): Promise<Visibility[]> {
  const { candidates, objective } = sampled.parameters;
  const { positions } = candidateGrid(
    sampled,
    { quality, viewpoints: undefined, gridSpacing: undefined },
    candidates.fewest,
  );
  const stations = positions.map((position) => ({ position }));
  const fromGrid = await visibilityFrom(
    sampled,
    samples,
    stations,
    work,
    viewProgress(work, 'Casting rays', 0.3, 0.8),
  );
  const recesses = await recessPositions(sampled, samples, fromGrid, objective.wantedViews[quality], work);
  return [
    ...fromGrid,
    ...(await visibilityFrom(
      sampled,
      samples,
      recesses.map((position) => ({ position })),
      work,
    )),
  ];
}

async function fill(selection: Selection, goal: number, most: number, work: Work): Promise<void> {
  const { objective, candidates, viewpoints } = selection;
  const { greedyTolerance, fewestSamplesHelped } = selection.parameters.selection;
  for (const { item, gain } of lazyGreedy(
    candidates.length,
    (candidate) => selection.estimate(candidate),
    greedyTolerance,
  )) {
    if (objective.coveredCount >= goal || gain < fewestSamplesHelped || viewpoints.size >= most) return;
    const viewpoint = selection.aimFrom(item);
    if (objective.countWithAtMost(objective.wantedViews - 1, viewpoint) >= fewestSamplesHelped)
      selection.add(viewpoint);
    await yieldToEventLoop();
    work.signal?.throwIfAborted();
  }
}

/** Drops those of `gaps` without which the goal is still met, and the photos still join. */
function prune(selection: Selection, gaps: readonly AimedCandidate[], goal: number): void {
  const { objective } = selection;
  const loss = (view: AimedCandidate): number =>
    objective.countWithAtMost(objective.wantedViews, view) -
    objective.countWithAtMost(objective.wantedViews - 1, view);
  if (!gaps.some((view) => objective.coveredCount - loss(view) >= goal)) return;
  const isUnlinked = objective.wantedViews > 1 ? watchLinks(selection) : () => false;
  let trials = 0;
  for (const view of gaps.toSorted((a, b) => loss(a) - loss(b))) {
    if (objective.coveredCount - loss(view) < goal) continue;
    selection.remove(view);
    // One that gives each of its samples no more than a spare photo holds nothing together.
    const isSpare = objective.countWithAtMost(objective.wantedViews, view) === 0;
    if (!isSpare && (++trials > MOST_TRIAL_REMOVALS || isUnlinked())) selection.add(view);
  }
}

/** The planned ones in the order that the plan flies them, and each other one where it adds least to the way. */
function inPathOrder(
  gaps: readonly AimedCandidate[],
  planned: readonly AimedCandidate[],
  { drones }: Plan,
): Pose[] {
  const flownOrder = new Set(
    drones.flatMap(({ track }) => track.flatMap(({ photo }) => (photo === undefined ? [] : planned[photo]))),
  );
  const isGap = new Set(gaps);
  const path = [...flownOrder].filter((view) => isGap.has(view));
  for (const view of gaps.filter((gap) => !flownOrder.has(gap))) {
    const detour = (index: number): number => {
      const [from, to] = [path[index].position, path[(index + 1) % path.length].position];
      return distance(from, view.position) + distance(view.position, to) - distance(from, to);
    };
    path.splice((leastBy(path.keys(), detour) ?? 0) + 1, 0, view);
  }
  return path.map(({ position, heading, pitch }) => ({ position, heading, pitch }));
}

export async function gapViews(
  site: ReviewedSite,
  { review, views }: ReviewResult,
  work: Work,
): Promise<GapViews> {
  const { plan, sampled } = site;
  // As in planning, the odd samples are left to measure coverage without bias.
  const samples = everyNth(sampled.visible, 2);
  const planned = await aimedAt(plan.viewpoints, site, samples, work);
  const taken = withoutSurplus(await aimedAt(views, site, samples, work), views, site, samples);
  // The first release kept less room round the model than a plan now does.
  const isPermitted = (pose: Pose): boolean =>
    applyEdits([], [{ pose }], sampled.airspace, sampled.optics).poses.length > 0;
  const missed = review.missed.map((viewpoint) => planned[viewpoint]).filter(isPermitted);
  const asPlanned = selectionOf(planned, site, samples);
  const goal = asPlanned.objective.coveredCount;

  let selection = selectionOf([...taken, ...missed], site, samples);
  const isTaken = new Set(taken);
  const gaps = (): AimedCandidate[] => [...selection.viewpoints].filter((view) => !isTaken.has(view));
  const isLinked = (): boolean => {
    const start = (taken.at(0) ?? planned.at(0))?.position;
    if (!start || selection.objective.wantedViews === 1 || gaps().length === 0) return true;
    const allowed = Math.max(
      unlinkedCount(asPlanned, start),
      unlinkedCount(selectionOf(taken, site, samples), start),
    );
    return unlinkedCount(selection, start) <= allowed;
  };

  if (selection.objective.coveredCount < goal - (COVERAGE_TOLERANCE / 2) * samples.count || !isLinked()) {
    selection = selectionOf(selection.viewpoints, site, samples, await castCandidates(site, samples, work));
    const most = taken.length + MOST_VIEWPOINTS;
    await fill(selection, goal, most, work);
    const links = Math.max(
      FEWEST_LINKS_ALLOWED,
      Math.ceil(sampled.parameters.selection.linkingShare * gaps().length),
    );
    if (!isLinked()) await linkViewpoints(selection, Math.min(most, selection.viewpoints.size + links), work);
  }
  prune(selection, gaps(), goal);
  const areNeeded = gaps().length > 0;
  return { poses: inPathOrder(areNeeded ? gaps() : missed, planned, plan), areNeeded };
}
