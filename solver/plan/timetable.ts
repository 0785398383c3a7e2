import { modulo } from '../geometry/vector.ts';
import { shareBatteries } from './batteries.ts';
import type { Launch } from './launch.ts';
import type { Plan } from './plan.ts';
import { photosByViewpoint, sortiesOf, type Sortie } from './track.ts';

export interface Timetable {
  /** In order of take-off. The fleet starts on the ground, and each flight that begins in the shift is finished. */
  launches: Launch[];
  batteries: number;
  /** The time on the plan's own clock at which the shift starts. */
  startsAt: number;
  /** When each viewpoint is first shot, in seconds from the start of the shift; Infinity if it is not. */
  firstShot: number[];
}

/** For plans that do not state a shift. */
export const USUAL_SHIFT = { length: 8 * 3600, chargeTime: 3600 };

/** A take-off this soon before the shift starts is one at its start, but for rounding. */
const ROUNDING_SECONDS = 1e-6;

interface Flight {
  drone: number;
  sortie: number;
  points: Sortie;
  /** A take-off time on the plan's clock. */
  phase: number;
  period: number;
}

function firstTakeOff({ phase, period }: Flight, startsAt: number): number {
  return Math.max(0, modulo(phase - startsAt + ROUNDING_SECONDS, period) - ROUNDING_SECONDS);
}

/** The take-off from which the whole fleet is in the air soonest. */
function bestStart(flights: readonly Flight[]): number {
  const drones = [...new Set(flights.map((flight) => flight.drone))];
  const untilAllFly = (startsAt: number): number => {
    const firstOf = (drone: number): number =>
      Math.min(
        ...flights.filter((flight) => flight.drone === drone).map((flight) => firstTakeOff(flight, startsAt)),
      );
    return Math.max(...drones.map(firstOf));
  };
  return flights
    .map((flight) => flight.phase)
    .reduce((best, phase) => (untilAllFly(phase) < untilAllFly(best) ? phase : best));
}

/** What a timetable covers: the one job of a survey, a shift, or a calendar's whole cycle of days. */
export interface Span {
  kind: 'survey' | 'shift' | 'calendar';
  /** Flights that begin before this are in it. */
  seconds: number;
}

export function spanOf({ once, shift = USUAL_SHIFT, drones, viewpoints }: Plan): Span {
  const cycle = Math.max(...drones.map(({ period }) => period));
  if (once) return { kind: 'survey', seconds: cycle };
  // Where nothing falls due within a shift, a shift would show one flight, or none.
  const isCalendar = cycle > shift.length && viewpoints.every(({ latency }) => latency >= shift.length);
  return isCalendar ? { kind: 'calendar', seconds: cycle } : { kind: 'shift', seconds: shift.length };
}

/** Who takes off when, on which battery. A plan with no battery limit has no launches: its drones are already aloft. */
export function timetable(plan: Plan): Timetable {
  const { chargeTime } = plan.shift ?? USUAL_SHIFT;
  const endsAt = spanOf(plan).seconds - ROUNDING_SECONDS;
  const { endurance, turnaround } = plan.limits;
  const flights = plan.drones.flatMap((drone, index) =>
    sortiesOf(drone).map((points, sortie): Flight => {
      const { period, offset } = drone;
      return { drone: index, sortie, points, phase: modulo(points[0].t - offset, period), period };
    }),
  );
  if (flights.length === 0) {
    const firstShot = photosByViewpoint(plan).map((photos) =>
      Math.min(...photos.map((photo) => photo.phase)),
    );
    return { launches: [], batteries: plan.drones.length, startsAt: 0, firstShot };
  }

  const startsAt = plan.once ? 0 : bestStart(flights);
  const launches: Launch[] = [];
  const firstShot = plan.viewpoints.map(() => Infinity);
  for (const flight of flights) {
    const { drone, sortie, points, period } = flight;
    const [{ t: leaves, position: pad }] = points;
    for (
      let takeOff = firstTakeOff(flight, startsAt);
      takeOff < endsAt;
      takeOff += plan.once ? Infinity : period
    ) {
      launches.push({
        drone,
        sortie,
        takeOff,
        landing: takeOff + points[points.length - 1].t - leaves,
        pad,
        battery: 0,
        keepsBattery: false,
      });
      for (const { t, photo } of points) {
        if (photo !== undefined) firstShot[photo] = Math.min(firstShot[photo], takeOff + t - leaves);
      }
    }
  }
  launches.sort((a, b) => a.takeOff - b.takeOff || a.drone - b.drone);
  return {
    launches,
    batteries: shareBatteries(launches, { endurance: endurance ?? Infinity, turnaround, chargeTime }),
    startsAt,
    firstShot,
  };
}
