// A flight as DJI's aircraft take it, through DJI's apps or Litchi: waypoints with actions, and no loop.
import { Line3, Vector3 } from 'three';
import { mostPhotoSpeed } from '../../aircraft/passing.ts';
import { InfeasibleError } from '../../errors.ts';
import { distance, lerp, type Vec3 } from '../../geometry/vector.ts';
import { toLatLon, type LatLon } from '../../georef/tangent-plane.ts';
import { sortieName } from '../mission/fit.ts';
import { paceStops, startingState, type AutopilotRules, type PacedStop } from '../mission/pacing.ts';
import { SAME_PLACE_M, unrolled, type SortiePath, type Stop } from '../mission/sorties.ts';
import type { PlacedPlan } from '../mission/target.ts';
import { rounded } from '../wording.ts';

export const MOST_DJI_SPEED = 15;
/** The aircraft climbs to its first waypoint, and lands from its last, at its own rate, so both are low. */
const FIRST_HEIGHT_M = 5;
const LEAST_HEIGHT_M = 1.5;
/** More than the least spacing of any target. */
const STEP_M = 1;
/** How far a leg may move when a corner too near its neighbour is left out. */
const MOST_SHORTCUT_M = 0.03;

const MOST_DAMPING_SHARE = 0.45;
const LEAST_SPEED = 0.1;

export type Action =
  | { kind: 'wait'; seconds: number }
  | { kind: 'turn'; heading: number }
  | { kind: 'tilt'; pitch: number }
  | { kind: 'photo'; viewpoint: number };

export interface Waypoint extends LatLon {
  position: Vec3;
  /** Above the pad. */
  height: number;
  /** On arrival, and on leaving. */
  heading: number;
  lastHeading: number;
  pitch: number;
  /** Along the leg that leaves it. */
  speed: number;
  actions: Action[];
  /** Set where the aircraft does not stop: how far before the waypoint it may start to turn. */
  dampingM?: number;
}

export interface WaypointRules {
  leastSpacingM: number;
  /** Waits are whole multiples of this many seconds. */
  waitStep: number;
}

export interface WaypointMission {
  waypoints: Waypoint[];
  lengthM: number;
  seconds: number;
  mostLate: number;
}

/** A stop `heightM` above the pad, on the vertical leg between the pad and `above`. */
function onColumn(pad: Vec3, padTime: number, above: Stop, aboveTime: number, heightM: number): Stop {
  const share = heightM / (above.position[2] - pad[2]);
  const time = padTime + share * (aboveTime - padTime);
  return {
    ...above,
    position: lerp(pad, above.position, share),
    arrival: time,
    departure: time,
    photo: undefined,
    passing: undefined,
  };
}

/** The last is a step below the first, since a mission may not end where it began. */
function withLowEnds({ stops, pad, landing, startsAloft, endsAloft }: SortiePath): Stop[] {
  const [first, last] = [stops[0], stops[stops.length - 1]];
  const firstM = first.position[2] - pad[2];
  const startsLower = !startsAloft && firstM >= FIRST_HEIGHT_M + STEP_M;
  const lastM = Math.min(FIRST_HEIGHT_M, firstM, last.position[2] - pad[2]) - STEP_M;
  return [
    ...(startsLower ? [onColumn(pad, 0, first, first.arrival, FIRST_HEIGHT_M)] : []),
    ...stops,
    ...(!endsAloft && lastM >= LEAST_HEIGHT_M ? [onColumn(pad, landing, last, last.departure, lastM)] : []),
  ];
}

function offLineM(point: Vec3, from: Vec3, to: Vec3): number {
  const place = new Vector3(...point);
  const line = new Line3(new Vector3(...from), new Vector3(...to));
  return line.closestPointToPoint(place, true, new Vector3()).distanceTo(place);
}

/** Leaves out a corner that crowds its neighbour only where the route stays the one that was checked. */
function spaced(flight: SortiePath, stops: readonly Stop[], leastSpacingM: number): Stop[] {
  const crowds = (a: Stop, b: Stop): boolean => {
    const apartM = distance(a.position, b.position);
    return apartM > SAME_PLACE_M && apartM < leastSpacingM;
  };
  const kept = [stops[0]];
  for (let index = 1; index < stops.length; index++) {
    const [previous, stop, next] = [kept[kept.length - 1], stops[index], stops.at(index + 1)];
    const needless =
      next !== undefined &&
      !stop.photo &&
      stop.departure - stop.arrival < 1 &&
      offLineM(stop.position, previous.position, next.position) <= MOST_SHORTCUT_M;
    if (needless && (crowds(previous, stop) || crowds(stop, next))) continue;
    if (crowds(previous, stop)) {
      const apart = distance(previous.position, stop.position).toFixed(2);
      const cause = `${sortieName(flight)} has two stops ${apart} m apart, and the aircraft needs ${leastSpacingM} m.`;
      if (previous.photo && stop.photo) {
        const remedy = `Move or delete viewpoint ${stop.photo.viewpoint + 1}, or plan again with a grid spacing of 1 m or more.`;
        throw new InfeasibleError(cause, remedy, 'gridSpacing');
      }
      throw new InfeasibleError(
        cause,
        'Plan again with a slightly greater clearance, which moves the corners.',
        'clearance',
      );
    }
    kept.push(stop);
  }
  return kept;
}

function actionsAt({ hold, delay, photo, pitch, passing }: PacedStop): Action[] {
  // A tilt or a wait would halt a passing aircraft.
  if (passing) return photo ? [{ kind: 'photo', viewpoint: photo.viewpoint }] : [];
  const wait = (seconds: number): Action[] => (seconds > 0 ? [{ kind: 'wait', seconds }] : []);
  if (!photo) return wait(hold);
  return [
    { kind: 'tilt', pitch },
    ...wait(hold),
    { kind: 'photo', viewpoint: photo.viewpoint },
    ...wait(delay),
  ];
}

/** The steady speed that flies a leg in its planned time, with any start from rest or stop, and keeps its photos sharp. */
function rollingSpeed(from: PacedStop, to: PacedStop, { limits, viewpoints }: PlacedPlan): number {
  const [lengthM, seconds] = [distance(from.position, to.position), to.arrival - from.departure];
  const rampSecondsPerSpeed = (from.passing && to.passing ? 0 : 0.5) / limits.acceleration;
  const spare = Math.sqrt(Math.max(0, seconds ** 2 - 4 * rampSecondsPerSpeed * lengthM));
  const sharp = [from, to].map(({ photo, passing }) =>
    photo && passing && limits.moving
      ? mostPhotoSpeed(viewpoints[photo.viewpoint].distance ?? Infinity, limits.moving)
      : Infinity,
  );
  const speed = Math.min((2 * lengthM) / (seconds + spare), to.speed, ...sharp);
  return Math.max(LEAST_SPEED, Math.floor(100 * speed) / 100);
}

/** A turn that starts no sooner than the corridor stays within it. A leg must be longer than the turns at its ends. */
function dampingAt([before, corner, after]: readonly Stop[], { limits }: PlacedPlan): number {
  const shorterM = Math.min(
    distance(before.position, corner.position),
    distance(corner.position, after.position),
  );
  return Math.floor(100 * Math.min(limits.corridor ?? 0, MOST_DAMPING_SHARE * shorterM)) / 100;
}

export function waypointMission(looped: SortiePath, plan: PlacedPlan, rules: WaypointRules): WaypointMission {
  const flight = unrolled(looped);
  const autopilot: AutopilotRules = {
    speedIs: 'along',
    mostSpeed: MOST_DJI_SPEED,
    holdStep: rules.waitStep,
    delayStep: rules.waitStep,
    least: { corner: 0, settle: 0.5, exposure: 0 },
  };
  const stops = spaced(flight, withLowEnds(flight), rules.leastSpacingM);
  const state = startingState(stops[0], flight.pad, flight.startsAloft);
  const paced = paceStops(stops, state, plan.limits, autopilot);

  const waypoints: Waypoint[] = [];
  let lengthM = 0;
  for (const [index, stop] of paced.entries()) {
    const { position, heading, pitch, speed } = stop;
    const previous = waypoints.at(-1);
    if (previous && distance(previous.position, position) <= SAME_PLACE_M) {
      if (Math.abs(heading - previous.lastHeading) > 0.01) previous.actions.push({ kind: 'turn', heading });
      previous.actions.push(...actionsAt(stop));
      previous.lastHeading = heading;
      continue;
    }
    if (previous) {
      const left = paced[index - 1];
      previous.speed = left.passing || stop.passing ? rollingSpeed(left, stop, plan) : speed;
      lengthM += distance(previous.position, position);
    }
    const place = {
      ...toLatLon(plan.georeference, position),
      position,
      height: rounded(position[2] - flight.pad[2], 2),
    };
    const dampingM = stop.passing && dampingAt(paced.slice(index - 1, index + 2), plan);
    waypoints.push({
      ...place,
      heading,
      lastHeading: heading,
      pitch,
      speed,
      dampingM,
      actions: actionsAt(stop),
    });
  }
  if (waypoints.length < 2 && !flight.endsAloft) throw tooLow(flight);
  const { mostLate, clock } = state;
  return { waypoints, lengthM, seconds: clock - stops[0].arrival, mostLate };
}

export function tooLow(flight: SortiePath): InfeasibleError {
  return new InfeasibleError(
    `${sortieName(flight)} is too low over its pad for its first and last waypoints to be kept apart.`,
    'Plan again with a floor of 3 m or more.',
    'floor',
  );
}
