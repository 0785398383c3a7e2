// Three photos of every surface are not yet one model. Where the simulated reconstruction stalls, this adds links:
// viewpoints whose photos match both the model and what is left out of it.
import type { Vec3 } from '../../geometry/vector.ts';
import { pacer } from '../../parallel/pacer.ts';
import type { Work } from '../../parallel/work.ts';
import type { AimedCandidate, Selection } from '../selection.ts';
import { Linker, type LinkCosts, type LinkLimits } from './linker.ts';
import { partsOf } from './parts.ts';
import { growFrom, startingPlaces, turnsIn } from './starts.ts';

/** Any two photos can start a model, so a model needs more to count. */
const FEWEST_IN_A_MODEL = 3;

async function linkFrom(
  place: Vec3,
  part: Set<AimedCandidate>,
  selection: Selection,
  limits: LinkLimits,
): Promise<void> {
  const model = growFrom(place, part, selection.reconstruction);
  const linker = new Linker(selection, part, limits);
  await linker.link();
  // What is left may be another building, which is then linked by itself.
  while (!linker.isSpent) {
    const waiting = linker.waiting();
    if (waiting.length < FEWEST_IN_A_MODEL) return;
    model.start(waiting);
    await linker.link();
  }
}

/** Adds links, up to `most` viewpoints in all. */
export async function linkViewpoints(
  selection: Selection,
  most: number,
  work: Work,
  costs?: LinkCosts,
): Promise<void> {
  const pace = pacer(work);
  const parts = partsOf(selection);
  const places = parts.map((part) => startingPlaces(part, selection.parameters.linking.starts));
  // Every building has its first start before any has a second, in case there is no room for all the links.
  for (let start = 0; start < selection.parameters.linking.starts; start++) {
    for (const [index, part] of parts.entries()) {
      const place = places[index].at(start);
      if (place) await linkFrom(place, part, selection, { most, pace, costs });
      await pace();
    }
  }
}

/**
 * A model that hangs on one photo falls apart if that is blurred or skipped. So each photo is lost in turn, together
 * with others that are far from it in `order`, and spare links are added where the model then stalls.
 */
export async function addSpareLinks(
  selection: Selection,
  order: readonly AimedCandidate[],
  limits: LinkLimits,
): Promise<void> {
  const { reconstruction: model, parameters } = selection;
  const { starts, mostPhotosForStarts, lostOneIn, toleratedShare, scoreAfterLoss } = parameters.spareLinks;
  for (const part of partsOf(selection)) {
    for (const place of startingPlaces(part, part.size > mostPhotosForStarts ? 1 : starts)) {
      growFrom(place, part, model);
      const turnOf = turnsIn(model);
      const photos = new Set([...part].filter((photo) => model.registered.has(photo)));
      const linker = new Linker(selection, photos, limits);
      for (let round = 0; round < lostOneIn; round++) {
        const lost = order.filter((photo, index) => index % lostOneIn === round && photos.has(photo));
        for (const photo of lost) photos.delete(photo);
        model.enoughScore = scoreAfterLoss;
        growFrom(place, photos, model, turnOf);
        await linker.link(Math.floor(toleratedShare * photos.size));
        model.enoughScore = 1;
        for (const photo of lost) photos.add(photo);
        await limits.pace();
      }
      for (const photo of photos) part.add(photo);
    }
  }
}
