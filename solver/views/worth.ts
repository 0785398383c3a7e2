// What a set of photos is worth to a reconstruction, sample by sample.
import type { Vec3 } from '../geometry/vector.ts';
import { rayQuality } from './optics.ts';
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

const COSINE_STEPS = 2048;
const WEIGHT_BY_COSINE = Float32Array.from({ length: COSINE_STEPS + 2 }, (_, step) =>
  parallaxWeight(Math.acos(Math.min(1, step / COSINE_STEPS))),
);

/** Each of the wanted photos earns 1. The first earns more, as it has no partner yet to earn with. */
const FIRST_PHOTO_BONUS = 0.4;

/** Good pairs earn up to this for each wanted photo. */
const PAIR_WORTH = 0.4;

/** The pair strength that is enough, for each pair among the wanted photos. */
const ENOUGH_PER_PAIR = 0.3;

/** Earned by every photo, by distance and incidence, and less with each: it breaks ties and fills the frame. */
const SHARPNESS_WORTH = 0.05;

/** A ray is four numbers: its direction from the sample, and its quality. */
const RAY_WORDS = 4;

/** The photos taken so far, and what one more would add. */
export class Worth {
  /** The samples that are in the wanted number of photos. */
  coveredCount = 0;
  readonly samples: Samples;
  readonly wantedViews: number;
  private readonly standoffM: number;
  private readonly enough: number;
  private readonly photos: Photo[][];
  private readonly rays: number[][];
  private readonly views: Uint16Array;
  private readonly strength: Float64Array;
  private readonly ray = new Float64Array(RAY_WORDS);

  constructor(samples: Samples, wantedViews: number, standoffM: number) {
    this.samples = samples;
    this.wantedViews = wantedViews;
    this.standoffM = standoffM;
    this.enough = (ENOUGH_PER_PAIR * wantedViews * (wantedViews - 1)) / 2;
    this.photos = Array.from({ length: samples.count }, () => []);
    this.rays = Array.from({ length: samples.count }, () => []);
    this.views = new Uint16Array(samples.count);
    this.strength = new Float64Array(samples.count);
  }

  /** What showing `sample` from `position` would add. */
  gainAt(sample: number, position: Vec3): number {
    const views = this.views[sample];
    const lacking = this.enough - this.strength[sample];
    if (views >= this.wantedViews && lacking <= 0) return SHARPNESS_WORTH / (2 * (views + 1) ** 2);

    this.aimRay(sample, position);
    const forCount = views >= this.wantedViews ? 0 : views === 0 ? 1 + FIRST_PHOTO_BONUS * this.ray[3] : 1;
    const paired = lacking > 0 ? Math.min(lacking, this.pairStrength(sample)) / this.enough : 0;
    return (
      forCount + PAIR_WORTH * this.wantedViews * paired + (SHARPNESS_WORTH * this.ray[3]) / (views + 1) ** 2
    );
  }

  gainOf({ position, samples }: Photo): number {
    let gain = 0;
    for (const sample of samples) gain += this.gainAt(sample, position);
    return gain;
  }

  /** How many of a photo's samples are in at most `views` photos. */
  countWithAtMost(views: number, { samples }: Photo): number {
    let count = 0;
    for (const sample of samples) if (this.views[sample] <= views) count++;
    return count;
  }

  add(photo: Photo): void {
    const { ray } = this;
    for (const sample of photo.samples) {
      this.aimRay(sample, photo.position);
      this.strength[sample] += this.pairStrength(sample);
      this.photos[sample].push(photo);
      this.rays[sample].push(ray[0], ray[1], ray[2], ray[3]);
      if (++this.views[sample] === this.wantedViews) this.coveredCount++;
    }
  }

  remove(photo: Photo): void {
    for (const sample of photo.samples) {
      const photos = this.photos[sample];
      const rays = this.rays[sample];
      const slot = photos.indexOf(photo);
      const last = photos.length - 1;
      photos[slot] = photos[last];
      for (let word = 0; word < RAY_WORDS; word++)
        rays[RAY_WORDS * slot + word] = rays[RAY_WORDS * last + word];
      photos.length = last;
      rays.length = RAY_WORDS * last;

      this.aimRay(sample, photo.position);
      this.strength[sample] -= this.pairStrength(sample);
      if (this.views[sample]-- === this.wantedViews) this.coveredCount--;
    }
  }

  private aimRay(sample: number, position: Vec3): void {
    const { ray } = this;
    const { positions, normals } = this.samples;
    const at = 3 * sample;
    const east = position[0] - positions[at];
    const north = position[1] - positions[at + 1];
    const up = position[2] - positions[at + 2];
    const reach = Math.sqrt(east * east + north * north + up * up);
    ray[0] = east / reach;
    ray[1] = north / reach;
    ray[2] = up / reach;
    const cosine = ray[0] * normals[at] + ray[1] * normals[at + 1] + ray[2] * normals[at + 2];
    ray[3] = rayQuality(reach, cosine, this.standoffM);
  }

  /** Of the pairs that the latest ray makes with those that the sample already has. */
  private pairStrength(sample: number): number {
    const { ray } = this;
    const rays = this.rays[sample];
    let strength = 0;
    for (let at = 0; at < rays.length; at += RAY_WORDS) {
      const cosine = ray[0] * rays[at] + ray[1] * rays[at + 1] + ray[2] * rays[at + 2];
      if (cosine > 0)
        strength += WEIGHT_BY_COSINE[(cosine * COSINE_STEPS) | 0] * Math.min(ray[3], rays[at + 3]);
    }
    return strength;
  }
}
