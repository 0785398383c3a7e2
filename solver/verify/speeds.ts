// The verifier's own flight times. They repeat the planner's model on purpose, and solve it another way.
import { Vector3, type Line3 } from 'three';
import type { Limits, Plan } from '../plan/plan.ts';
import type { Check } from './check.ts';
import { seconds, TOLERANCE_M, TOLERANCE_SECONDS, trackLegs, type Leg } from './legs.ts';

export const JERK_EASING_SECONDS = 0.3;
const SETTLING_SECONDS = 0.26;
const SPOOL_UP_SECONDS = 1.15;
const TOUCHDOWN_SECONDS = 3.5;
const YAW_SETTLING = { seconds: 3, fromDegrees: { stopping: 10, moving: 25 } };
const TAKE_OFF_JERK = 1;
const SLOW_LANDING_M = 10;
const BISECTIONS = 40;

export function allowedSpeed(line: Line3, { speed, climbRate, descentRate }: Limits): number {
  const { x, y, z } = line.delta(new Vector3()).normalize();
  return Math.min(speed / Math.hypot(x, y), (z > 0 ? climbRate : descentRate) / Math.abs(z));
}

/** The peak speed from rest to rest, for an aircraft that takes `toReach(speed)` seconds to gain or lose a speed. */
function peakSpeed(lengthM: number, allowed: number, toReach: (speed: number) => number): number {
  let [possible, tooFast] = [0, allowed];
  for (let step = 0; step < BISECTIONS; step++) {
    const speed = (possible + tooFast) / 2;
    if (speed * toReach(speed) <= lengthM) possible = speed;
    else tooFast = speed;
  }
  return tooFast;
}

export interface Profile {
  peak: number;
  /** The time to reach the peak, and the whole time. */
  ramp: number;
  seconds: number;
}

/** A move from rest to rest. The first release timed its plans by acceleration alone, with no jerk. */
export function profileOf(line: Line3, limits: Limits, jerk: number | undefined): Profile {
  const toReach = (speed: number): number => {
    if (jerk === undefined) return speed / limits.acceleration;
    const hardest = Math.min(limits.acceleration, Math.sqrt(speed * jerk));
    return speed / hardest + hardest / jerk + JERK_EASING_SECONDS;
  };
  const peak = peakSpeed(line.distance(), allowedSpeed(line, limits), toReach);
  return { peak, ramp: toReach(peak), seconds: line.distance() / peak + toReach(peak) };
}

function quickest(leg: Leg, limits: Limits): number {
  const { jerk, descentRate, landingSpeed = descentRate } = limits;
  const lengthM = leg.line.distance();
  if (lengthM === 0) return 0;
  if (jerk === undefined) return profileOf(leg.line, limits, jerk).seconds;
  // The legs round a point that is passed have a check of their own.
  if (leg.isPassed) return lengthM / allowedSpeed(leg.line, limits);

  const isDown = leg.line.end.z < leg.line.start.z;
  if (leg.touchesPad && isDown) {
    const slowM = Math.min(lengthM, SLOW_LANDING_M);
    return (lengthM - slowM) / descentRate + slowM / Math.min(landingSpeed, descentRate) + TOUCHDOWN_SECONDS;
  }
  const usedJerk = leg.touchesPad ? Math.min(jerk, TAKE_OFF_JERK) : jerk;
  return (
    profileOf(leg.line, limits, usedJerk).seconds + (leg.touchesPad ? SPOOL_UP_SECONDS : SETTLING_SECONDS)
  );
}

/** The least time between two photos whose headings differ by `degrees`. */
export function leastTurnSeconds(degrees: number, { yawRate, jerk, reserve, moving }: Limits): number {
  if (yawRate === undefined) return 0;
  if (jerk === undefined) return degrees / yawRate;
  const settling =
    YAW_SETTLING.seconds * Math.min(1, degrees / YAW_SETTLING.fromDegrees[moving ? 'moving' : 'stopping']);
  return (degrees / yawRate + settling) * (1 + reserve);
}

export function checkSpeeds({ drones, limits }: Plan): Check {
  const faults = drones.flatMap(trackLegs).flatMap((leg) => {
    const needed = quickest(leg, limits) * (1 + limits.reserve);
    if (leg.isLanded && leg.line.distance() > TOLERANCE_M) return `${leg.name} moves along the ground.`;
    if (leg.isLanded || leg.end - leg.start >= needed - TOLERANCE_SECONDS) return [];
    return `${leg.name} is given ${seconds(leg.end - leg.start)}, and needs ${seconds(needed)}.`;
  });
  const detail =
    limits.jerk === undefined
      ? "checked by the first release's times, which are too short for a real aircraft"
      : `every leg has ${Math.round(100 * limits.reserve)}% of time in reserve, at a jerk of ${limits.jerk} m/s³`;
  return { name: 'Speed', faults, detail };
}
