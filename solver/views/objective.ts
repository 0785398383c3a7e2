// The objective that view selection maximises: each sample in enough photos, and in good stereo pairs.
import { rayQuality } from '../aircraft/optics.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { cosineBetween, emptyRay, matchShare, setViewingRay, type ViewingRay } from './matching.ts';
import type { ObjectiveParameters } from './parameters.ts';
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

const COSINE_STEPS = 2048;
const WEIGHT_BY_COSINE = Float32Array.from({ length: COSINE_STEPS + 2 }, (_, step) =>
  parallaxWeight(Math.min(1, step / COSINE_STEPS)),
);

/** `parallaxWeight`, from a table. */
export function weightAtCosine(cosine: number): number {
  const place = cosine > 0 ? cosine * COSINE_STEPS : 0;
  const step = place | 0;
  return WEIGHT_BY_COSINE[step] + (place - step) * (WEIGHT_BY_COSINE[step + 1] - WEIGHT_BY_COSINE[step]);
}

/** One photo's view of one sample. */
export interface Observation extends ViewingRay {
  photo: Photo;
  quality: number;
}

/** The photos taken so far, and what one more would add. */
export class CoverageObjective {
  /** The samples that are in the wanted number of photos. */
  coveredCount = 0;
  readonly samples: Samples;
  readonly wantedViews: number;
  readonly observations: Observation[][];
  private readonly standoffM: number;
  private readonly parameters: ObjectiveParameters;
  /** The pair strength past which a sample gains no more. */
  private readonly enough: number;
  private readonly views: Uint16Array;
  /** The summed strength of each sample's stereo pairs. Summing stops at `enough`. */
  private readonly strength: Float64Array;
  private readonly ray = emptyRay();

  constructor(samples: Samples, wantedViews: number, standoffM: number, parameters: ObjectiveParameters) {
    this.parameters = parameters;
    this.samples = samples;
    this.wantedViews = wantedViews;
    this.standoffM = standoffM;
    this.enough = (parameters.enoughPairStrength * wantedViews * (wantedViews - 1)) / 2;
    this.observations = Array.from({ length: samples.count }, () => []);
    this.views = new Uint16Array(samples.count);
    this.strength = new Float64Array(samples.count);
  }

  /** What showing `sample` from `position` would add. */
  gainAt(sample: number, position: Vec3): number {
    const { firstPhotoBonus, pairWeight, sharpnessWeight } = this.parameters;
    const views = this.views[sample];
    const lacking = this.enough - this.strength[sample];
    const tieBreak = sharpnessWeight / ((views + 1) * (views + 1));
    if (views >= this.wantedViews && lacking <= 0) return tieBreak / 2;

    const ray = setViewingRay(this.ray, this.samples, sample, position);
    const quality = rayQuality(ray.reachM, ray.cosine, this.standoffM);
    const forCount = views >= this.wantedViews ? 0 : views === 0 ? 1 + firstPhotoBonus * quality : 1;
    const paired = lacking > 0 ? Math.min(lacking, this.pairStrength(sample, ray, quality)) / this.enough : 0;
    return forCount + pairWeight * this.wantedViews * paired + tieBreak * quality;
  }

  gainOf({ position, samples }: Photo): number {
    let gain = 0;
    for (let entry = 0; entry < samples.length; entry++) gain += this.gainAt(samples[entry], position);
    return gain;
  }

  /** How many of a photo's samples are in at most `views` photos. */
  countWithAtMost(views: number, { samples }: Photo): number {
    let count = 0;
    for (const sample of samples) if (this.views[sample] <= views) count++;
    return count;
  }

  add(photo: Photo): void {
    for (const sample of photo.samples) {
      const { x, y, z, cosine, reachM } = setViewingRay(this.ray, this.samples, sample, photo.position);
      const observation = {
        x,
        y,
        z,
        cosine,
        reachM,
        photo,
        quality: rayQuality(reachM, cosine, this.standoffM),
      };
      if (this.strength[sample] < this.enough) {
        this.strength[sample] += this.pairStrength(sample, observation, observation.quality);
      }
      this.observations[sample].push(observation);
      if (++this.views[sample] === this.wantedViews) this.coveredCount++;
    }
  }

  remove(photo: Photo): void {
    for (const sample of photo.samples) {
      const observations = this.observations[sample];
      let slot = 0;
      while (observations[slot].photo !== photo) slot++;
      observations[slot] = observations[observations.length - 1];
      observations.pop();
      this.strength[sample] = 0;
      for (let count = 1; count < observations.length && this.strength[sample] < this.enough; count++) {
        this.strength[sample] += this.pairStrength(
          sample,
          observations[count],
          observations[count].quality,
          count,
        );
      }
      if (this.views[sample]-- === this.wantedViews) this.coveredCount--;
    }
  }

  /** The summed strength of the stereo pairs that `ray` makes with the sample's first `count` observations. */
  private pairStrength(sample: number, ray: ViewingRay, quality: number, count = this.views[sample]): number {
    const observations = this.observations[sample];
    let strength = 0;
    for (let slot = 0; slot < count; slot++) {
      const other = observations[slot];
      const cosine = cosineBetween(ray, other);
      if (cosine < this.parameters.leastPairCosine) continue;
      strength += weightAtCosine(cosine) * matchShare(ray, other) * Math.min(quality, other.quality);
    }
    return strength;
  }
}
