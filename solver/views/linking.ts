// Three photos of every surface are not yet one model. Where the simulated reconstruction stalls, this adds links:
// viewpoints whose photos match both the model and what is left out of it.
import { distance, type Vec3 } from '../geometry/vector.ts';
import { pacer, type Pacer } from '../parallel/pacer.ts';
import type { Work } from '../parallel/work.ts';
import type { Photo } from './objective.ts';
import type { LinkingParameters } from './parameters.ts';
import type { Reconstruction } from './reconstruction.ts';
import type { AimedCandidate, Selection } from './selection.ts';

const LEAST_LINK_SECONDS = 1.5;

/** Where links differ in what they cost. */
export interface LinkCosts {
  secondsFor(link: AimedCandidate): number;
  onAdded(link: AimedCandidate): void;
}

/** The viewpoints that would themselves register, from the nearest to an unregistered photo. */
function* linksTo(
  unregistered: AimedCandidate,
  model: Reconstruction,
  selection: Selection,
): Generator<AimedCandidate> {
  const gains = model.linkGains(unregistered);
  const { reachInStandoffs, candidatesPerLink } = selection.parameters.linking;
  const away = ({ position }: { position: Vec3 }): number => distance(position, unregistered.position);
  const reachM = Math.min(...[...model.registered].map(away)) + reachInStandoffs * selection.optics.standoffM;
  const near = selection
    .candidatesNear(unregistered.position, reachM)
    .filter((candidate) => selection.isFree(candidate))
    .map((candidate) => ({ candidate, awayM: away(selection.candidates[candidate]) }));
  near.sort((a, b) => a.awayM - b.awayM);

  for (let tried = 0; tried < near.length; tried += Math.ceil(near.length / candidatesPerLink)) {
    const viewpoint = selection.aimFrom(near[tried].candidate, gains);
    if (model.registrationScore(viewpoint) >= 1) yield viewpoint;
  }
}

/** The first link, or with costs the one of the first few that brings most for each second. */
function bestLink(
  links: Iterable<AimedCandidate>,
  waiting: readonly Photo[],
  model: Reconstruction,
  { linksCompared, photosCompared }: LinkingParameters,
  costs: LinkCosts | undefined,
): AimedCandidate | undefined {
  const compared: { link: AimedCandidate; rate: number }[] = [];
  for (const link of links) {
    if (!costs) return link;
    const progress = model.progressWith(link, waiting.slice(0, photosCompared));
    if (
      compared.push({ link, rate: progress / Math.max(LEAST_LINK_SECONDS, costs.secondsFor(link)) }) ===
      linksCompared
    )
      break;
  }
  return compared.sort((a, b) => b.rate - a.rate).at(0)?.link;
}

/** Places that lie far apart: that of the first viewpoint, then each time the one farthest from those taken. */
function startingPlaces({ viewpoints, parameters }: Selection): Vec3[] {
  const positions = [...viewpoints].map(({ position }) => position);
  const places = positions.slice(0, 1);
  const away = (position: Vec3): number => Math.min(...places.map((place) => distance(place, position)));
  while (places.length < Math.min(parameters.linking.starts, positions.length))
    places.push(positions.reduce((far, position) => (away(position) > away(far) ? position : far)));
  return places;
}

/**
 * Grows the selection's reconstruction anew from near `place`. It is quickest if photos are tried in an order in which
 * they can register: that of `turnOf`, or else outwards.
 */
function grownFrom(
  place: Vec3,
  { reconstruction, viewpoints }: Selection,
  turnOf?: (photo: Photo) => number,
): Reconstruction {
  const sortedBy = (key: (photo: Photo) => number): Photo[] =>
    Array.from(viewpoints, (photo) => ({ photo, key: key(photo) }))
      .sort((a, b) => a.key - b.key)
      .map(({ photo }) => photo);
  const outwards = sortedBy(({ position }) => distance(position, place));
  reconstruction.clear();
  reconstruction.start(outwards);
  reconstruction.grow(turnOf ? sortedBy(turnOf) : outwards);
  return reconstruction;
}

/** How many viewpoints are left out of a model that starts near `place`. */
export function unlinkedCount(selection: Selection, place: Vec3): number {
  return selection.viewpoints.size - grownFrom(place, selection).registered.size;
}

/** Returns a test for later: whether some start then leaves more photos unregistered than it does now. */
export function watchLinks(selection: Selection): () => boolean {
  const tests = startingPlaces(selection).map((place) => {
    const left = unlinkedCount(selection, place);
    const order = [...selection.reconstruction.registered];
    const turns = new Map(order.map((photo, turn) => [photo, turn]));
    // A new photo takes the turn of the nearest old one, which it most likely replaces.
    const turnOf = (photo: Photo): number => {
      if (!turns.has(photo)) {
        const away = order.map(({ position }) => distance(position, photo.position));
        turns.set(photo, away.indexOf(Math.min(...away)));
      }
      return turns.get(photo) ?? 0;
    };
    return () => selection.viewpoints.size - grownFrom(place, selection, turnOf).registered.size > left;
  });
  return () => tests.some((isWorse) => isWorse());
}

/** Adds links, up to `most` viewpoints in all. */
export async function linkViewpoints(
  selection: Selection,
  most: number,
  work: Work,
  costs?: LinkCosts,
): Promise<void> {
  const pace = pacer(work);
  for (const place of startingPlaces(selection)) {
    await linkFrom(place, selection, most, pace, costs);
    await pace();
  }
}

async function linkFrom(
  place: Vec3,
  selection: Selection,
  most: number,
  pace: Pacer,
  costs?: LinkCosts,
): Promise<void> {
  const { viewpoints } = selection;
  const { mostFailures, mostLinksPerPhoto } = selection.parameters.linking;
  const model = grownFrom(place, selection);
  const links = new Map<AimedCandidate, AimedCandidate[]>();
  const givenUp = new Set<AimedCandidate>();
  let failures = 0;

  for (
    let left = model.grow(viewpoints);
    left.length > 0 && viewpoints.size < most && failures < mostFailures;
  ) {
    await pace();
    const unregistered = left.find((viewpoint) => !givenUp.has(viewpoint));
    if (!unregistered) {
      // What is left may be another building, which is then linked by itself.
      const before = left.length;
      model.start(left);
      givenUp.clear();
      left = model.grow(viewpoints);
      if (before - left.length <= 2) break;
      continue;
    }

    const added = links.get(unregistered) ?? [];
    const link =
      added.length < mostLinksPerPhoto
        ? bestLink(
            linksTo(unregistered, model, selection),
            [unregistered, ...left.filter((other) => other !== unregistered)],
            model,
            selection.parameters.linking,
            costs,
          )
        : undefined;
    if (!link) {
      givenUp.add(unregistered);
      failures++;
      continue;
    }
    links.set(unregistered, [...added, link]);
    selection.add(link);
    costs?.onAdded(link);
    model.register(link);
    left = model.grow(viewpoints);
  }
}
