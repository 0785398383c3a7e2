// Speeds and waits for an aircraft that is on time. It flies every leg at full speed, and keeps its reserve in hand.
// Each wait is set from the time that it will really have reached, so that rounding does not add up.
import { dynamicsOfLimits, stillAirSeconds, topSpeedAlong, turnSeconds } from '../../aircraft/flight-time.ts';
import { distance, type Vec3 } from '../../geometry/vector.ts';
import type { Limits } from '../../plan/plan.ts';
import { rounded } from '../wording.ts';
import { SAME_PLACE_M, type Stop } from './sorties.ts';

/** Stops over the pad, and waits in whole seconds, cost up to this much until the next photos make it up. */
const LEAST_ALLOWED_LATENESS_SECONDS = 7.5;

/** How an autopilot takes speeds and waits. */
export interface AutopilotRules {
  /** Whether a speed is over the ground, and set by an item of its own, or along the leg. */
  speedIs: 'level' | 'along';
  mostSpeed: number;
  /** Waits before a photo, and all other waits, are whole multiples of these. */
  holdStep: number;
  delayStep: number;
  /** The least wait that makes the aircraft stop at a corner, settle before a photo, and stay for it. */
  least: { corner: number; settle: number; exposure: number };
}

export interface PacedStop extends Stop {
  /** Of the leg that arrives here, in metres a second. */
  speed: number;
  /** Seconds to wait on arrival, and then after the photo. */
  hold: number;
  delay: number;
}

/** Where the aircraft is as it leaves a stop, and the furthest that it has been behind its times so far. */
export interface AircraftState {
  position: Vec3;
  heading: number;
  clock: number;
  isOnPad: boolean;
  /** The stop that it left last. */
  left?: Stop;
  mostLate: number;
}

/** The speed to write for a leg, and how long the leg then takes. */
function fly(
  state: AircraftState,
  to: Vec3,
  limits: Limits,
  rules: AutopilotRules,
): { speed: number; seconds: number } {
  const dynamics = dynamicsOfLimits(limits);
  const top = rules.speedIs === 'level' ? limits.speed : topSpeedAlong(state.position, to, dynamics);
  const speed = Math.floor(100 * Math.min(top, rules.mostSpeed) + 1e-6) / 100;
  const capped = { ...dynamics, speed: Math.min(limits.speed, rules.mostSpeed) };
  return {
    speed,
    seconds: stillAirSeconds(state.position, to, capped, state.isOnPad ? 'take-off' : 'flight'),
  };
}

function inSteps(seconds: number, step: number, least: number): number {
  const steps = Math.max(Math.round(seconds / step), Math.ceil(least / step - 1e-6));
  return rounded(steps * step, 3);
}

/** When the aircraft faces the way of a photo. Past a corner that it does not stop at, the plan has allowed for the turn. */
function aimedAt(stop: Stop, { clock, heading, left }: AircraftState, limits: Limits): number {
  const seconds = turnSeconds(heading, stop.heading, dynamicsOfLimits(limits));
  const planned = limits.moving && left && stop.photo ? stop.photo.time - left.departure : Infinity;
  return clock + Math.min(seconds, planned);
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
    const { position, photo, departure } = stop;
    const next = stops.at(index + 1);
    const staysOn = next !== undefined && distance(position, next.position) <= SAME_PLACE_M;
    const leastAtCorner = staysOn || state.isOnPad ? 0 : least.corner;
    const holdUntil = photo?.time ?? departure;
    const { speed, seconds } = fly(state, position, limits, rules);

    // A leg that begins or ends on the move was timed with those beside it.
    const { left } = state;
    const isRolling = left && (left.passing || stop.passing) && stop.arrival > left.departure;
    const reached = state.clock + (isRolling ? stop.arrival - left.departure : seconds);
    if (stop.passing) {
      const heading = photo ? stop.heading : state.heading;
      Object.assign(state, { position, heading, clock: reached, isOnPad: false, left: stop });
      return { ...stop, speed, hold: 0, delay: 0 };
    }
    const turned = photo ? aimedAt(stop, state, limits) : 0;
    const hold = photo
      ? inSteps(holdUntil - reached, holdStep, Math.max(least.settle, turned - reached))
      : inSteps(holdUntil - reached, delayStep, leastAtCorner);
    const delay = photo ? inSteps(departure - reached - hold, delayStep, least.exposure) : 0;

    const clock = reached + hold + delay;
    state.mostLate = Math.max(state.mostLate, reached + hold - holdUntil, clock - departure);
    Object.assign(state, { position, heading: stop.heading, clock, isOnPad: false, left: stop });
    return { ...stop, speed, hold, delay };
  });
}

/** On the pad, facing the first heading; or in the hover at which a part of a sortie begins. */
export function startingState(first: Stop, pad: Vec3, aloft = false): AircraftState {
  const [position, clock] = aloft ? [first.position, first.arrival] : [pad, 0];
  return { position, heading: first.heading, clock, isOnPad: !aloft, mostLate: 0 };
}

/** How late a file may leave its aircraft. The other half of the margin is for the weather and the crew. */
export function allowedLateness({ timingMargin, jerk }: Limits): number {
  // No file can keep the times of the first release, and its plans say so.
  return jerk === undefined ? Infinity : Math.max(LEAST_ALLOWED_LATENESS_SECONDS, timingMargin / 2);
}
