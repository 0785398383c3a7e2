import { modulo, type Vec3 } from '../geometry/vector.ts';

/** Metres, seconds and degrees. */
export interface Dynamics {
  speed: number;
  climbRate: number;
  descentRate: number;
  acceleration: number;
  yawRate?: number;
  /** 0.1 makes every leg 10% slower. */
  reserve: number;
}

/** The least time for a straight leg from rest to rest. Whichever rate binds sets the speed along it. */
export function leastLegSeconds(from: Vec3, to: Vec3, dynamics: Dynamics): number {
  const { speed, climbRate, descentRate, acceleration } = dynamics;
  const levelSquared = (to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2;
  const rise = to[2] - from[2];
  const lengthM = Math.sqrt(levelSquared + rise * rise);
  if (lengthM === 0) return 0;

  const cruiseSeconds = Math.max(Math.sqrt(levelSquared) / speed, rise / climbRate, -rise / descentRate);
  const rampSeconds = lengthM / cruiseSeconds / acceleration;
  const reachesCruise = cruiseSeconds >= rampSeconds;
  return reachesCruise ? cruiseSeconds + rampSeconds : 2 * Math.sqrt(lengthM / acceleration);
}

/** The time that a plan gives a leg: the least, plus the reserve. */
export function legSeconds(from: Vec3, to: Vec3, dynamics: Dynamics): number {
  return leastLegSeconds(from, to, dynamics) * (1 + dynamics.reserve);
}

/** The time for a route that stops at each of its points. */
export function routeSeconds(points: readonly Vec3[], dynamics: Dynamics): number {
  let seconds = 0;
  for (let index = 1; index < points.length; index++) {
    seconds += legSeconds(points[index - 1], points[index], dynamics);
  }
  return seconds;
}

/** The share of a leg flown after `elapsed` seconds, by speeding up, cruising and braking. */
export function shareFlown(lengthM: number, seconds: number, elapsed: number, acceleration: number): number {
  const ramp = (seconds - Math.sqrt(Math.max(0, seconds ** 2 - (4 * lengthM) / acceleration))) / 2;
  if (ramp <= 0) return 0;
  const cruise = 1 / (seconds - ramp);
  if (elapsed < ramp) return (cruise * elapsed ** 2) / (2 * ramp);
  if (elapsed > seconds - ramp) return 1 - (cruise * (seconds - elapsed) ** 2) / (2 * ramp);
  return cruise * (elapsed - ramp / 2);
}

/** The cruising speed at which a leg takes `seconds` from rest to rest; Infinity when none is fast enough. */
export function speedToTake(lengthM: number, seconds: number, acceleration: number): number {
  const room = (acceleration * seconds) ** 2 - 4 * acceleration * lengthM;
  return seconds > 0 && room >= 0 ? (acceleration * seconds - Math.sqrt(room)) / 2 : Infinity;
}

/** The most by which speeding up and braking put a drone ahead of or behind an even pace. */
export function mostUnevenSeconds({ speed, climbRate, descentRate, acceleration }: Dynamics): number {
  return Math.hypot(speed, Math.max(climbRate, descentRate)) / acceleration / 2;
}

/** The shorter turn between two headings, in degrees: positive is clockwise. */
export function turnDegrees(fromHeading: number, toHeading: number): number {
  return modulo(toHeading - fromHeading + 180, 360) - 180;
}

export function turnSeconds(fromHeading: number, toHeading: number, { yawRate, reserve }: Dynamics): number {
  return yawRate ? (Math.abs(turnDegrees(fromHeading, toHeading)) / yawRate) * (1 + reserve) : 0;
}
