// The samples that still lack photos, and the aim from any place that shows most of them.
import { gimbalReach, LEAST_COSINE } from '../../aircraft/optics.ts';
import type { Aim } from '../../aircraft/passing.ts';
import { vectorAt, type Vec3 } from '../../geometry/vector.ts';
import { RayCaster } from '../../model/ray-caster.ts';
import type { Pose } from '../../settings/site.ts';
import { AimSearch, directionBin, pitchRange, type AimTest } from '../aim.ts';
import { Frustum } from '../frustum.ts';
import type { ViewParameters } from '../parameters.ts';
import { thin } from '../positions.ts';
import type { ViewInputs } from '../sampled-subject.ts';
import type { Samples } from '../surface.ts';

/** A pose, and the samples that it shows: all of them, or on trial only those that lack photos. */
export interface Shot extends Pose {
  samples: Uint32Array;
}

/** The surface is thinned to this many points a stand-off, to find how far from it a place is. */
const OUTLINE_POINTS_PER_STANDOFF = 5;

/** The camera keeps its aim while that shows this share of the most, which makes smooth passes and short missions. */
const KEPT_AIM_SHARE = 0.9;

const TILT_STEP_DEGREES = 10;

export class Shortfall {
  /** The samples that are in the wanted number of photos. */
  coveredCount = 0;
  /** One for each photo that a sample needed, and one more for completing it. */
  value = 0;
  readonly samples: Samples;
  private readonly inputs: ViewInputs;
  private readonly wantedViews: number;
  private readonly trustedFrame: number;
  private readonly views: Uint16Array;
  private readonly all: Uint32Array;
  private readonly inPicture: Uint32Array;
  private readonly outline: Vec3[];
  private readonly caster: RayCaster;
  private readonly search: AimSearch;
  private readonly reaches: (sine: number) => boolean;
  /** What the latest place can see: each sample, its direction, and its gain. */
  private readonly sighted: {
    samples: Uint32Array;
    directions: Float64Array;
    bins: Uint16Array;
    gains: Float64Array;
  };

  constructor(inputs: ViewInputs, samples: Samples, wantedViews: number, parameters: ViewParameters) {
    const { count } = samples;
    this.inputs = inputs;
    this.samples = samples;
    this.wantedViews = wantedViews;
    this.trustedFrame = parameters.aim.trustedFrame;
    this.views = new Uint16Array(count);
    this.all = Uint32Array.from(this.views.keys());
    this.inPicture = new Uint32Array(count);
    const positions = Array.from(this.all, (sample) => vectorAt(samples.positions, sample));
    this.outline = thin(
      positions,
      (position) => position,
      inputs.optics.standoffM / OUTLINE_POINTS_PER_STANDOFF,
    );
    this.caster = new RayCaster(inputs.bvh);
    this.search = new AimSearch(inputs.optics, parameters.aim);
    this.reaches = gimbalReach(inputs.optics.camera);
    this.sighted = {
      samples: new Uint32Array(count),
      directions: new Float64Array(3 * count),
      bins: new Uint16Array(count),
      gains: new Float64Array(count),
    };
  }

  add({ samples }: Shot): void {
    const { views, wantedViews } = this;
    for (let entry = 0; entry < samples.length; entry++) {
      const count = ++views[samples[entry]];
      if (count > wantedViews) continue;
      this.value += count === wantedViews ? 2 : 1;
      if (count === wantedViews) this.coveredCount++;
    }
  }

  remove({ samples }: Shot): void {
    const { views, wantedViews } = this;
    for (let entry = 0; entry < samples.length; entry++) {
      const count = views[samples[entry]]--;
      if (count > wantedViews) continue;
      this.value -= count === wantedViews ? 2 : 1;
      if (count === wantedViews) this.coveredCount--;
    }
  }

  /** The samples that lack photos, within `reachM` of a place. */
  lackingNear([x, y, z]: Vec3, reachM: number): Uint32Array {
    const { views, wantedViews } = this;
    const { positions, count } = this.samples;
    const found = this.sighted.samples;
    let end = 0;
    for (let sample = 0; sample < count; sample++) {
      if (views[sample] >= wantedViews) continue;
      const at = 3 * sample;
      if (
        (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2 <
        reachM ** 2
      )
        found[end++] = sample;
    }
    return found.slice(0, end);
  }

  isNearSurface([x, y, z]: Vec3, reachM: number): boolean {
    return this.outline.some(
      (point) => (point[0] - x) ** 2 + (point[1] - y) ** 2 + (point[2] - z) ** 2 <= reachM ** 2,
    );
  }

  /** The allowed aim that shows most of `lacking`; undefined if none is allowed. `usual` is tried first. */
  bestShot(position: Vec3, lacking: Uint32Array, usual: Aim, allows: AimTest): Shot | undefined {
    const count = this.sight(position, lacking, undefined);
    const { directions, bins, gains } = this.sighted;
    const shotWith = (aim: Aim): Shot => this.sightedShot(position, count, aim);
    const asUsual = allows(usual.heading, usual.pitch) ? shotWith(usual) : undefined;
    if (asUsual && asUsual.samples.length >= KEPT_AIM_SHARE * count) return asUsual;

    const coarse = this.search.coarse(bins.subarray(0, count), gains, allows);
    const best = this.search.refine(
      coarse.gain > 0 ? coarse : { ...usual, gain: 0 },
      directions,
      gains,
      count,
      allows,
    );
    const aimed = best.gain >= 0 ? shotWith(best) : undefined;
    return asUsual && asUsual.samples.length >= KEPT_AIM_SHARE * (aimed?.samples.length ?? 0)
      ? asUsual
      : aimed;
  }

  /** The same, for a camera that keeps its heading. */
  bestTilt(position: Vec3, lacking: Uint32Array, heading: number, allows: AimTest): Shot | undefined {
    const count = this.sight(position, lacking, undefined);
    const [lowest, highest] = pitchRange(this.inputs.optics);
    let best: Shot | undefined;
    for (let pitch = lowest; pitch <= highest && count > 0; pitch += TILT_STEP_DEGREES) {
      const shot = allows(heading, pitch) ? this.sightedShot(position, count, { heading, pitch }) : undefined;
      if (shot && shot.samples.length > (best?.samples.length ?? 0)) best = shot;
    }
    return best;
  }

  /** With every sample that the pose shows. */
  wholeShot({ position, heading, pitch }: Pose): Shot {
    const frustum = new Frustum(this.inputs.optics.camera, heading, pitch, this.trustedFrame);
    return {
      position,
      heading,
      pitch,
      samples: this.sighted.samples.slice(0, this.sight(position, this.all, frustum)),
    };
  }

  /** With those of the `count` samples last sighted that are in the picture. */
  private sightedShot(position: Vec3, count: number, { heading, pitch }: Aim): Shot {
    const { samples, directions } = this.sighted;
    const frustum = new Frustum(this.inputs.optics.camera, heading, pitch, this.trustedFrame);
    let end = 0;
    for (let entry = 0; entry < count; entry++) {
      if (frustum.contains(directions[3 * entry], directions[3 * entry + 1], directions[3 * entry + 2]))
        this.inPicture[end++] = samples[entry];
    }
    return { position, heading, pitch, samples: this.inPicture.slice(0, end) };
  }

  /** Finds which of `samples` are in sight: those in a frustum or, with none, those that lack photos. */
  private sight([x, y, z]: Vec3, samples: Uint32Array, frustum: Frustum | undefined): number {
    const { views, wantedViews, sighted, caster } = this;
    const { positions, normals } = this.samples;
    const rangeSquared = this.inputs.optics.rangeM ** 2;
    let count = 0;
    for (let entry = 0; entry < samples.length; entry++) {
      const sample = samples[entry];
      if (!frustum && views[sample] >= wantedViews) continue;
      const at = 3 * sample;
      const east = positions[at] - x;
      const north = positions[at + 1] - y;
      const up = positions[at + 2] - z;
      const squared = east * east + north * north + up * up;
      if (squared > rangeSquared) continue;
      const reach = Math.sqrt(squared);
      if (-(east * normals[at] + north * normals[at + 1] + up * normals[at + 2]) <= LEAST_COSINE * reach)
        continue;
      if (frustum ? !frustum.contains(east, north, up) : !this.reaches(up / reach)) continue;
      if (
        caster.blocked(
          positions[at],
          positions[at + 1],
          positions[at + 2],
          -east / reach,
          -north / reach,
          -up / reach,
          reach,
        )
      )
        continue;
      sighted.samples[count] = sample;
      if (!frustum) {
        sighted.directions[3 * count] = east;
        sighted.directions[3 * count + 1] = north;
        sighted.directions[3 * count + 2] = up;
        sighted.bins[count] = directionBin(east / reach, north / reach, up / reach);
        sighted.gains[count] = views[sample] === wantedViews - 1 ? 2 : 1;
      }
      count++;
    }
    return count;
  }
}
