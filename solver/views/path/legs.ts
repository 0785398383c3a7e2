// The legs of a path: about how long each takes, and the photos that fit along it.
import { DELAYS, moveOf, turnDegrees } from '../../aircraft/flight-time.ts';
import {
  secondsInto,
  secondsToAim,
  usualCornerSeconds,
  type Aim,
  type MovingDynamics,
} from '../../aircraft/passing.ts';
import { distance, lerp, modulo, type Vec3 } from '../../geometry/vector.ts';
import type { Pose } from '../../settings/site.ts';
import type { AimTest } from '../aim.ts';
import { toMillimetres } from '../positions.ts';

export interface PathFlying {
  dynamics: MovingDynamics;
  /** The stop for a photo, where one is needed. */
  stopSeconds: number;
}

/** A place for a photo along a leg, and the time to it from the leg's start. */
export interface Station {
  position: Vec3;
  seconds: number;
}

/** From corner to corner, with no regard to the camera. */
export function flyingSeconds(from: Vec3, to: Vec3, dynamics: MovingDynamics): number {
  const move = moveOf(from, to, dynamics);
  return move.seconds - 2 * usualCornerSeconds(move, dynamics);
}

/** With a stop at its end, if the camera cannot be aimed on the way. */
export function photoToPhotoSeconds(from: Pose, to: Pose, { dynamics, stopSeconds }: PathFlying): number {
  const [flying, aiming] = [
    flyingSeconds(from.position, to.position, dynamics),
    secondsToAim(from, to, dynamics),
  ];
  if (aiming <= flying) return flying;
  const { seconds } = moveOf(from.position, to.position, dynamics);
  return Math.max(seconds + DELAYS.settling + stopSeconds, aiming + stopSeconds);
}

/** Evenly spaced, and at least `spacingM` apart. */
export function stationsAlong(from: Vec3, to: Vec3, spacingM: number, dynamics: MovingDynamics): Station[] {
  const move = moveOf(from, to, dynamics);
  const gaps = Math.floor(distance(from, to) / spacingM);
  return Array.from({ length: Math.max(0, gaps - 1) }, (_, station) => ({
    position: toMillimetres(lerp(from, to, (station + 1) / gaps)),
    seconds: secondsInto(move, (station + 1) / gaps) - usualCornerSeconds(move, dynamics),
  }));
}

/** An estimate may be a little long, and a turn that then lacks time costs a stop. */
const TRUSTED_TIME_SHARE = 0.92;

/** The aims that can be reached from one photo, and that leave time to aim for the next. */
export function aimsBetween(
  before: Aim,
  secondsSince: number,
  after: Aim,
  secondsUntil: number,
  dynamics: MovingDynamics,
): AimTest {
  return (heading, pitch) =>
    secondsToAim(before, { heading, pitch }, dynamics) <= TRUSTED_TIME_SHARE * secondsSince &&
    secondsToAim({ heading, pitch }, after, dynamics) <= TRUSTED_TIME_SHARE * secondsUntil;
}

/** In whole degrees. */
export function aimBetween(before: Aim, after: Aim, share: number): Aim {
  return {
    heading: modulo(Math.round(before.heading + share * turnDegrees(before.heading, after.heading)), 360),
    pitch: Math.round(before.pitch + share * (after.pitch - before.pitch)) + 0,
  };
}
