// Flying past a point without stopping: what a corner saves, and what a photo there needs.
import { distance, horizontalDistance, normalize, subtract, type Vec3 } from '../geometry/vector.ts';
import {
  DELAYS,
  moveOf,
  shareOfMove,
  turnDegrees,
  type Dynamics,
  type Move,
  type MovingCapture,
} from './flight-time.ts';

export type MovingDynamics = Dynamics & { moving: MovingCapture };

export interface Aim {
  heading: number;
  pitch: number;
}

/** The heading still swings after a turn: at five simulated photos in six, no faster than this. Degrees a second. */
const RESIDUAL_TURN_RATE = 10;

/** The aim is held this long after a trigger, for the shutter. */
export const TRIGGER_HOLD_SECONDS = 0.3;

/** Smaller turns overshoot less, and so settle sooner, in proportion. */
const FULLY_SETTLING_TURN_DEGREES = 25;

/** Autopilots measure the way to a photo over the ground, which fails on a leg that is steeper than this. */
const LEAST_LEVEL_SHARE = 0.35;

/** A leg ends in the middle of its corner, and a trigger that is still waiting then is lost. */
export const LEAST_TRIGGER_ROOM_M = 2;

/** The turn between two legs that an estimate assumes, as the distance between their unit directions: 100°. */
const USUAL_BEND = 1.53;
const USUAL_LEVEL_BEND = 1.25;
const PX4_TRAJECTORY_GAIN = 0.5;
const BISECTIONS = 24;

export function isMoving(dynamics: Dynamics): dynamics is MovingDynamics {
  return dynamics.moving !== undefined;
}

export function canShootAlong(from: Vec3, to: Vec3): boolean {
  return horizontalDistance(from, to) >= LEAST_LEVEL_SHARE * distance(from, to);
}

/** The time from the start of a move until it has covered `share` of its length. */
export function secondsInto({ seconds, ramp }: Move, share: number): number {
  let [early, late] = [0, seconds];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (early + late) / 2;
    if (shareOfMove(middle, seconds, ramp) < share) early = middle;
    else late = middle;
  }
  return (early + late) / 2;
}

export function speedAfter({ lengthM, seconds, ramp }: Move, elapsed: number): number {
  const onRamp = Math.max(0, Math.min(1, elapsed / ramp, (seconds - elapsed) / ramp));
  return (lengthM / (seconds - ramp)) * onRamp ** 2 * (3 - 2 * onRamp);
}

/** How long after its start a move is `offM` from where it began, divided by the bend. */
function secondsToCut(offM: number, bend: number, jerk: number): number {
  return DELAYS.jerkEasing / 2 + Math.cbrt((6 * offM) / (jerk * bend));
}

/** PX4 holds its speed at a corner to what a circle within the acceptance radius allows. */
function px4CornerSeconds(bend: number, { acceleration, jerk, moving }: MovingDynamics): number {
  const sine = Math.sqrt(Math.max(0, 1 - bend ** 2 / 4));
  const speed = Math.sqrt((PX4_TRAJECTORY_GAIN * acceleration * moving.corridor * sine) / (bend / 2));
  // The two moves share that speed between them.
  return DELAYS.jerkEasing / 2 + Math.sqrt(speed / Math.max(sine, 0.1) / jerk);
}

/** The most that each of two moves can save at a corner, by the corridor and the level acceleration. */
function mostSaved(bend: number, levelBend: number, ramp: number, dynamics: MovingDynamics): number {
  const { acceleration, jerk, moving } = dynamics;
  const hardest = Math.min(acceleration, (jerk * (ramp - 2 * DELAYS.jerkEasing)) / 2);
  return Math.min(
    secondsToCut(moving.corridor, bend, jerk),
    moving.turnsAtWaypoints ? px4CornerSeconds(bend, dynamics) : Infinity,
    levelBend * hardest > acceleration ? DELAYS.jerkEasing / 2 + acceleration / (jerk * levelBend) : Infinity,
  );
}

/**
 * At a corner the next move starts before the last has ended, and the aircraft flies their sum. This is the time that
 * each of the two then saves.
 */
export function cornerSeconds(before: Vec3, corner: Vec3, after: Vec3, dynamics: MovingDynamics): number {
  const [inward, outward] = [moveOf(before, corner, dynamics), moveOf(corner, after, dynamics)];
  const change = subtract(normalize(subtract(after, corner)), normalize(subtract(corner, before)));
  const ramp = Math.min(inward.ramp, outward.ramp);
  return Math.min(
    Math.min(inward.seconds, outward.seconds, inward.ramp + outward.ramp) / 4,
    mostSaved(Math.hypot(...change), Math.hypot(change[0], change[1]), ramp, dynamics),
  );
}

/** About what a move saves at each end, where the legs beside it are not known. */
export function usualCornerSeconds({ seconds, ramp }: Move, dynamics: MovingDynamics): number {
  return Math.min(seconds / 4, ramp / 2, mostSaved(USUAL_BEND, USUAL_LEVEL_BEND, ramp, dynamics));
}

/** The least time from one photo to the next, for the camera, the gimbal and the turn. */
export function secondsToAim(from: Aim, to: Aim, { yawRate, moving }: MovingDynamics): number {
  const degrees = Math.abs(turnDegrees(from.heading, to.heading));
  const settling = DELAYS.yawSettling * Math.min(1, degrees / FULLY_SETTLING_TURN_DEGREES);
  const turning = yawRate ? degrees / yawRate + settling : 0;
  const tilting = Math.abs(to.pitch - from.pitch) / moving.gimbalRate;
  return Math.max(moving.photoInterval, TRIGGER_HOLD_SECONDS + Math.max(turning, tilting));
}

/** A turn sweeps the picture as this speed does, for each metre from the surface. */
function sweepOf(degreesPerSecond: number): number {
  return (degreesPerSecond * Math.PI) / 180;
}

/** How fast the picture may sweep over the sensor, in radians a second. */
function mostSweep({ focalPixels, exposure, blur, readoutTime, skew }: MovingCapture): number {
  return Math.min(blur / exposure, skew / readoutTime) / focalPixels;
}

/** The greatest speed for a photo of a surface that is `distanceM` away; 0 if the aircraft must stop. */
export function mostPhotoSpeed(distanceM: number, moving: MovingCapture): number {
  return Math.max(0, mostSweep(moving) - sweepOf(RESIDUAL_TURN_RATE)) * distanceM;
}

/** The longest exposure that keeps a photo within the blur. */
export function longestExposure(
  speed: number,
  distanceM: number,
  { blur, focalPixels }: MovingCapture,
  turnRate = 0,
): number {
  return blur / focalPixels / (speed / distanceM + sweepOf(Math.max(turnRate, RESIDUAL_TURN_RATE)));
}
