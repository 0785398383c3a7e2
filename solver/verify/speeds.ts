// The verifier's own flight times. They repeat the planner's model on purpose, and solve it another way.
import { Vector3 } from 'three';
import type { Limits, Plan } from '../plan/plan.ts';
import type { Check } from './check.ts';
import { seconds, TOLERANCE_M, TOLERANCE_SECONDS, trackLegs, type Leg } from './legs.ts';

const JERK_EASING_SECONDS = 0.3;
const SETTLING_SECONDS = 0.26;
const SPOOL_UP_SECONDS = 1.15;
const TOUCHDOWN_SECONDS = 3.5;
const YAW_SETTLING = { seconds: 3, fromDegrees: 10 };
const TAKE_OFF_JERK = 1;
const SLOW_LANDING_M = 10;
const BISECTIONS = 40;

function allowedSpeed({ line }: Leg, { speed, climbRate, descentRate }: Limits): number {
  const { x, y, z } = line.delta(new Vector3()).normalize();
  return Math.min(speed / Math.hypot(x, y), (z > 0 ? climbRate : descentRate) / Math.abs(z));
}

/** From rest to rest, for an aircraft that takes `toReach(speed)` seconds to gain or lose a speed. */
function restToRest(lengthM: number, allowed: number, toReach: (speed: number) => number): number {
  let [possible, tooFast] = [0, allowed];
  for (let step = 0; step < BISECTIONS; step++) {
    const speed = (possible + tooFast) / 2;
    if (speed * toReach(speed) <= lengthM) possible = speed;
    else tooFast = speed;
  }
  return lengthM / tooFast + toReach(tooFast);
}

function quickest(leg: Leg, limits: Limits): number {
  const { acceleration, jerk, descentRate, landingSpeed = descentRate } = limits;
  const lengthM = leg.line.distance();
  if (lengthM === 0) return 0;
  const allowed = allowedSpeed(leg, limits);
  // The first release timed its plans by acceleration alone. They are held to that, and carry a warning.
  if (jerk === undefined) return restToRest(lengthM, allowed, (speed) => speed / acceleration);

  const isDown = leg.line.end.z < leg.line.start.z;
  if (leg.touchesPad && isDown) {
    const slowM = Math.min(lengthM, SLOW_LANDING_M);
    return (lengthM - slowM) / descentRate + slowM / Math.min(landingSpeed, descentRate) + TOUCHDOWN_SECONDS;
  }
  const usedJerk = leg.touchesPad ? Math.min(jerk, TAKE_OFF_JERK) : jerk;
  const toReach = (speed: number): number => {
    const peak = Math.min(acceleration, Math.sqrt(speed * usedJerk));
    return speed / peak + peak / usedJerk + JERK_EASING_SECONDS;
  };
  return restToRest(lengthM, allowed, toReach) + (leg.touchesPad ? SPOOL_UP_SECONDS : SETTLING_SECONDS);
}

/** The least time between two photos whose headings differ by `degrees`. */
export function leastTurnSeconds(degrees: number, { yawRate, jerk, reserve }: Limits): number {
  if (yawRate === undefined) return 0;
  if (jerk === undefined) return degrees / yawRate;
  const settling = YAW_SETTLING.seconds * Math.min(1, degrees / YAW_SETTLING.fromDegrees);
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
