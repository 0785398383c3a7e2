// Speeds and waits that keep an aircraft on the plan's clock. Each is set from the time that the aircraft will
// really have reached, so that what rounding loses at one stop is made up at the next.
import { leastLegSeconds, speedToTake, turnDegrees } from '../../aircraft/flight-time.ts';
import { clamp, distance, horizontalDistance, type Vec3 } from '../../geometry/vector.ts';
import type { Limits } from '../../plan/plan.ts';
import { rounded } from '../wording.ts';
import { SAME_PLACE_M, type Stop } from './sorties.ts';

/** Slower than this, autopilots ignore the speed or their apps refuse it. A wait takes up the rest. */
const SLOWEST_M_PER_S = 1;
/** A speed is kept, to save a mission item, while it arrives no earlier than this. */
const MOST_EARLY_SECONDS = 3;

/** How an autopilot takes speeds and waits. */
export interface AutopilotRules {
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
export interface AircraftState {
  position: Vec3;
  heading: number;
  speed: number | undefined;
  clock: number;
  mostLate: number;
  mostEarly: number;
}

function legTime(from: Vec3, to: Vec3, speed: number, limits: Limits, { speedIs }: AutopilotRules): number {
  if (speedIs === 'level') return leastLegSeconds(from, to, { ...limits, speed });
  return leastLegSeconds([0, 0, 0], [distance(from, to), 0, 0], { ...limits, speed });
}

/** The speed at which a leg takes `seconds` from rest to rest, or the nearest that is allowed. */
function exactSpeed(from: Vec3, to: Vec3, seconds: number, limits: Limits, rules: AutopilotRules): number {
  const { acceleration, speed, climbRate, descentRate } = limits;
  const lengthM = distance(from, to);
  const levelM = horizontalDistance(from, to);
  const rise = to[2] - from[2];
  const fastestAlong = lengthM / Math.max(levelM / speed, rise / climbRate, -rise / descentRate);
  const along = speedToTake(lengthM, seconds, acceleration);

  const level = rules.speedIs === 'level';
  const most = Math.min(rules.mostSpeed, level ? speed : fastestAlong);
  const wanted = level && along < Infinity ? (along * levelM) / lengthM : along;
  const upwards = Math.ceil(100 * Math.max(wanted, SLOWEST_M_PER_S) - 1e-6);
  return clamp(upwards, 1, Math.floor(100 * most + 1e-6)) / 100;
}

function chooseSpeed(
  state: AircraftState,
  to: Vec3,
  seconds: number,
  limits: Limits,
  rules: AutopilotRules,
): number {
  const top = Math.min(limits.speed, rules.mostSpeed);
  if (distance(state.position, to) <= SAME_PLACE_M) return state.speed ?? top;
  const exact = exactSpeed(state.position, to, seconds, limits, rules);
  if (rules.speedIs === 'along') return exact;

  const timeAt = (speed: number): number => legTime(state.position, to, speed, limits, rules);
  const best = timeAt(exact);
  const allowance = Math.min(MOST_EARLY_SECONDS, limits.timingMargin / 4);
  const serves = (speed: number): boolean =>
    timeAt(speed) <= Math.max(best, seconds) + 1e-6 && timeAt(speed) >= best - allowance;
  const usual = [state.speed ?? top, top, rounded(top / (1 + limits.reserve), 2)];
  return usual.find(serves) ?? exact;
}

function inSteps(seconds: number, step: number, least: number): number {
  const steps = Math.max(Math.round(seconds / step), Math.ceil(least / step - 1e-6));
  return rounded(steps * step, 3);
}

/** Flies `stops` from `state`, which it moves on to the last of them. */
export function paceStops(
  stops: readonly Stop[],
  state: AircraftState,
  limits: Limits,
  rules: AutopilotRules,
): PacedStop[] {
  const { least, holdStep, delayStep } = rules;
  return stops.map((stop, index) => {
    const { position, photo } = stop;
    const next = stops.at(index + 1);
    const staysOn = next !== undefined && distance(position, next.position) <= SAME_PLACE_M;
    const leastHold = photo ? least.settle : staysOn ? 0 : least.corner;
    const holdUntil = photo?.time ?? stop.departure;
    const due = Math.min(stop.arrival, holdUntil - leastHold);
    const speed = chooseSpeed(state, position, due - state.clock, limits, rules);

    const reached = state.clock + legTime(state.position, position, speed, limits, rules);
    const turned =
      state.clock + Math.abs(turnDegrees(state.heading, stop.heading)) / (limits.yawRate ?? Infinity);
    const holdFrom = rules.turnsWhileWaiting ? reached : Math.max(reached, turned);
    const hold = inSteps(holdUntil - holdFrom, holdStep, Math.max(leastHold, turned - holdFrom));
    const delay = photo ? inSteps(stop.departure - holdFrom - hold, delayStep, least.exposure) : 0;

    const clock = holdFrom + hold + delay;
    state.mostLate = Math.max(state.mostLate, holdFrom + hold - holdUntil, clock - stop.departure);
    if (distance(state.position, position) > SAME_PLACE_M) {
      state.mostEarly = Math.max(state.mostEarly, stop.arrival - reached);
    }
    Object.assign(state, { position, heading: stop.heading, speed, clock });
    return { ...stop, speed, hold, delay };
  });
}

/** On the pad, facing the first heading; or in the hover at which a part of a sortie begins. */
export function startingState(first: Stop, pad: Vec3, aloft = false): AircraftState {
  const [position, clock] = aloft ? [first.position, first.arrival] : [pad, 0];
  return { position, heading: first.heading, speed: undefined, clock, mostLate: 0, mostEarly: 0 };
}

/** How late a file may leave its aircraft. The other half of the margin is for the weather and the crew. */
export function allowedLateness({ timingMargin }: Limits): number {
  return Math.max(1.5, timingMargin / 2);
}
