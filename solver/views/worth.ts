// What a set of photos is worth to a reconstruction, sample by sample.
import { rayQuality } from '../aircraft/optics.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { aimLine, cosineBetween, emptyLine, matchShare, type SightLine } from './matching.ts';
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
 * From 0 to 1: whether two rays at this angle in radians are far enough apart to triangulate, and near enough to
 * match. From Smith, Moehrle, Goesele and Heidrich, SIGGRAPH Asia 2018.
 */
export function parallaxWeight(angle: number): number {
  return sigmoid(32 * (angle - Math.PI / 16)) * (1 - sigmoid(8 * (angle - Math.PI / 4)));
}

/** Past about 70°, a pair is worth too little to count. */
const LEAST_PAIR_COSINE = 0.35;

const COSINE_STEPS = 2048;
const WEIGHT_BY_COSINE = Float32Array.from({ length: COSINE_STEPS + 2 }, (_, step) =>
  parallaxWeight(Math.acos(Math.min(1, step / COSINE_STEPS))),
);

/** `parallaxWeight`, by the cosine of the angle, from a table. */
export function weightAtCosine(cosine: number): number {
  const place = cosine > 0 ? cosine * COSINE_STEPS : 0;
  const step = place | 0;
  return WEIGHT_BY_COSINE[step] + (place - step) * (WEIGHT_BY_COSINE[step + 1] - WEIGHT_BY_COSINE[step]);
}

/** Each of the wanted photos earns 1. The first earns more, as it has no partner yet to earn with. */
const FIRST_PHOTO_BONUS = 0.4;

/** Good pairs earn up to this for each wanted photo. */
const PAIR_WORTH = 0.4;

/** The pair strength that is enough, for each pair among the wanted photos. */
const ENOUGH_PER_PAIR = 0.2;

/** Earned by every photo, by distance and incidence, and less with each: it breaks ties and fills the frame. */
const SHARPNESS_WORTH = 0.05;

/** One photo's view of one sample. */
export interface Sighting extends SightLine {
  photo: Photo;
  quality: number;
}

/** The photos taken so far, and what one more would add. */
export class Worth {
  /** The samples that are in the wanted number of photos. */
  coveredCount = 0;
  readonly samples: Samples;
  readonly wantedViews: number;
  readonly sightings: Sighting[][];
  private readonly standoffM: number;
  private readonly enough: number;
  private readonly views: Uint16Array;
  /** Of each sample's pairs, counted only until it is enough. */
  private readonly strength: Float64Array;
  private readonly line = emptyLine();

  constructor(samples: Samples, wantedViews: number, standoffM: number) {
    this.samples = samples;
    this.wantedViews = wantedViews;
    this.standoffM = standoffM;
    this.enough = (ENOUGH_PER_PAIR * wantedViews * (wantedViews - 1)) / 2;
    this.sightings = Array.from({ length: samples.count }, () => []);
    this.views = new Uint16Array(samples.count);
    this.strength = new Float64Array(samples.count);
  }

  /** What showing `sample` from `position` would add. */
  gainAt(sample: number, position: Vec3): number {
    const views = this.views[sample];
    const lacking = this.enough - this.strength[sample];
    const tieBreak = SHARPNESS_WORTH / ((views + 1) * (views + 1));
    if (views >= this.wantedViews && lacking <= 0) return tieBreak / 2;

    const line = aimLine(this.line, this.samples, sample, position);
    const quality = rayQuality(line.reachM, line.cosine, this.standoffM);
    const forCount = views >= this.wantedViews ? 0 : views === 0 ? 1 + FIRST_PHOTO_BONUS * quality : 1;
    const paired =
      lacking > 0 ? Math.min(lacking, this.pairStrength(sample, line, quality)) / this.enough : 0;
    return forCount + PAIR_WORTH * this.wantedViews * paired + tieBreak * quality;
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
      const { x, y, z, cosine, reachM } = aimLine(this.line, this.samples, sample, photo.position);
      const sighting = {
        x,
        y,
        z,
        cosine,
        reachM,
        photo,
        quality: rayQuality(reachM, cosine, this.standoffM),
      };
      if (this.strength[sample] < this.enough) {
        this.strength[sample] += this.pairStrength(sample, sighting, sighting.quality);
      }
      this.sightings[sample].push(sighting);
      if (++this.views[sample] === this.wantedViews) this.coveredCount++;
    }
  }

  remove(photo: Photo): void {
    for (const sample of photo.samples) {
      const sightings = this.sightings[sample];
      let slot = 0;
      while (sightings[slot].photo !== photo) slot++;
      sightings[slot] = sightings[sightings.length - 1];
      sightings.pop();
      this.strength[sample] = 0;
      for (let count = 1; count < sightings.length && this.strength[sample] < this.enough; count++) {
        this.strength[sample] += this.pairStrength(sample, sightings[count], sightings[count].quality, count);
      }
      if (this.views[sample]-- === this.wantedViews) this.coveredCount--;
    }
  }

  /** Of the pairs that one more line of sight makes with the first `count` that the sample has. */
  private pairStrength(sample: number, line: SightLine, quality: number, count = this.views[sample]): number {
    const sightings = this.sightings[sample];
    let strength = 0;
    for (let slot = 0; slot < count; slot++) {
      const other = sightings[slot];
      const cosine = cosineBetween(line, other);
      if (cosine < LEAST_PAIR_COSINE) continue;
      strength += weightAtCosine(cosine) * matchShare(line, other) * Math.min(quality, other.quality);
    }
    return strength;
  }
}
