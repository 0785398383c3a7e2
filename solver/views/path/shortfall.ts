// The samples that still lack photos, and the aim from any place that shows most of them.
import type { Aim } from '../../aircraft/passing.ts';
import { vectorAt, type Vec3 } from '../../geometry/vector.ts';
import type { Pose } from '../../settings/site.ts';
import { AimSearch, pitchRange, type AimTest } from '../aim.ts';
import { Frustum } from '../frustum.ts';
import { Nearby, thin } from '../nearby.ts';
import type { ViewParameters } from '../parameters.ts';
import { SampleScores } from '../sample-scores.ts';
import type { ViewInputs } from '../sampled-subject.ts';
import type { Samples } from '../surface.ts';
import { Sight } from '../visibility.ts';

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
  private readonly outline: Nearby<{ position: Vec3 }>;
  private readonly sight: Sight;
  private readonly scores: SampleScores;
  private readonly search: AimSearch;

  constructor(inputs: ViewInputs, samples: Samples, wantedViews: number, parameters: ViewParameters) {
    this.inputs = inputs;
    this.samples = samples;
    this.wantedViews = wantedViews;
    this.trustedFrame = parameters.aim.trustedFrame;
    this.sight = new Sight(inputs.bvh, inputs.optics, samples);
    this.views = this.sight.views;
    const { standoffM } = inputs.optics;
    const points = Array.from({ length: samples.count }, (_, sample) => ({
      position: vectorAt(samples.positions, sample),
    }));
    this.outline = new Nearby(
      standoffM,
      thin(points, ({ position }) => position, standoffM / OUTLINE_POINTS_PER_STANDOFF),
    );
    this.scores = new SampleScores(samples);
    this.search = new AimSearch(this.scores, inputs.optics, parameters.aim);
  }

  /** Ends its use. */
  release(): void {
    this.sight.release();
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

  isNearSurface(position: Vec3, reachM: number): boolean {
    return this.outline.hasWithin(position, reachM);
  }

  /** The allowed aim that shows most of what lacks photos; undefined if none is allowed. `usual` is tried first. */
  bestShot(position: Vec3, usual: Aim, allows: AimTest): Shot | undefined {
    const count = this.lookFrom(position);
    const shotWith = (aim: Aim): Shot => this.shotOf(position, aim);
    const asUsual = allows(usual.heading, usual.pitch) ? shotWith(usual) : undefined;
    if (asUsual && asUsual.samples.length >= KEPT_AIM_SHARE * count) return asUsual;

    const coarse = this.search.coarse(count, allows);
    const best = this.search.refine(coarse.gain > 0 ? coarse : { ...usual, gain: 0 }, allows);
    const aimed = best.gain >= 0 ? shotWith(best) : undefined;
    return asUsual && asUsual.samples.length >= KEPT_AIM_SHARE * (aimed?.samples.length ?? 0)
      ? asUsual
      : aimed;
  }

  /** The same, for a camera that keeps its heading. */
  bestTilt(position: Vec3, heading: number, allows: AimTest): Shot | undefined {
    const count = this.lookFrom(position);
    const [lowest, highest] = pitchRange(this.inputs.optics);
    let best: Shot | undefined;
    for (let pitch = lowest; pitch <= highest && count > 0; pitch += TILT_STEP_DEGREES) {
      const shot = allows(heading, pitch) ? this.shotOf(position, { heading, pitch }) : undefined;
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
      samples: this.sight.through(position, frustum).samples.slice(),
    };
  }

  /** With those of the samples of the latest `lookFrom` that are in the picture. */
  private shotOf(position: Vec3, { heading, pitch }: Aim): Shot {
    return { position, heading, pitch, samples: this.search.shownBy({ heading, pitch }) };
  }

  /** Gives the aim search the samples in sight that lack photos, and returns their number. */
  private lookFrom(position: Vec3): number {
    const { views, wantedViews } = this;
    const { samples, bins } = this.sight.around(position, wantedViews);
    const count = this.scores.enter(samples, bins);
    const { gains } = this.scores;
    for (let entry = 0; entry < count; entry++)
      gains[entry] = views[samples[entry]] === wantedViews - 1 ? 2 : 1;
    this.search.lookFrom(position, count);
    return count;
  }
}
