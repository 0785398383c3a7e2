// How long an aircraft takes, from rest to rest. Routing, tracks, playback and exports all ask here; only the
// verifier has a copy of its own. The constants are fitted to ArduCopter's simulated flights: see docs/flight-times.md.
import { clamp, distance, horizontalDistance, modulo, type Vec3 } from '../geometry/vector.ts';

/** What bounds a photo that is taken on the move. Metres, seconds, degrees and pixels. */
export interface MovingCapture {
  /** How far a corner may be cut. */
  corridor: number;
  focalPixels: number;
  /** The shortest exposure that the light allows, and the most blur in it. */
  exposure: number;
  blur: number;
  /** The time that a rolling shutter takes to read the sensor, and the most skew in it. */
  readoutTime: number;
  skew: number;
  photoInterval: number;
  gimbalRate: number;
  /** The autopilot takes one heading for each leg, so a photo with another needs a waypoint. */
  turnsAtWaypoints: boolean;
}

/** Metres, seconds and degrees. */
export interface Dynamics {
  speed: number;
  climbRate: number;
  descentRate: number;
  acceleration: number;
  /** How fast the acceleration may change. */
  jerk: number;
  /** The rate of descent over the last metres. */
  landingSpeed: number;
  yawRate?: number;
  /** 0.1 lets every sortie take 10% longer than it should in still air. */
  reserve: number;
  /** Set where photos are taken on the move. */
  moving?: MovingCapture;
}

/** ArduCopter's own defaults: the slowest that have been measured. */
export const STOCK_JERK = 1;
export const STOCK_LANDING_SPEED = 0.5;

/** The delays that no setting describes, in seconds. */
export const DELAYS = {
  /** The jerk itself is eased in and out, which lengthens each change of speed by this. */
  jerkEasing: 0.3,
  /** From the end of the commanded move until the waypoint counts as reached. */
  settling: 0.26,
  /** From the start of the mission until the aircraft leaves the ground, and its settling at the top. */
  spoolUp: 1.15,
  /** From the slowest descent until the autopilot declares that it has landed. */
  touchdown: 3.5,
  /** What a turn takes beyond its angle over the yaw rate, to come within 5° of the heading. */
  yawSettling: 3,
} as const;

/** A landing slows down at this height above the pad. */
export const SLOW_LANDING_HEIGHT_M = 10;

/** Smaller turns leave less to settle, in proportion. */
const FULLY_SETTLING_TURN_DEGREES = 10;

const NEWTON_STEPS = 5;

/** A leg is flown between two points in the air, up from a pad, or down to one. */
export type LegKind = 'flight' | 'take-off' | 'landing';

/** The dynamics of a plan. One from the first release states no jerk, and its aircraft is taken to be stock. */
export function dynamicsOfLimits(
  limits: Omit<Dynamics, 'jerk' | 'landingSpeed'> & Partial<Dynamics>,
): Dynamics {
  const { speed, climbRate, descentRate, acceleration, yawRate, reserve, moving } = limits;
  const { jerk = STOCK_JERK, landingSpeed = STOCK_LANDING_SPEED } = limits;
  return { speed, climbRate, descentRate, acceleration, jerk, landingSpeed, yawRate, reserve, moving };
}

/** The share of a planned time that is reserve: an aircraft that is on time runs this far ahead of its track. */
export function earlyShare({ reserve }: Pick<Dynamics, 'reserve'>): number {
  return reserve / (1 + reserve);
}

/** The time to reach a speed from rest, or to stop from it, along an S-curve. */
function rampSeconds(speed: number, acceleration: number, jerk: number): number {
  const reachesFullAcceleration = speed * jerk >= acceleration ** 2;
  const seconds = reachesFullAcceleration
    ? speed / acceleration + acceleration / jerk
    : 2 * Math.sqrt(speed / jerk);
  return seconds + DELAYS.jerkEasing;
}

/** The speed from which an aircraft that has just reached it must brake at once, to stop at the end of a leg. */
function peakSpeed(lengthM: number, acceleration: number, jerk: number): number {
  const lag = acceleration / jerk + DELAYS.jerkEasing;
  const atFullAcceleration = (acceleration * (Math.sqrt(lag ** 2 + (4 * lengthM) / acceleration) - lag)) / 2;
  if (atFullAcceleration * jerk >= acceleration ** 2) return atFullAcceleration;

  // The length is a cubic in the square root of the speed. Both first guesses are too high, and the steps fall.
  const cubic = 2 / Math.sqrt(jerk);
  let root = Math.min(Math.cbrt(lengthM / cubic), Math.sqrt(lengthM / DELAYS.jerkEasing));
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const excessM = (cubic * root + DELAYS.jerkEasing) * root * root - lengthM;
    root -= excessM / ((3 * cubic * root + 2 * DELAYS.jerkEasing) * root);
  }
  return root * root;
}

function moveSeconds(lengthM: number, topSpeed: number, acceleration: number, jerk: number): number {
  const ramp = rampSeconds(topSpeed, acceleration, jerk);
  if (topSpeed * ramp <= lengthM) return lengthM / topSpeed + ramp;
  return 2 * rampSeconds(peakSpeed(lengthM, acceleration, jerk), acceleration, jerk);
}

/** The greatest speed along a leg: whichever of the level speed and the climb or descent rate binds first. */
export function topSpeedAlong(from: Vec3, to: Vec3, { speed, climbRate, descentRate }: Dynamics): number {
  const rise = to[2] - from[2];
  const seconds = Math.max(horizontalDistance(from, to) / speed, rise / climbRate, -rise / descentRate);
  return seconds > 0 ? distance(from, to) / seconds : speed;
}

/** A straight move in the air, from rest to rest. */
export interface Move {
  lengthM: number;
  seconds: number;
  /** The time to speed up, and again to brake. */
  ramp: number;
}

export function moveOf(from: Vec3, to: Vec3, dynamics: Dynamics): Move {
  const [lengthM, topSpeed] = [distance(from, to), topSpeedAlong(from, to, dynamics)];
  const seconds = lengthM === 0 ? 0 : moveSeconds(lengthM, topSpeed, dynamics.acceleration, dynamics.jerk);
  return { lengthM, seconds, ramp: Math.min(seconds / 2, seconds - lengthM / topSpeed) };
}

/** A take-off ignores the jerk that is set for waypoints. */
function takeOffJerk({ jerk }: Dynamics): number {
  return Math.min(jerk, STOCK_JERK);
}

function landingPhases(heightM: number, { descentRate, landingSpeed }: Dynamics): [number, number] {
  const slowM = Math.min(heightM, SLOW_LANDING_HEIGHT_M);
  return [(heightM - slowM) / descentRate, slowM / Math.min(landingSpeed, descentRate)];
}

/** What a leg should take in still air. */
export function stillAirSeconds(from: Vec3, to: Vec3, dynamics: Dynamics, kind: LegKind = 'flight'): number {
  const lengthM = distance(from, to);
  if (lengthM === 0) return 0;
  const { acceleration, jerk } = dynamics;
  if (kind === 'landing') {
    const [fast, slow] = landingPhases(lengthM, dynamics);
    return fast + slow + DELAYS.touchdown;
  }
  const topSpeed = topSpeedAlong(from, to, dynamics);
  return kind === 'take-off'
    ? moveSeconds(lengthM, topSpeed, acceleration, takeOffJerk(dynamics)) + DELAYS.spoolUp
    : moveSeconds(lengthM, topSpeed, acceleration, jerk) + DELAYS.settling;
}

/** The time that a plan gives a leg: the latest that the reserve allows. */
export function legSeconds(from: Vec3, to: Vec3, dynamics: Dynamics, kind: LegKind = 'flight'): number {
  return stillAirSeconds(from, to, dynamics, kind) * (1 + dynamics.reserve);
}

/** The kind of the leg between two points of a track. */
export function legKind(startsOnPad: boolean | undefined, endsOnPad: boolean | undefined): LegKind {
  if (startsOnPad) return 'take-off';
  return endsOnPad ? 'landing' : 'flight';
}

/** The share of a move's length that is flown after `elapsed` of its `seconds`, with a smooth ramp at each end. */
export function shareOfMove(elapsed: number, seconds: number, ramp: number): number {
  const cruise = 1 / (seconds - ramp);
  const onRamp = (time: number): number => cruise * ramp * ((time / ramp) ** 3 - (time / ramp) ** 4 / 2);
  const time = clamp(elapsed, 0, seconds);
  if (time < ramp) return onRamp(time);
  return time > seconds - ramp ? 1 - onRamp(seconds - time) : cruise * (time - ramp / 2);
}

/** The share of a leg's length that is flown once `timeShare` of its time has passed. */
export function shareFlown(
  from: Vec3,
  to: Vec3,
  timeShare: number,
  dynamics: Dynamics,
  kind: LegKind,
): number {
  const lengthM = distance(from, to);
  if (lengthM === 0) return 0;
  const seconds = stillAirSeconds(from, to, dynamics, kind);
  const elapsed = timeShare * seconds;
  if (kind === 'landing') {
    const [fast, slow] = landingPhases(lengthM, dynamics);
    const fastM = fast * dynamics.descentRate;
    if (elapsed < fast) return (elapsed * dynamics.descentRate) / lengthM;
    return Math.min(1, (fastM + ((lengthM - fastM) * (elapsed - fast)) / slow) / lengthM);
  }
  const moving = seconds - (kind === 'take-off' ? DELAYS.spoolUp : DELAYS.settling);
  const ramp = Math.min(moving / 2, moving - lengthM / topSpeedAlong(from, to, dynamics));
  return shareOfMove(elapsed - (kind === 'take-off' ? DELAYS.spoolUp : 0), moving, ramp);
}

/** The most by which speeding up and braking put a drone ahead of or behind an even pace, on a leg in the air. */
export function mostUnevenSeconds(dynamics: Dynamics): number {
  const { speed, climbRate, descentRate, acceleration, jerk, reserve } = dynamics;
  const topSpeed = Math.hypot(speed, Math.max(climbRate, descentRate));
  return (rampSeconds(topSpeed, acceleration, jerk) / 2 + DELAYS.settling) * (1 + reserve);
}

/** The shorter turn between two headings, in degrees: positive is clockwise. */
export function turnDegrees(fromHeading: number, toHeading: number): number {
  return modulo(toHeading - fromHeading + 180, 360) - 180;
}

/** From the start of a turn until the heading is good enough for a photo, in still air. */
export function turnSeconds(fromHeading: number, toHeading: number, { yawRate }: Dynamics): number {
  if (!yawRate) return 0;
  const degrees = Math.abs(turnDegrees(fromHeading, toHeading));
  return degrees / yawRate + DELAYS.yawSettling * Math.min(1, degrees / FULLY_SETTLING_TURN_DEGREES);
}
