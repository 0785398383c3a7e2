// Checks of a plan that does not stop: its corners, and each photo's blur, skew and time to aim.
import { Line3, Vector3 } from 'three';
import type { Limits, Plan, TrackPoint } from '../plan/plan.ts';
import type { Check } from './check.ts';
import { seconds, TOLERANCE_SECONDS } from './legs.ts';
import { JERK_EASING_SECONDS, profileOf, type Profile } from './speeds.ts';

type Moving = NonNullable<Limits['moving']>;

const RESIDUAL_TURN_RADIANS_PER_SECOND = (10 * Math.PI) / 180;
const IN_LINE_M = 0.03;
const TOLERANCE = { seconds: 0.02, speed: 0.05 };
const RAMP_STEPS = 400;

const pointOf = ({ position }: TrackPoint): Vector3 => new Vector3(...position);

/** The speed along a ramp that starts and ends smoothly, after a share of its time. */
function rampSpeed({ peak }: Profile, share: number): number {
  return share >= 1 ? peak : peak * (3 * share ** 2 - 2 * share ** 3);
}

/** The speed at a distance from the nearer end of a move. */
function speedFromRest(profile: Profile, lengthM: number): number {
  let step = 0;
  for (let flownM = 0; flownM < lengthM && step < RAMP_STEPS; step++) {
    flownM += (rampSpeed(profile, (step + 0.5) / RAMP_STEPS) * profile.ramp) / RAMP_STEPS;
  }
  return rampSpeed(profile, Math.max(0, step - 1) / RAMP_STEPS);
}

/** The most time that each of two legs can save at their corner, and still keep within the corridor. */
function mostSaved(
  legs: readonly Line3[],
  profiles: readonly Profile[],
  { jerk = Infinity, corridor = 0 }: Limits,
): number {
  const [inward, outward] = legs.map((leg) => leg.delta(new Vector3()).normalize());
  const byCorridor =
    JERK_EASING_SECONDS / 2 + ((6 * corridor) / (jerk * inward.distanceTo(outward))) ** (1 / 3);
  return Math.min(
    byCorridor,
    (profiles[0].ramp + profiles[1].ramp) / 4,
    ...profiles.map((profile) => profile.seconds / 4),
  );
}

function* cornerFaults(track: readonly TrackPoint[], limits: Limits): Generator<string> {
  const waypoints = [...track.keys()].filter((index) => !track[index].between);
  const legs = waypoints
    .slice(1)
    .map((index, leg) => new Line3(pointOf(track[waypoints[leg]]), pointOf(track[index])));
  const profiles = legs.map((leg) => profileOf(leg, limits, limits.jerk));
  const saved = waypoints.map((index, at) =>
    track[index].speed && at > 0 && at < legs.length
      ? mostSaved(legs.slice(at - 1, at + 1), profiles.slice(at - 1, at + 1), limits)
      : 0,
  );
  for (const [leg, line] of legs.entries()) {
    const points = track.slice(waypoints[leg], waypoints[leg + 1] + 1);
    if (points.every(({ speed }) => speed === undefined)) continue;
    const name = `the leg from point ${waypoints[leg] + 1}`;
    if (points.some(({ pad }) => pad) || line.distance() === 0) yield `${name} must begin and end at rest`;
    const given = (points[points.length - 1].t - points[0].t) / (1 + limits.reserve);
    const needed = profiles[leg].seconds - saved[leg] - saved[leg + 1];
    if (given < needed - TOLERANCE.seconds)
      yield `${name} is given ${seconds(given)} in still air, and needs ${seconds(needed)}`;
    for (const point of points.slice(1, -1)) {
      const place = pointOf(point);
      if (line.closestPointToPoint(place, true, new Vector3()).distanceTo(place) > IN_LINE_M)
        yield `${name} bends with no waypoint`;
      const speed = speedFromRest(
        profiles[leg],
        Math.min(place.distanceTo(line.start), place.distanceTo(line.end)),
      );
      if ((point.speed ?? 0) < speed - TOLERANCE.speed)
        yield `${name} passes a photo faster than the plan says`;
    }
  }
}

function blurOf(speed: number, distanceM: number, { focalPixels }: Moving, exposure: number): number {
  return (speed / distanceM + RESIDUAL_TURN_RADIANS_PER_SECOND) * exposure * focalPixels;
}

function* photoFaults(
  track: readonly TrackPoint[],
  { viewpoints, limits }: Plan,
  moving: Moving,
): Generator<string> {
  let before: { t: number; pitch: number } | undefined;
  for (const { t, photo, speed } of track) {
    if (photo === undefined) continue;
    const { pitch, distance = 0 } = viewpoints[photo];
    const name = `viewpoint ${photo + 1}`;
    const since = (t - (before?.t ?? -Infinity)) / (1 + limits.reserve) + TOLERANCE_SECONDS;
    const tilt = Math.abs(pitch - (before?.pitch ?? pitch));
    before = { t, pitch };
    if (speed === undefined) continue;
    if (since < moving.photoInterval) yield `${name} comes sooner than the camera can shoot`;
    if (since < tilt / moving.gimbalRate) yield `${name} leaves the gimbal no time to tilt`;
    if (!(blurOf(speed, distance, moving, moving.exposure) <= moving.blur * 1.001))
      yield `${name} is blurred`;
    if (blurOf(speed, distance, moving, moving.readoutTime) > moving.skew * 1.001)
      yield `${name} is skewed by the rolling shutter`;
  }
}

/** Nothing to check in a plan that stops everywhere. */
export function checkMoving(plan: Plan): Check[] {
  const { drones, limits, version } = plan;
  const { moving, corridor = 0 } = limits;
  const name = 'Photos on the move';
  if (!moving || version < 2 || corridor < moving.corridor) {
    const passes = drones.some(({ track }) =>
      track.some(({ speed, between }) => speed !== undefined || between),
    );
    return passes || moving
      ? [
          {
            name,
            faults: ['The plan passes points without stopping, and lacks the limits for that.'],
            detail: '',
          },
        ]
      : [];
  }
  const faults = drones.flatMap(({ track }, drone) =>
    [...cornerFaults(track, limits), ...photoFaults(track, plan, moving)].map(
      (fault) => `Drone ${drone + 1}: ${fault}.`,
    ),
  );
  const detail = `blur within ${moving.blur} px at 1/${Math.round(1 / moving.exposure)} s, and corners within ${corridor} m`;
  return [{ name, faults, detail }];
}
