import type { Work } from '../parallel/work.ts';
import { yieldToEventLoop } from '../parallel/yield.ts';
import { lazyGreedy } from './lazy-greedy.ts';
import { linkShots, watchLinks } from './linking.ts';
import type { Selection, Shot } from './selection.ts';

export const MOST_VIEWPOINTS = 3000;

/** The share of the surface to bring into the wanted number of photos. */
const COVERAGE_GOAL = 0.963;

/** Each shot is fitted to about this many samples, which then flatter the coverage of the surface between them. */
const FITTED_PER_SHOT = 1.3;

/** A photo that helps fewer samples than this is fitting the samples, not the surface. */
const FEWEST_HELPED = 2;

const NEAR_ENOUGH = 0.9;
const POLISHING_ROUNDS = 2;

/** Of a set number of shots, this share is kept back for linking the others. */
const LINKING_SHARE = 0.15;

/** Trying a set without a shot means linking it all again, which only small sets are worth. */
const MOST_RELINKED = 100;
const SHOTS_PER_BREATH = 40;

/** How many more samples are covered than the goal asks; negative while it is not met. */
function surplus({ worth, shots }: Selection): number {
  return worth.coveredCount - FITTED_PER_SHOT * shots.size - COVERAGE_GOAL * worth.samples.count;
}

async function pause(step: number, work: Work): Promise<void> {
  if (step % SHOTS_PER_BREATH > 0) return;
  await yieldToEventLoop();
  work.signal?.throwIfAborted();
}

/** Adds the best shot until there are `count`, or with no count, until the goal is met. */
async function fill(selection: Selection, count: number | undefined, work: Work): Promise<void> {
  const { shots, sights, worth } = selection;
  const isDone = (): boolean =>
    count === undefined ? surplus(selection) >= 0 || shots.size > MOST_VIEWPOINTS : shots.size >= count;
  if (isDone()) return;

  for (const { item, gain } of lazyGreedy(
    sights.length,
    (candidate) => selection.estimate(candidate),
    NEAR_ENOUGH,
  )) {
    if (count === undefined && gain < FEWEST_HELPED && shots.size >= worth.wantedViews) return;
    const shot = selection.bestShot(item);
    const fewest = count === undefined && shots.size >= worth.wantedViews ? FEWEST_HELPED : 0;
    if (shot.samples.length > 0 && worth.countWithAtMost(worth.wantedViews - 1, shot) >= fewest)
      selection.add(shot);
    if (isDone()) return;
    await pause(shots.size, work);
  }
}

/** The best shot from near a shot's position, which may be that shot itself. It must be out of the selection. */
function bestNear(selection: Selection, shot: Shot, radiusM: number): Shot {
  let best = { candidate: shot.candidate, gain: 0 };
  for (const candidate of selection.candidatesNear(shot.position, radiusM)) {
    const gain = selection.estimate(candidate);
    if (gain > best.gain) best = { candidate, gain };
  }
  const other = selection.bestShot(best.candidate);
  return selection.worth.gainOf(other) > selection.worth.gainOf(shot) ? other : shot;
}

/** Drops the shots that the goal can best spare. `isMissed` may ask for one back once it is out. */
function prune(selection: Selection, isMissed?: () => boolean): void {
  const { worth, shots } = selection;
  const needed = (shot: Shot): number => worth.countWithAtMost(worth.wantedViews, shot);
  const order = [...shots].map((shot) => ({ shot, loss: needed(shot) })).sort((a, b) => a.loss - b.loss);
  for (const { shot, loss } of order) {
    const lossNow = needed(shot);
    if (shots.size <= worth.wantedViews || lossNow > 2 * loss + FEWEST_HELPED) continue;
    if (lossNow >= FEWEST_HELPED && lossNow > surplus(selection)) continue;
    selection.remove(shot);
    if (isMissed?.()) selection.add(shot);
  }
}

/**
 * Picks shots greedily, then moves and re-aims each in the light of all the others, which lets some go.
 * Then adds those that join the rest into one reconstruction.
 * `radiusM` is how far a shot may move in one round.
 */
export async function selectShots(
  selection: Selection,
  count: number | undefined,
  radiusM: number,
  work: Work,
): Promise<void> {
  await fill(selection, count && Math.ceil((1 - LINKING_SHARE) * count), work);
  if (selection.shots.size > MOST_VIEWPOINTS) return;
  for (let round = 0; round < POLISHING_ROUNDS; round++) {
    for (const [step, shot] of [...selection.shots].entries()) {
      selection.remove(shot);
      selection.add(bestNear(selection, shot, radiusM));
      await pause(step, work);
    }
    if (count === undefined) prune(selection);
  }

  await linkShots(selection, count ?? MOST_VIEWPOINTS, work);
  if (count !== undefined) return fill(selection, count, work);
  if (selection.shots.size <= MOST_RELINKED) prune(selection, watchLinks(selection));
}
