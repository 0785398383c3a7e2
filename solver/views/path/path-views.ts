// Views and their path, chosen together for photos on the move.
import { distance } from '../../geometry/vector.ts';
import { pacer, type Pacer } from '../../parallel/pacer.ts';
import type { Work } from '../../parallel/work.ts';
import { seededRandom } from '../../random.ts';
import type { Pose } from '../../settings/site.ts';
import { viewProgress, type SampledSubject } from '../sampled-subject.ts';
import type { Selection } from '../selection.ts';
import type { Samples } from '../surface.ts';
import { inTourOrder } from './first-tour.ts';
import { aimBetween, aimsBetween, flyingSeconds, stationsAlong, type PathFlying } from './legs.ts';
import { linkPath } from './path-links.ts';
import { PathSearch, type SearchInputs } from './path-search.ts';
import { Shortfall, type Shot } from './shortfall.ts';

/** The price of a second changes by these factors after a round, as more or less than this share of the samples is to spare. */
const PRICE = { rise: 2, fall: 0.7, spareShare: 0.001 };

async function shorten(
  search: PathSearch,
  { shortfall, parameters, goal }: SearchInputs,
  work: Work,
): Promise<void> {
  const pace = pacer(work, viewProgress(work, 'Shortening the path', 0.85, 1));
  let price = (parameters.firstPrice * shortfall.value) / search.seconds;
  for (let round = 0; round < parameters.rounds; round++) {
    for (let index = 0; index < search.corners.length;) {
      if (!search.improve(index, price) || round === 0) index++;
      await pace((round + Math.min(1, index / search.corners.length)) / parameters.rounds);
    }
    price *=
      shortfall.coveredCount - goal > PRICE.spareShare * shortfall.samples.count ? PRICE.rise : PRICE.fall;
  }
}

/** Fills the gaps along each leg with photos that cost no time. They make up for one that is lost, and help to match. */
async function addFreePhotos(
  search: PathSearch,
  { sampled, shortfall, flying: { dynamics }, parameters }: SearchInputs,
  pace: Pacer,
): Promise<void> {
  const usual =
    search.corners.reduce((sum, { shot }) => sum + shot.samples.length, 0) / search.corners.length;
  for (const [index, corner] of search.corners.entries()) {
    const [from, to] = [corner.shot, search.cornerAt(index + 1).shot];
    if (!sampled.airspace.isClear(from.position, to.position)) continue;
    const stations = stationsAlong(from.position, to.position, search.spacingM, dynamics);
    const slots = stations.map(({ position, seconds }) => ({
      position,
      seconds,
      shot: corner.along.find((shot) => distance(shot.position, position) < search.spacingM / 4),
    }));
    const end = { shot: to, seconds: flyingSeconds(from.position, to.position, dynamics) };
    let last = { shot: from, seconds: 0 };
    for (const [place, slot] of slots.entries()) {
      const { position, seconds } = slot;
      const { shot: nextShot = to, seconds: nextSeconds } =
        slots.slice(place + 1).find(({ shot }) => shot) ?? end;
      const allows = aimsBetween(
        last.shot,
        seconds - last.seconds,
        nextShot,
        nextSeconds - seconds,
        dynamics,
      );
      const evenly = aimBetween(last.shot, nextShot, (seconds - last.seconds) / (nextSeconds - last.seconds));
      const aim = (dynamics.moving.turnsAtWaypoints ? [nextShot] : [last.shot, nextShot, evenly]).find(
        ({ heading, pitch }) => allows(heading, pitch),
      );
      const free =
        !slot.shot && aim && search.isOpen(position) ? shortfall.wholeShot({ ...aim, position }) : undefined;
      if (free && free.samples.length >= parameters.leastFreeShare * usual) search.take([(slot.shot = free)]);
      if (slot.shot) last = { shot: slot.shot, seconds };
    }
    corner.along = slots.flatMap(({ shot }) => shot ?? []);
    await pace();
  }
}

async function searchPath(
  sampled: SampledSubject,
  shortfall: Shortfall,
  selection: Selection,
  { flying, seed }: { flying: PathFlying; seed: number },
  work: Work,
): Promise<Pose[]> {
  const { objective, parameters } = selection;
  const { coverageGoal, overfitPerViewpoint } = parameters.selection;
  const goal = coverageGoal * shortfall.samples.count + overfitPerViewpoint * selection.viewpoints.size;
  const inputs = {
    sampled,
    shortfall,
    flying,
    parameters: parameters.path,
    random: seededRandom(seed, 6),
    goal,
  };
  const pace = pacer(work);
  const shots: Shot[] = [];
  for (const viewpoint of selection.viewpoints) {
    shots.push(shortfall.wholeShot(viewpoint));
    await pace();
  }
  const search = new PathSearch(await inTourOrder(shots, sampled.airspace, flying, seed, work), inputs);
  if (search.corners.length >= 3) await shorten(search, inputs, work);

  // An inspection needs each surface once, and no reconstruction.
  if (objective.wantedViews > 1) {
    await addFreePhotos(search, inputs, pace);
    await linkPath(search, shortfall, selection, work);
  }
  return search.shots;
}

/** Starts from the viewpoints of `selection`, which has only some of `samples`. The poses are in the order of a closed path. */
export async function pathViews(
  sampled: SampledSubject,
  samples: Samples,
  selection: Selection,
  path: { flying: PathFlying; seed: number },
  work: Work,
): Promise<Pose[]> {
  const shortfall = new Shortfall(sampled, samples, selection.objective.wantedViews, selection.parameters);
  try {
    return await searchPath(sampled, shortfall, selection, path, work);
  } finally {
    shortfall.release();
  }
}
