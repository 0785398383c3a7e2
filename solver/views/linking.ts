// Three photos of every surface are not yet one model. Structure from motion grows a model photo by photo, and a photo
// registers only through points that two others have triangulated. This simulates that, and where it stalls adds links:
// viewpoints whose photos match both the model and what is left out of it.
import { distance, type Vec3 } from '../geometry/vector.ts';
import type { Work } from '../parallel/work.ts';
import { yieldToEventLoop } from '../parallel/yield.ts';
import { emptyRay, matchShare, setViewingRay, solidAngle, type ViewingRay } from './matching.ts';
import type { CoverageObjective, Observation, Photo } from './objective.ts';
import type { LinkingParameters } from './parameters.ts';
import type { AimedCandidate, SampleGain, Selection } from './selection.ts';

const LEAST_LINK_SECONDS = 1.5;

/** The photos that are registered in one model so far. */
class Reconstruction {
  readonly registered = new Set<Photo>();
  private readonly objective: CoverageObjective;
  private readonly parameters: LinkingParameters;
  private readonly ray = emptyRay();
  /** The registration scores of unregistered photos. One is forgotten when a photo that overlaps it registers. */
  private readonly scores = new Map<Photo, number>();

  constructor(objective: CoverageObjective, parameters: LinkingParameters) {
    this.parameters = parameters;
    this.objective = objective;
  }

  /** The share that a photo has of the matches that it needs: at 1 it registers. */
  registrationScore(photo: Photo): number {
    const { samples, observations } = this.objective;
    const { mostSamplesJudged, registeringSteradians, registeringShare } = this.parameters;
    const stride = Math.ceil(photo.samples.length / mostSamplesJudged);
    const areaM2 = stride * samples.areaM2;
    let shown = 0;
    let matched = 0;
    for (let entry = 0; entry < photo.samples.length; entry += stride) {
      const sample = photo.samples[entry];
      const ray = setViewingRay(this.ray, samples, sample, photo.position);
      shown += solidAngle(ray) * areaM2;
      matched += this.triangulatedAngle(ray, observations[sample]) * areaM2;
      if (matched >= registeringSteradians) return 1;
    }
    return matched / Math.min(registeringSteradians, registeringShare * shown);
  }

  register(photo: Photo): void {
    this.registered.add(photo);
    // Only photos that share surface with this one can have come nearer to registering.
    for (const sample of photo.samples) {
      if (this.scores.size === 0) break;
      for (const other of this.objective.observations[sample]) this.scores.delete(other.photo);
    }
  }

  /** Registers every photo that can be, and returns the others, the highest score first. */
  grow(viewpoints: Iterable<AimedCandidate>): AimedCandidate[] {
    const { registered, scores } = this;
    let waiting = [...viewpoints].filter((viewpoint) => !registered.has(viewpoint));
    while (waiting.some((viewpoint) => !scores.has(viewpoint))) {
      for (const viewpoint of waiting) {
        const registrationScore = scores.get(viewpoint) ?? this.registrationScore(viewpoint);
        if (registrationScore >= 1) this.register(viewpoint);
        else scores.set(viewpoint, registrationScore);
      }
      waiting = waiting.filter((viewpoint) => !registered.has(viewpoint));
    }
    return waiting.sort((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0));
  }

  /** How much nearer to registering `waiting` would be, in all, with `link` in the model. */
  progressWith(link: Photo, waiting: readonly Photo[]): number {
    const before = waiting.map((photo) => this.scores.get(photo) ?? 0);
    this.objective.add(link);
    this.registered.add(link);
    const after = waiting.map((photo) => Math.min(1, this.registrationScore(photo)));
    this.registered.delete(link);
    this.objective.remove(link);
    return after.reduce((sum, score, index) => sum + score - before[index] + (score === 1 ? 1 : 0), 0);
  }

  /** Starts from the pair that matches best, among the first few of `viewpoints` and their partners. */
  start(viewpoints: readonly AimedCandidate[]): void {
    let best: { pair: Photo[]; matched: number } = { pair: viewpoints.slice(0, 1), matched: 0 };
    for (const viewpoint of viewpoints.slice(0, this.parameters.initialPhotosTried)) {
      const matchedBy = new Map<Photo, number>();
      for (const sample of viewpoint.samples) {
        const ray = setViewingRay(this.ray, this.objective.samples, sample, viewpoint.position);
        for (const other of this.objective.observations[sample]) {
          if (other.photo !== viewpoint)
            matchedBy.set(other.photo, (matchedBy.get(other.photo) ?? 0) + this.matchedAngle(ray, other));
        }
      }
      for (const [partner, matched] of matchedBy)
        if (matched > best.matched) best = { pair: [viewpoint, partner], matched };
    }
    for (const photo of best.pair) this.register(photo);
  }

  /** A link gains most from surface on which it matches both a registered photo and the unregistered one. */
  linkGain(unregistered: AimedCandidate): SampleGain {
    const { samples, observations } = this.objective;
    const { unmatchedWeight } = this.parameters;
    return (sample, position) => {
      const ray = setViewingRay(this.ray, samples, sample, position);
      let toRegistered = 0;
      let toUnregistered = 0;
      for (const other of observations[sample]) {
        if (other.photo === unregistered) toUnregistered = unmatchedWeight + matchShare(ray, other);
        else if (this.registered.has(other.photo))
          toRegistered = Math.max(toRegistered, matchShare(ray, other));
      }
      return solidAngle(ray) * (toRegistered + unmatchedWeight) * (toUnregistered + unmatchedWeight);
    };
  }

  /** As `matchedAngle`, but counting only features that two registered photos have triangulated. */
  private triangulatedAngle(ray: ViewingRay, observations: readonly Observation[]): number {
    let best = 0;
    for (const first of observations) {
      if (!this.registered.has(first.photo)) continue;
      const direct = this.matchedAngle(ray, first);
      if (direct <= best) continue;
      for (const second of observations) {
        const chained = second === first ? 0 : direct * this.verifiedShare(first, second);
        if (chained > best && this.registered.has(second.photo)) best = chained;
      }
    }
    return best;
  }

  /** The share of features that match, less what geometric verification would lose. */
  private verifiedShare(one: ViewingRay, other: ViewingRay): number {
    const { leastMatchShare } = this.parameters;
    return Math.max(0, matchShare(one, other) - leastMatchShare) / (1 - leastMatchShare);
  }

  /** The solid angle that matches between two photos, for each square metre of surface. */
  private matchedAngle(one: ViewingRay, other: ViewingRay): number {
    return this.verifiedShare(one, other) * Math.min(solidAngle(one), solidAngle(other));
  }
}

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
  const gainOf = model.linkGain(unregistered);
  const { reachInStandoffs, candidatesPerLink } = selection.parameters.linking;
  const away = ({ position }: { position: Vec3 }): number => distance(position, unregistered.position);
  const reachM = Math.min(...[...model.registered].map(away)) + reachInStandoffs * selection.optics.standoffM;
  const near = selection
    .candidatesNear(unregistered.position, reachM)
    .filter((candidate) => selection.isFree(candidate));
  near.sort((a, b) => away(selection.candidates[a]) - away(selection.candidates[b]));

  for (let tried = 0; tried < near.length; tried += Math.ceil(near.length / candidatesPerLink)) {
    const viewpoint = selection.aimFrom(near[tried], gainOf);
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

function startedNear(place: Vec3, { objective, viewpoints, parameters }: Selection): Reconstruction {
  const model = new Reconstruction(objective, parameters.linking);
  model.start([...viewpoints].sort((a, b) => distance(a.position, place) - distance(b.position, place)));
  return model;
}

/** How many viewpoints are left out of a model that starts near `place`. */
export function unlinkedCount(selection: Selection, place: Vec3): number {
  return startedNear(place, selection).grow(selection.viewpoints).length;
}

/** Returns a test for later: whether some start then leaves more photos unregistered than it does now. */
export function watchLinks(selection: Selection): () => boolean {
  const starts = startingPlaces(selection).map((place) => ({
    place,
    left: unlinkedCount(selection, place),
  }));
  return () => starts.some(({ place, left }) => unlinkedCount(selection, place) > left);
}

/** Adds links, up to `most` viewpoints in all. */
export async function linkViewpoints(
  selection: Selection,
  most: number,
  work: Work,
  costs?: LinkCosts,
): Promise<void> {
  for (const place of startingPlaces(selection)) await linkFrom(place, selection, most, work, costs);
}

async function linkFrom(
  place: Vec3,
  selection: Selection,
  most: number,
  work: Work,
  costs?: LinkCosts,
): Promise<void> {
  const { viewpoints } = selection;
  const { mostFailures, mostLinksPerPhoto } = selection.parameters.linking;
  const model = startedNear(place, selection);
  const links = new Map<AimedCandidate, AimedCandidate[]>();
  const givenUp = new Set<AimedCandidate>();
  let failures = 0;

  for (
    let left = model.grow(viewpoints);
    left.length > 0 && viewpoints.size < most && failures < mostFailures;
  ) {
    await yieldToEventLoop();
    work.signal?.throwIfAborted();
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
