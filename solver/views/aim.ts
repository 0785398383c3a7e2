// Searches camera angles without casting rays: a candidate's visibility already covers every direction.
import type { Optics } from '../aircraft/optics.ts';
import type { Degrees } from '../geometry/angle.ts';
import { aimAlong, cameraAxes } from '../geometry/camera.ts';
import { clamp, lerp, modulo, normalize, type Vec3 } from '../geometry/vector.ts';
import { Frustum } from './frustum.ts';
import type { AimParameters } from './parameters.ts';
import type { SampleScores } from './sample-scores.ts';

export interface Aim {
  heading: Degrees;
  pitch: Degrees;
  /** The sum of the gains that are in the picture. */
  gain: number;
}

/** Whether an aim may be chosen. */
export type AimTest = (heading: Degrees, pitch: Degrees) => boolean;

/** The grid of kernel/bins.ts. */
const BIN_DEGREES = 7.5;
const COLUMNS = 360 / BIN_DEGREES;
const ROWS = 180 / BIN_DEGREES;

/** Running sums go round each row twice, so that a picture that spans north needs no special case. */
const SUM_COLUMNS = 2 * COLUMNS + 1;

/** The coarse search turns by two columns at a time. */
const TURNS = COLUMNS / 2;

/** The bins in a picture that faces south, as the start and end of each run in the running sums. */
function runsInPicture(camera: Optics['camera'], pitch: Degrees, trustedFrame: number): number[] {
  const frustum = new Frustum(camera, 180, pitch, trustedFrame);
  const runs: number[] = [];
  for (let row = 0; row < ROWS; row++) {
    let wasInside = false;
    for (let column = 0; column <= COLUMNS; column++) {
      const { forward } = cameraAxes((column + 0.5) * BIN_DEGREES, (row + 0.5) * BIN_DEGREES - 90);
      const isInside = column < COLUMNS && frustum.contains(...forward);
      if (isInside !== wasInside) runs.push(row * SUM_COLUMNS + column);
      wasInside = isInside;
    }
  }
  return runs;
}

/** It aims at the entries of `scores`, which must have their bins and their gains. */
export class AimSearch {
  private readonly camera: Optics['camera'];
  private readonly parameters: AimParameters;
  /** Whole degrees, which is all that ArduPilot stores; past straight down the picture would be upside down. */
  private readonly lowestPitch: Degrees;
  private readonly highestPitch: Degrees;
  private readonly scores: SampleScores;
  private readonly pictures: { pitch: Degrees; runsAt: number; runCount: number }[];
  /** Addresses in the kernel. */
  private readonly totalsAt: number;
  private readonly sumsAt: number;
  private readonly turnsAt: number;
  private readonly directionsAt: number;
  private readonly listAt: number;

  constructor(scores: SampleScores, optics: Optics, parameters: AimParameters) {
    const { camera } = optics;
    this.parameters = parameters;
    this.camera = camera;
    this.scores = scores;
    [this.totalsAt, this.sumsAt, this.turnsAt] = [ROWS * COLUMNS, (ROWS + 1) * SUM_COLUMNS, TURNS].map(
      (count) => scores.kernel.allocate(4 * count),
    );
    this.directionsAt = scores.allocateEach(12);
    this.listAt = scores.allocateEach(4);
    [this.lowestPitch, this.highestPitch] = pitchRange(optics);
    const span = this.highestPitch - this.lowestPitch;
    const steps = Math.max(1, Math.ceil(span / parameters.coarsePitchStepDegrees));
    this.pictures = Array.from({ length: steps + 1 }, (_, step) => {
      const pitch = Math.round(this.lowestPitch + (span * step) / steps);
      const runs = Uint32Array.from(runsInPicture(camera, pitch, parameters.trustedFrame));
      return { pitch, runsAt: scores.copyOf(runs), runCount: runs.length / 2 };
    });
  }

  /** The best of a few hundred angles, scored on binned directions. */
  coarse(count: number, allows?: AimTest): Aim {
    const { kernel, memory } = this.scores;
    const { sumsAt, turnsAt } = this;
    kernel.binGains(count, this.totalsAt);
    kernel.sumBins(this.totalsAt, sumsAt);

    const best = { heading: 0, pitch: this.lowestPitch, gain: 0 };
    for (const { pitch, runsAt, runCount } of this.pictures) {
      kernel.scoreTurns(sumsAt, runsAt, runCount, turnsAt);
      for (let turn = 0; turn < TURNS; turn++) {
        const gain = memory.numbers[(turnsAt >> 2) + turn];
        if (gain <= best.gain) continue;
        const heading = (180 + (360 * turn) / TURNS) % 360;
        if (allows && !allows(heading, pitch)) continue;
        best.heading = heading;
        best.pitch = pitch;
        best.gain = gain;
      }
    }
    return best;
  }

  /** Comes before `refine` and `shownBy`. */
  lookFrom(position: Vec3, count: number): void {
    this.scores.kernel.directionsFrom(count, ...position, this.directionsAt);
  }

  /** The samples that are in the picture. */
  shownBy({ heading, pitch }: Omit<Aim, 'gain'>): Uint32Array {
    this.point(heading, pitch);
    const count = this.scores.kernel.listInFrustum(this.listAt);
    return this.scores.memory.words.slice(this.listAt / 4, this.listAt / 4 + count);
  }

  /** Climbs from `start` to the best whole degrees nearby, through the exact frustum. */
  refine(start: Aim, allows?: AimTest): Aim {
    const { kernel } = this.scores;
    const evaluate = (anyHeading: Degrees, anyPitch: Degrees): Aim => {
      const heading = modulo(anyHeading, 360);
      const pitch = clamp(anyPitch, this.lowestPitch, this.highestPitch);
      if (allows && !allows(heading, pitch)) return { heading, pitch, gain: -Infinity };
      this.point(heading, pitch);
      return { heading, pitch, gain: kernel.gainInFrustum() };
    };

    let best = evaluate(start.heading, start.pitch);
    for (const step of this.parameters.refiningStepsDegrees) {
      for (const [turn, tilt] of [
        [step, 0],
        [-step, 0],
        [0, step],
        [0, -step],
      ]) {
        const other = evaluate(best.heading + turn, best.pitch + tilt);
        if (other.gain > best.gain) best = other;
      }
    }

    // A subject smaller than the picture fits at many angles. It belongs in the middle.
    this.point(best.heading, best.pitch);
    const middle: Vec3 = [kernel.middleOfFrustum(0), kernel.middleOfFrustum(1), kernel.middleOfFrustum(2)];
    for (const share of [1, 0.5]) {
      const { heading, pitch } = aimAlong(
        lerp(cameraAxes(best.heading, best.pitch).forward, normalize(middle), share),
      );
      const centred = evaluate(Math.round(heading), Math.round(pitch));
      if (centred.gain >= best.gain) return centred;
    }
    return best;
  }

  private point(heading: Degrees, pitch: Degrees): void {
    this.scores.kernel.setFrustum(
      ...new Frustum(this.camera, heading, pitch, this.parameters.trustedFrame).axes,
    );
  }
}

export function pitchRange({ camera, highestAim }: Optics): [number, number] {
  const lowest = Math.max(-90, Math.ceil(camera.minPitch));
  return [lowest, Math.max(lowest, Math.floor(highestAim))];
}
