// The objective that view selection maximises: each sample in enough photos, and in good stereo pairs.
import type { Vec3 } from '../geometry/vector.ts';
import type { ObjectiveParameters } from './parameters.ts';
import { SampleScores } from './sample-scores.ts';
import type { Samples } from './surface.ts';

/** A photo, as the samples that it shows. */
export interface Photo {
  position: Vec3;
  samples: Uint32Array;
}

function sigmoid(value: number): number {
  return 1 / (1 + Math.exp(-value));
}

/**
 * From 0 to 1: whether two rays whose angle has this cosine are far enough apart to triangulate, and near enough to
 * match. From Smith, Moehrle, Goesele and Heidrich, SIGGRAPH Asia 2018.
 */
export function parallaxWeight(cosine: number): number {
  const angle = Math.acos(cosine);
  return sigmoid(32 * (angle - Math.PI / 16)) * (1 - sigmoid(8 * (angle - Math.PI / 4)));
}

const COSINE_STEPS = 4096;
const WEIGHT_BY_COSINE = Float32Array.from({ length: COSINE_STEPS + 2 }, (_, step) =>
  parallaxWeight(Math.min(1, step / COSINE_STEPS)),
);

/** `parallaxWeight`, from a table. */
export function weightAtCosine(cosine: number): number {
  const place = cosine > 0 ? cosine * COSINE_STEPS : 0;
  const step = place | 0;
  return WEIGHT_BY_COSINE[step] + (place - step) * (WEIGHT_BY_COSINE[step + 1] - WEIGHT_BY_COSINE[step]);
}

/** The kernel knows a photo by a number, from 1 to below this. */
export const MOST_PHOTO_NUMBERS = 2 ** 16;

/** The photos taken so far, and what one more would add. kernel/objective.ts has the formula. */
export class CoverageObjective {
  /** The samples that are in the wanted number of photos. */
  coveredCount = 0;
  /** No photo's number has been as high as this. */
  numbersUsed = 1;
  readonly samples: Samples;
  readonly wantedViews: number;
  readonly scores: SampleScores;
  readonly photoNumbers = new Map<Photo, number>();
  private readonly freeNumbers: number[] = [];

  constructor(samples: Samples, wantedViews: number, standoffM: number, parameters: ObjectiveParameters) {
    const { enoughPairStrength, firstPhotoBonus, pairWeight, sharpnessWeight, leastPairCosine } = parameters;
    this.samples = samples;
    this.wantedViews = wantedViews;
    this.scores = new SampleScores(samples);
    const enough = (enoughPairStrength * wantedViews * (wantedViews - 1)) / 2;
    const weights = this.scores.copyOf(
      WEIGHT_BY_COSINE.slice().fill(0, 0, Math.ceil(leastPairCosine * COSINE_STEPS)),
    );
    this.scores.kernel.setObjective(
      wantedViews,
      standoffM,
      enough,
      firstPhotoBonus,
      pairWeight,
      sharpnessWeight,
      weights,
      COSINE_STEPS,
    );
  }

  gainOf({ position, samples }: Photo): number {
    return this.scores.kernel.photoGains(this.scores.enter(samples), ...position);
  }

  /** How many of a photo's samples are in at most `views` photos. */
  countWithAtMost(views: number, { samples }: Photo): number {
    return this.scores.kernel.countWithAtMost(this.scores.enter(samples), views);
  }

  add(photo: Photo): void {
    const number = this.freeNumbers.pop() ?? this.numbersUsed++;
    this.photoNumbers.set(photo, number);
    this.coveredCount += this.scores.kernel.addPhoto(
      this.scores.enter(photo.samples),
      ...photo.position,
      number,
    );
  }

  remove(photo: Photo): void {
    const number = this.numberOf(photo);
    this.coveredCount -= this.scores.kernel.removePhoto(this.scores.enter(photo.samples), number);
    this.photoNumbers.delete(photo);
    this.freeNumbers.push(number);
  }

  numberOf(photo: Photo): number {
    const number = this.photoNumbers.get(photo);
    if (number === undefined) throw new Error('The photo has not been added.');
    return number;
  }
}
