// Speeds and waits that keep an aircraft on the plan's clock. Each is set from the time that the aircraft will
// really have reached, so that what rounding loses at one stop is made up at the next.
import { leastLegSeconds, turnDegrees } from '../../aircraft/flight-time.ts';
import { clamp, distance, horizontalDistance, type Vec3 } from '../../geometry/vector.ts';
import type { Limits } from '../../plan/plan.ts';
import { rounded } from '../wording.ts';
import { SAME_PLACE_M, type Stop } from './flights.ts';

/** Slower than this, autopilots ignore the speed or their apps refuse it. A wait takes up the rest. */
const SLOWEST_M_PER_S = 1;
/** A speed is kept, to save a mission item, while it arrives no earlier than this. */
const MOST_EARLY_SECONDS = 3;

/** How an autopilot takes speeds and waits. */
export interface Handling {
  /** Whether a speed is over the ground, and set by an item of its own, or along the leg. */
  speedIs: 'level' | 'along';
  mostSpeed: number;
  /** Waits on arrival, and waits after a photo, are whole multiples of these. */
  holdStep: number;
  delayStep: number;
  /** The least wait that makes the aircraft stop at a corner, settle before a photo, and stay for it. */
  least: { corner: number; settle: number; exposure: number };
  /** Whether a wait runs while the aircraft is still turning. */
  turnsWhileWaiting: boolean;
}

export interface PacedStop extends Stop {
  /** Of the leg that arrives here, in metres a second. */
  speed: number;
  /** Seconds to wait on arrival, and then after the photo. */
  hold: number;
  delay: number;
}

/** Where the aircraft is as it leaves a stop, and how far it has strayed from the plan's clock so far. */
export interface Pace {
  position: Vec3;
  heading: number;
  speed: number | undefined;
  clock: number;
  mostLate: number;
  mostEarly: number;
}

function legTime(from: Vec3, to: Vec3, speed: number, limits: Limits, { speedIs }: Handling): number {
  if (speedIs === 'level') return leastLegSeconds(from, to, { ...limits, speed });
  return leastLegSeconds([0, 0, 0], [distance(from, to), 0, 0], { ...limits, speed });
}

/** The speed at which a leg takes `seconds` from rest to rest, or the nearest that is allowed. */
function exactSpeed(from: Vec3, to: Vec3, seconds: number, limits: Limits, handling: Handling): number {
  const { acceleration, speed, climbRate, descentRate } = limits;
  const lengthM = distance(from, to);
  const levelM = horizontalDistance(from, to);
  const rise = to[2] - from[2];
  const fastestAlong = lengthM / Math.max(levelM / speed, rise / climbRate, -rise / descentRate);
  const room = (acceleration * seconds) ** 2 - 4 * acceleration * lengthM;
  const along = seconds > 0 && room >= 0 ? (acceleration * seconds - Math.sqrt(room)) / 2 : Infinity;

  const level = handling.speedIs === 'level';
  const most = Math.min(handling.mostSpeed, level ? speed : fastestAlong);
  const wanted = level && along < Infinity ? (along * levelM) / lengthM : along;
  const upwards = Math.ceil(100 * Math.max(wanted, SLOWEST_M_PER_S) - 1e-6);
  return clamp(upwards, 1, Math.floor(100 * most + 1e-6)) / 100;
}

function chooseSpeed(pace: Pace, to: Vec3, seconds: number, limits: Limits, handling: Handling): number {
  const top = Math.min(limits.speed, handling.mostSpeed);
  if (distance(pace.position, to) <= SAME_PLACE_M) return pace.speed ?? top;
  const exact = exactSpeed(pace.position, to, seconds, limits, handling);
  if (handling.speedIs === 'along') return exact;

  const timeAt = (speed: number): number => legTime(pace.position, to, speed, limits, handling);
  const best = timeAt(exact);
  const allowance = Math.min(MOST_EARLY_SECONDS, limits.timingMargin / 4);
  const serves = (speed: number): boolean =>
    timeAt(speed) <= Math.max(best, seconds) + 1e-6 && timeAt(speed) >= best - allowance;
  const usual = [pace.speed ?? top, top, rounded(top / (1 + limits.reserve), 2)];
  return usual.find(serves) ?? exact;
}

function inSteps(seconds: number, step: number, least: number): number {
  const steps = Math.max(Math.round(seconds / step), Math.ceil(least / step - 1e-6));
  return rounded(steps * step, 3);
}

/** Flies `stops` from `pace`, which it moves on to the last of them. */
export function paceStops(
  stops: readonly Stop[],
  pace: Pace,
  limits: Limits,
  handling: Handling,
): PacedStop[] {
  const { least, holdStep, delayStep } = handling;
  return stops.map((stop, index) => {
    const { position, photo } = stop;
    const next = stops.at(index + 1);
    const staysOn = next !== undefined && distance(position, next.position) <= SAME_PLACE_M;
    const leastHold = photo ? least.settle : staysOn ? 0 : least.corner;
    const holdUntil = photo?.time ?? stop.departure;
    const due = Math.min(stop.arrival, holdUntil - leastHold);
    const speed = chooseSpeed(pace, position, due - pace.clock, limits, handling);

    const reached = pace.clock + legTime(pace.position, position, speed, limits, handling);
    const turned =
      pace.clock + Math.abs(turnDegrees(pace.heading, stop.heading)) / (limits.yawRate ?? Infinity);
    const holdFrom = handling.turnsWhileWaiting ? reached : Math.max(reached, turned);
    const hold = inSteps(holdUntil - holdFrom, holdStep, Math.max(leastHold, turned - holdFrom));
    const delay = photo ? inSteps(stop.departure - holdFrom - hold, delayStep, least.exposure) : 0;

    const clock = holdFrom + hold + delay;
    pace.mostLate = Math.max(pace.mostLate, holdFrom + hold - holdUntil, clock - stop.departure);
    if (distance(pace.position, position) > SAME_PLACE_M) {
      pace.mostEarly = Math.max(pace.mostEarly, stop.arrival - reached);
    }
    Object.assign(pace, { position, heading: stop.heading, speed, clock });
    return { ...stop, speed, hold, delay };
  });
}

/** On the pad, facing the first heading; or in the hover at which a part of a sortie begins. */
export function startingPace(first: Stop, pad: Vec3, aloft = false): Pace {
  const [position, clock] = aloft ? [first.position, first.arrival] : [pad, 0];
  return { position, heading: first.heading, speed: undefined, clock, mostLate: 0, mostEarly: 0 };
}

/** How late a file may leave its aircraft. The other half of the margin is for the weather and the crew. */
export function allowedLateness({ timingMargin }: Limits): number {
  return Math.max(1.5, timingMargin / 2);
}
