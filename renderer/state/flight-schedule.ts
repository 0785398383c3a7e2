// When the drones of a plan are in the air, in seconds from the start of the shift.
import { modulo } from '../../solver/geometry/vector.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { sortiesOf } from '../../solver/plan/track.ts';

/** Playback jumps over a longer time than this with every drone on its pad. */
const LONGEST_IDLE_SECONDS = 600;
/** It lands this long before the next take-off, so that the take-off is seen. */
const LEAD_IN_SECONDS = 10;
const ROUNDING_SECONDS = 1e-6;

export interface ScheduledPlan {
  plan: Plan;
  /** The time on the plan's own clock at which the shift starts. */
  timetable: { startsAt: number };
}

export interface Flight {
  /** The first take-off. In a plan that repeats, there is another every period, before and after. */
  takeOff: number;
  seconds: number;
}

const flightsOfPlans = new WeakMap<ScheduledPlan, Flight[][]>();

/** Each drone's flights, in the order of its sorties. A drone that never lands has none. */
export function flightsOf(planned: ScheduledPlan): Flight[][] {
  const flights =
    flightsOfPlans.get(planned) ??
    planned.plan.drones.map((drone) =>
      sortiesOf(drone).map((points): Flight => {
        const sinceStart = points[0].t - drone.offset - planned.timetable.startsAt;
        return {
          takeOff: Math.max(0, modulo(sinceStart + ROUNDING_SECONDS, drone.period) - ROUNDING_SECONDS),
          seconds: points[points.length - 1].t - points[0].t,
        };
      }),
    );
  flightsOfPlans.set(planned, flights);
  return flights;
}

const lastLanding = (flights: Flight[]): number =>
  Math.max(0, ...flights.map(({ takeOff, seconds }) => takeOff + seconds));

/** When the last drone of a survey has landed. Any other plan has no end. */
export function endOf(planned: ScheduledPlan): number {
  return planned.plan.once ? lastLanding(flightsOf(planned).flat()) : Infinity;
}

/** The time at which to read a drone's track. In a survey, a drone that has finished stays on its pad. */
export function clockOf(planned: ScheduledPlan, drone: number, shiftSeconds: number): number {
  const finishesAt = planned.plan.once ? lastLanding(flightsOf(planned)[drone]) : Infinity;
  return planned.timetable.startsAt + Math.min(shiftSeconds, finishesAt);
}

/** For each of a drone's sorties, the time until it is next in the air: 0 while it is, Infinity if it is over. */
function waitsOf(planned: ScheduledPlan, drone: number, now: number): number[] {
  const { once, drones } = planned.plan;
  const { period } = drones[drone];
  return flightsOf(planned)[drone].map(({ takeOff, seconds }) => {
    if (once) return now > takeOff + seconds ? Infinity : Math.max(0, takeOff - now);
    const since = modulo(now - takeOff, period);
    return since <= seconds ? 0 : period - since;
  });
}

/** The sortie that a drone is flying or flies next; its last once a survey is over. Undefined if it never lands. */
export function sortieAt(planned: ScheduledPlan, drone: number, shiftSeconds: number): number | undefined {
  const waits = waitsOf(planned, drone, shiftSeconds);
  return waits.length > 0 ? waits.lastIndexOf(Math.min(...waits)) : undefined;
}

/** The first instant from `shiftSeconds` on with a drone in the air; Infinity if there is none. */
export function nextFlying(planned: ScheduledPlan, shiftSeconds: number): number {
  const waits = planned.plan.drones.map((_, drone) => waitsOf(planned, drone, shiftSeconds));
  return shiftSeconds + Math.min(...waits.flatMap((ofDrone) => (ofDrone.length > 0 ? ofDrone : 0)));
}

/** The latest take-off before `shiftSeconds`; 0 if there is none. */
export function lastTakeOff(planned: ScheduledPlan, shiftSeconds: number): number {
  const { once, drones } = planned.plan;
  const takeOffs = flightsOf(planned).flatMap((flights, drone) =>
    flights.map(({ takeOff }) =>
      once ? takeOff : shiftSeconds - modulo(shiftSeconds - takeOff, drones[drone].period),
    ),
  );
  return Math.max(0, ...takeOffs.filter((takeOff) => takeOff < shiftSeconds));
}

/** Where playback goes on from `shiftSeconds`: there, or past the idle hours of a calendar. */
export function skippingIdleTime(planned: ScheduledPlan, shiftSeconds: number): number {
  const next = nextFlying(planned, shiftSeconds);
  const isIdle = Number.isFinite(next) && next - shiftSeconds > LONGEST_IDLE_SECONDS;
  return isIdle ? next - LEAD_IN_SECONDS : shiftSeconds;
}
