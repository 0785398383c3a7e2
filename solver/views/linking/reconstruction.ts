// A simulation of structure from motion, which grows a model photo by photo. A photo registers only through points that
// two others have triangulated.
import { MOST_PHOTO_NUMBERS, type CoverageObjective, type Photo } from '../objective.ts';
import type { LinkingParameters } from '../parameters.ts';
import type { EntryGains, SampleScores } from '../sample-scores.ts';

/** So few photos are judged again sooner than those that overlap a new one are found. */
const FEW_SCORES = 6;

/** Two photos match well with this many times what registering takes, since not all of it will be triangulated. */
const WELL_MATCHED = 2;

const REGISTERED = 0xff_ff_ff_ff;

/** The photos that are registered in one model so far. */
export class Reconstruction {
  /** In the order in which they registered. */
  readonly registered = new Set<Photo>();
  /** The share of the usual matches with which a photo registers. */
  enoughScore = 1;
  private readonly objective: CoverageObjective;
  private readonly sampleScores: SampleScores;
  private readonly parameters: LinkingParameters;
  /** The registration scores of unregistered photos. One is outdated when a photo that overlaps it registers. */
  private readonly scores = new Map<Photo, number>();
  /** The addresses of three tables by photo number. */
  private readonly registeredAt: number;
  private readonly outdatedAt: number;
  private readonly matchedAt: number;

  constructor(objective: CoverageObjective, parameters: LinkingParameters) {
    this.parameters = parameters;
    this.objective = objective;
    this.sampleScores = objective.scores;
    const { kernel } = objective.scores;
    [this.registeredAt, this.outdatedAt, this.matchedAt] = [4, 1, 4].map((bytes) =>
      kernel.allocate(bytes * MOST_PHOTO_NUMBERS),
    );
    kernel.setLinking(this.registeredAt, kernel.allocate(16), parameters.leastMatchShare);
  }

  /** Leaves no photo registered. */
  clear(): void {
    this.sampleScores.memory.bytes.fill(
      0,
      this.registeredAt,
      this.registeredAt + 4 * this.objective.numbersUsed,
    );
    this.registered.clear();
    this.scores.clear();
  }

  /** The share that a photo has of the matches that it needs: at 1 it registers. */
  registrationScore({ position, samples }: Photo): number {
    const { mostSamplesJudged, registeringSteradians, registeringShare } = this.parameters;
    const stride = Math.ceil(samples.length / mostSamplesJudged);
    const enoughAngle = (this.enoughScore * registeringSteradians) / (stride * this.objective.samples.areaM2);
    const count = this.sampleScores.enter(samples);
    return this.sampleScores.kernel.registrationScore(
      count,
      ...position,
      stride,
      enoughAngle,
      this.enoughScore * registeringShare,
    );
  }

  register(photo: Photo): void {
    const { scores, sampleScores } = this;
    this.registered.add(photo);
    this.flag(photo, REGISTERED);
    scores.delete(photo);
    // Only photos that share surface with this one can have come nearer to registering.
    if (scores.size <= FEW_SCORES) scores.clear();
    else sampleScores.kernel.markOverlapping(sampleScores.enter(photo.samples), this.outdatedAt);
  }

  /** Takes out a photo on which no other has registered. */
  withdraw(photo: Photo): void {
    this.registered.delete(photo);
    this.flag(photo, 0);
    this.scores.clear();
  }

  /** Registers every photo that can be, and returns the others, the highest score first. Their order changes only the work. */
  grow<Viewpoint extends Photo>(viewpoints: Iterable<Viewpoint>): Viewpoint[] {
    const { registered, scores, sampleScores } = this;
    const markOf = (photo: Photo): number => this.outdatedAt + this.objective.numberOf(photo);
    const needsScore = (photo: Photo): boolean =>
      !scores.has(photo) || sampleScores.memory.bytes[markOf(photo)] > 0;
    let waiting = [...viewpoints].filter((viewpoint) => !registered.has(viewpoint));
    while (waiting.some(needsScore)) {
      for (const viewpoint of waiting) {
        if (!needsScore(viewpoint)) continue;
        const score = this.registrationScore(viewpoint);
        sampleScores.memory.bytes[markOf(viewpoint)] = 0;
        if (score >= 1) this.register(viewpoint);
        else scores.set(viewpoint, score);
      }
      waiting = waiting.filter((viewpoint) => !registered.has(viewpoint));
    }
    return waiting.sort((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0));
  }

  /** How much nearer to registering `waiting` would be, in all, with `link` in the model. */
  progressWith(link: Photo, waiting: readonly Photo[]): number {
    const before = waiting.map((photo) => this.scores.get(photo) ?? 0);
    this.objective.add(link);
    this.flag(link, REGISTERED);
    const after = waiting.map((photo) => Math.min(1, this.registrationScore(photo)));
    this.flag(link, 0);
    this.objective.remove(link);
    return after.reduce((sum, score, index) => sum + score - before[index] + (score === 1 ? 1 : 0), 0);
  }

  /** How well two photos match, from 0 to 1. `added` must be in the objective. */
  matchOf(photo: Photo, added: Photo): number {
    const { objective } = this;
    const steradians = this.matchesOf(photo)[objective.numberOf(added)] * objective.samples.areaM2;
    return Math.min(1, steradians / (WELL_MATCHED * this.parameters.registeringSteradians));
  }

  /** Starts from the pair that matches best, among the first few of `viewpoints` and their partners in it. */
  start(viewpoints: readonly Photo[]): void {
    const { objective } = this;
    let best: { pair: Photo[]; matched: number } = { pair: viewpoints.slice(0, 1), matched: 0 };
    for (const viewpoint of viewpoints.slice(0, this.parameters.initialPhotosTried)) {
      const matchedBy = this.matchesOf(viewpoint);
      for (const partner of viewpoints) {
        const matched = matchedBy[objective.numberOf(partner)];
        if (partner !== viewpoint && matched > best.matched) best = { pair: [viewpoint, partner], matched };
      }
    }
    for (const photo of best.pair) this.register(photo);
  }

  /** A link gains most from surface on which it matches both a registered photo and the unregistered one. */
  linkGains(unregistered: Photo): EntryGains {
    const number = this.objective.numberOf(unregistered);
    return (count, position) =>
      this.sampleScores.kernel.linkGains(count, ...position, number, this.parameters.unmatchedWeight);
  }

  /** By photo number: the solid angle that matches with `photo`, for each square metre of a sample. */
  private matchesOf({ position, samples }: Photo): Float32Array {
    const { sampleScores, objective, matchedAt } = this;
    const matchedBy = sampleScores.memory.numbers.subarray(matchedAt / 4).fill(0, 0, objective.numbersUsed);
    sampleScores.kernel.matchPartners(sampleScores.enter(samples), ...position, matchedAt);
    return matchedBy;
  }

  private flag(photo: Photo, value: number): void {
    this.sampleScores.memory.words[this.registeredAt / 4 + this.objective.numberOf(photo)] = value;
  }
}
