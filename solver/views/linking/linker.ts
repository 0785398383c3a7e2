// Builds chains of links from a simulated reconstruction to the photos that are left out of it.
import { add, distance, scale, vectorAt, type Vec3 } from '../../geometry/vector.ts';
import type { Pacer } from '../../parallel/pacer.ts';
import type { Photo } from '../objective.ts';
import type { LinkingParameters } from '../parameters.ts';
import type { AimedCandidate, Selection } from '../selection.ts';
import type { Reconstruction } from './reconstruction.ts';

const LEAST_LINK_SECONDS = 1.5;

/** Where links differ in what they cost. */
export interface LinkCosts {
  secondsFor(link: AimedCandidate): number;
  onAdded(link: AimedCandidate): void;
  onRemoved(link: AimedCandidate): void;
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

/** Of the first few links, the one that brings most; with costs, most for each second. */
function bestLink(
  links: Iterable<AimedCandidate>,
  waiting: readonly Photo[],
  model: Reconstruction,
  { linksCompared, photosCompared, matchWeight }: LinkingParameters,
  costs: LinkCosts | undefined,
): AimedCandidate | undefined {
  const compared: { link: AimedCandidate; rate: number }[] = [];
  for (const link of links) {
    const progress =
      model.progressWith(link, waiting.slice(0, photosCompared)) +
      matchWeight * model.matchOf(link, waiting[0]);
    compared.push({ link, rate: progress / Math.max(LEAST_LINK_SECONDS, costs?.secondsFor(link) ?? 0) });
    if (compared.length === linksCompared) break;
  }
  return compared.sort((a, b) => b.rate - a.rate).at(0)?.link;
}

export interface LinkLimits {
  /** The most viewpoints in all. */
  most: number;
  pace: Pacer;
  costs?: LinkCosts;
}

/** Works on the selection's reconstruction as it stands, and adds its links to `photos` as well as to the selection. */
export class Linker {
  /** Photos that no chain has reached. */
  readonly givenUp = new Set<AimedCandidate>();
  private readonly selection: Selection;
  private readonly photos: Set<AimedCandidate>;
  private readonly limits: LinkLimits;
  private readonly middles = new Map<Photo, Vec3>();

  constructor(selection: Selection, photos: Set<AimedCandidate>, limits: LinkLimits) {
    this.selection = selection;
    this.photos = photos;
    this.limits = limits;
  }

  get isSpent(): boolean {
    const { viewpoints, parameters } = this.selection;
    return viewpoints.size >= this.limits.most || this.givenUp.size >= parameters.linking.mostFailures;
  }

  /** The photos that are still left out and not given up, from the nearest to registering. */
  waiting(): AimedCandidate[] {
    const model = this.selection.reconstruction;
    const waiting = model.grow(this.photos).filter((photo) => !this.givenUp.has(photo));
    if (waiting.length === 0 || model.registrationScore(waiting[0]) > 0) return waiting;

    // None matches anything yet. Those that look just round a corner come before those of another building.
    const known = [...model.registered].map((photo) => this.middleOf(photo));
    const awayM = (middle: Vec3): number => Math.min(...known.map((other) => distance(other, middle)));
    return waiting
      .map((photo) => ({ photo, awayM: awayM(this.middleOf(photo)) }))
      .sort((a, b) => a.awayM - b.awayM)
      .map(({ photo }) => photo);
  }

  /** Links until at most `tolerated` photos are waiting, or several in a row have been out of reach. */
  async link(tolerated = 0): Promise<void> {
    let failures = 0;
    const { mostFailuresInARow } = this.selection.parameters.linking;
    while (failures < mostFailuresInARow && !this.isSpent) {
      const waiting = this.waiting();
      if (waiting.length <= tolerated) return;
      const isReached = await this.chainTowards(waiting);
      failures = isReached ? 0 : failures + 1;
      if (!isReached) this.givenUp.add(waiting[0]);
    }
  }

  /** The mean place of what a photo shows. */
  private middleOf(photo: Photo): Vec3 {
    const { positions } = this.selection.objective.samples;
    let middle = this.middles.get(photo);
    if (!middle) {
      const sum = photo.samples.reduce(
        (total: Vec3, sample) => add(total, vectorAt(positions, sample)),
        [0, 0, 0],
      );
      middle = photo.samples.length > 0 ? scale(sum, 1 / photo.samples.length) : photo.position;
      this.middles.set(photo, middle);
    }
    return middle;
  }

  /** Adds links towards the first of `waiting` until any of them registers. If none does, the links are taken out again. */
  private async chainTowards(waiting: readonly AimedCandidate[]): Promise<boolean> {
    const { selection, photos, limits } = this;
    const { reconstruction: model, parameters } = selection;
    const chain: AimedCandidate[] = [];
    while (chain.length < parameters.linking.mostLinksPerPhoto && !this.isSpent) {
      await limits.pace();
      const link = bestLink(
        linksTo(waiting[0], model, selection),
        waiting,
        model,
        parameters.linking,
        limits.costs,
      );
      if (!link) break;
      chain.push(link);
      photos.add(link);
      selection.add(link);
      limits.costs?.onAdded(link);
      model.register(link);
      const registered = model.registered.size;
      model.grow(photos);
      if (model.registered.size > registered) return true;
    }
    for (const link of chain) {
      model.withdraw(link);
      photos.delete(link);
      selection.remove(link);
      limits.costs?.onRemoved(link);
    }
    return false;
  }
}
