// Searches camera angles without casting rays: a candidate's visibility already covers every direction.
import type { Optics } from '../aircraft/optics.ts';
import type { Degrees } from '../geometry/angle.ts';
import { aimAlong, cameraAxes } from '../geometry/camera.ts';
import { clamp, lerp, modulo, normalize, type Vec3 } from '../geometry/vector.ts';
import { Frustum } from './frustum.ts';
import type { AimParameters } from './parameters.ts';

export interface Aim {
  heading: Degrees;
  pitch: Degrees;
  /** The sum of the gains that are in the picture. */
  gain: number;
}

/** Whether an aim may be chosen. */
export type AimTest = (heading: Degrees, pitch: Degrees) => boolean;

const BIN_DEGREES = 7.5;
const COLUMNS = 360 / BIN_DEGREES;
const ROWS = 180 / BIN_DEGREES;

/** The cell of a unit direction, in a grid of headings (columns) and pitches (rows). */
export function directionBin(east: number, north: number, up: number): number {
  const column = Math.floor((Math.atan2(east, north) / (2 * Math.PI) + 1) * COLUMNS) % COLUMNS;
  const row = Math.min(ROWS - 1, Math.floor((Math.asin(clamp(up, -1, 1)) / Math.PI + 0.5) * ROWS));
  return row * COLUMNS + column;
}

/** Running sums go round each row twice, so that a picture that spans north needs no special case. */
const SUM_COLUMNS = 2 * COLUMNS + 1;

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

export class AimSearch {
  private readonly camera: Optics['camera'];
  private readonly parameters: AimParameters;
  /** Whole degrees, which is all that ArduPilot stores; past straight down the picture would be upside down. */
  private readonly lowestPitch: Degrees;
  private readonly highestPitch: Degrees;
  private readonly pictures: { pitch: Degrees; runs: number[] }[];
  private readonly totals = new Float64Array(ROWS * COLUMNS);
  private readonly sums = new Float64Array(ROWS * SUM_COLUMNS);

  constructor(optics: Optics, parameters: AimParameters) {
    const { camera } = optics;
    this.parameters = parameters;
    this.camera = camera;
    [this.lowestPitch, this.highestPitch] = pitchRange(optics);
    const span = this.highestPitch - this.lowestPitch;
    const steps = Math.max(1, Math.ceil(span / parameters.coarsePitchStepDegrees));
    this.pictures = Array.from({ length: steps + 1 }, (_, step) => {
      const pitch = Math.round(this.lowestPitch + (span * step) / steps);
      return { pitch, runs: runsInPicture(camera, pitch, parameters.trustedFrame) };
    });
  }

  /** The best of a few hundred angles, scored on binned directions. */
  coarse(bins: Uint16Array, gains: Float64Array, allows?: AimTest): Aim {
    const { totals, sums } = this;
    totals.fill(0);
    for (let entry = 0; entry < bins.length; entry++) totals[bins[entry]] += gains[entry];
    for (let row = 0; row < ROWS; row++) {
      const at = row * SUM_COLUMNS;
      for (let column = 0; column < COLUMNS; column++) {
        sums[at + column + 1] = sums[at + column] + totals[row * COLUMNS + column];
      }
      for (let column = 1; column <= COLUMNS; column++) {
        sums[at + COLUMNS + column] = sums[at + COLUMNS] + sums[at + column];
      }
    }

    const best = { heading: 0, pitch: this.lowestPitch, gain: 0 };
    for (const { pitch, runs } of this.pictures) {
      for (let turn = 0; turn < COLUMNS; turn += 2) {
        let gain = 0;
        for (let run = 0; run < runs.length; run += 2)
          gain += sums[runs[run + 1] + turn] - sums[runs[run] + turn];
        if (gain <= best.gain) continue;
        const heading = (180 + turn * BIN_DEGREES) % 360;
        if (allows && !allows(heading, pitch)) continue;
        best.heading = heading;
        best.pitch = pitch;
        best.gain = gain;
      }
    }
    return best;
  }

  /** Climbs from `start` to the best whole degrees nearby, through the exact frustum. */
  refine(start: Aim, directions: Float64Array, gains: Float64Array, count: number, allows?: AimTest): Aim {
    const evaluate = (heading: Degrees, pitch: Degrees): Aim => {
      const aim = {
        heading: modulo(heading, 360),
        pitch: clamp(pitch, this.lowestPitch, this.highestPitch),
        gain: 0,
      };
      if (allows && !allows(aim.heading, aim.pitch)) return { ...aim, gain: -Infinity };
      const frustum = new Frustum(this.camera, aim.heading, aim.pitch, this.parameters.trustedFrame);
      let gain = 0;
      for (let entry = 0, at = 0; entry < count; entry++, at += 3) {
        if (frustum.contains(directions[at], directions[at + 1], directions[at + 2])) gain += gains[entry];
      }
      return { ...aim, gain };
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
    const frustum = new Frustum(this.camera, best.heading, best.pitch, this.parameters.trustedFrame);
    const middle: Vec3 = [0, 0, 0];
    for (let at = 0; at < 3 * count; at += 3) {
      if (!frustum.contains(directions[at], directions[at + 1], directions[at + 2])) continue;
      for (let axis = 0; axis < 3; axis++) middle[axis] += directions[at + axis];
    }
    for (const share of [1, 0.5]) {
      const { heading, pitch } = aimAlong(
        lerp(cameraAxes(best.heading, best.pitch).forward, normalize(middle), share),
      );
      const centred = evaluate(Math.round(heading), Math.round(pitch));
      if (centred.gain >= best.gain) return centred;
    }
    return best;
  }
}

export function pitchRange({ camera, highestAim }: Optics): [number, number] {
  const lowest = Math.max(-90, Math.ceil(camera.minPitch));
  return [lowest, Math.max(lowest, Math.floor(highestAim))];
}
