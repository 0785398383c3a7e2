// The moves of a log that follow the plan, each with its time. What the pilot flew by hand is left out.
import { dynamicsOfLimits, SLOW_LANDING_HEIGHT_M, type MovingCapture } from '../aircraft/flight-time.ts';
import { fitToMoves, UNTIMED_END_M, type FlownMove, type LogFit } from '../aircraft/log-fit.ts';
import { InputError } from '../errors.ts';
import { clamp, distance, dot, normalize, subtract, type Vec3 } from '../geometry/vector.ts';
import type { Plan } from '../plan/plan.ts';
import type { TimedPosition } from './local-recording.ts';
import type { PlacedFlight } from './place-flight.ts';
import { leastBy, median } from './statistics.ts';

/** Slower than this, the aircraft is at a stop. It never quite stands still before it leaves a corner. */
const STOPPED_SPEED = 0.25;
const AT_WAYPOINT_M = 1;
const LEAST_LEG_M = 2;
/** A corner is cut, so the way flown is a little shorter than the legs. */
const LENGTH_TOLERANCE = 0.12;
/** A move is not timed across a gap in the log. */
const MOST_STEP_SECONDS = 1.5;
const FEWEST_LEGS = 5;
const USUAL_CORRIDOR_M = 0.5;
/** The part of a landing that is surely at the landing speed, as shares of its slow height. */
const SLOW_LANDING = { from: 0.6, to: 0.15 };
const LANDING_SPEEDS = { least: 0.2, most: 3 };

function pathLength(points: readonly Vec3[]): number {
  return points.slice(1).reduce((sum, point, index) => sum + distance(points[index], point), 0);
}

/** The parts of a track from one stop to the next. */
function runsOf(track: readonly TimedPosition[]): TimedPosition[][] {
  const runs: TimedPosition[][] = [];
  let start: number | undefined;
  for (let index = 1; index < track.length; index++) {
    const seconds = track[index].t - track[index - 1].t;
    if (seconds > MOST_STEP_SECONDS) start = undefined;
    else if (distance(track[index].position, track[index - 1].position) < STOPPED_SPEED * seconds) {
      if (start !== undefined && index - start > 2) runs.push(track.slice(start - 1, index + 1));
      start = index;
    }
  }
  return runs;
}

/** Each drone's waypoints in the air, between two landings. */
function plannedPaths({ drones }: Plan): Vec3[][] {
  return drones.flatMap(({ track }) => {
    const paths: Vec3[][] = [[]];
    // A track that never lands goes round and round.
    for (const { position, pad, between } of track.some((point) => point.pad)
      ? track
      : [...track, ...track]) {
      const path = paths[paths.length - 1];
      if (pad) paths.push([]);
      else if (!between && (path.length === 0 || distance(path[path.length - 1], position) > 0))
        path.push(position);
    }
    return paths;
  });
}

/** The planned waypoints from where a run starts to where it ends, if their legs are about as long as it is. */
function waypointsOf(run: readonly Vec3[], paths: readonly Vec3[][]): Vec3[] | undefined {
  const flownM = pathLength(run);
  const found: Vec3[][] = [];
  for (const path of paths) {
    for (const [first, start] of path.entries()) {
      if (distance(start, run[0]) > AT_WAYPOINT_M) continue;
      for (let last = first + 1, metres = 0; last < path.length && metres < 2 * flownM; last++) {
        metres += distance(path[last - 1], path[last]);
        if (distance(path[last], run[run.length - 1]) <= AT_WAYPOINT_M)
          found.push(path.slice(first, last + 1));
      }
    }
  }
  return leastBy(found, (waypoints) => {
    const error = Math.abs(pathLength(waypoints) / flownM - 1);
    return error <= LENGTH_TOLERANCE ? error : Infinity;
  });
}

/** When a run first gets past the untimed end of the leg from `stop` towards `next`. */
function timeOfLeaving(run: readonly TimedPosition[], stop: Vec3, next: Vec3): number {
  const direction = normalize(subtract(next, stop));
  const along = run.map(({ position }) => dot(subtract(position, stop), direction));
  const after = along.findIndex((metres) => metres >= UNTIMED_END_M);
  if (after < 1) return NaN;
  const share = (UNTIMED_END_M - along[after - 1]) / (along[after] - along[after - 1]);
  return run[after - 1].t + share * (run[after].t - run[after - 1].t);
}

function movesOf({ track, offset = [0, 0, 0] }: PlacedFlight, paths: readonly Vec3[][]): FlownMove[] {
  const onPlan = track.map(({ t, position }) => ({ t, position: subtract(position, offset) }));
  return runsOf(onPlan).flatMap((run) => {
    const waypoints = waypointsOf(
      run.map(({ position }) => position),
      paths,
    );
    if (!waypoints) return [];
    const [[first, second], [last, lastButOne]] = [waypoints, waypoints.toReversed()];
    if (Math.min(distance(first, second), distance(last, lastButOne)) < LEAST_LEG_M) return [];
    const seconds = timeOfLeaving(run.toReversed(), last, lastButOne) - timeOfLeaving(run, first, second);
    return seconds > 0 ? [{ waypoints, seconds }] : [];
  });
}

/** NaN for a flight that did not come straight down to land. */
function landingSpeedOf({ track, endsAloft }: PlacedFlight): number {
  const ground = track.at(-1)?.position;
  if (!ground || endsAloft) return NaN;
  const lastAbove = (share: number): number =>
    track.findLastIndex(({ position }) => position[2] > ground[2] + share * SLOW_LANDING_HEIGHT_M);
  const descent = track.slice(lastAbove(SLOW_LANDING.from) + 1, lastAbove(SLOW_LANDING.to) + 1);
  const isStraightDown = ({ position: [x, y] }: TimedPosition): boolean =>
    Math.hypot(x - ground[0], y - ground[1]) < AT_WAYPOINT_M;
  const steps = descent.slice(descent.findLastIndex((point) => !isStraightDown(point)) + 1);
  const speeds = steps
    .slice(1)
    .map(({ t, position }, index) => (steps[index].position[2] - position[2]) / (t - steps[index].t));
  return median(speeds.filter((speed) => speed >= LANDING_SPEEDS.least / 2));
}

/** The aircraft is taken to keep the speeds that its mission sets. */
export function fitToFlights(plan: Plan, flights: readonly PlacedFlight[]): LogFit {
  const paths = plannedPaths(plan);
  const moves = flights.flatMap((flight) => movesOf(flight, paths));
  const legs = moves.reduce((sum, { waypoints }) => sum + waypoints.length - 1, 0);
  if (legs < FEWEST_LEGS) {
    const hasTrack = flights.some(({ track }) => track.length > 0);
    throw new InputError(
      hasTrack
        ? `Only ${legs} of the plan's legs can be timed in these logs, and a fit needs ${FEWEST_LEGS}.`
        : 'Photos do not show how the aircraft moved between them.',
      'Give the log of a sortie of this plan, with a position at least once a second.',
    );
  }
  const dynamics = dynamicsOfLimits(plan.limits);
  // A corner's time depends on these two alone, and a stopping plan's mission may have been flown without its stops.
  const corners = {
    corridor: plan.limits.acceptanceRadius || USUAL_CORRIDOR_M,
    turnsAtWaypoints: false,
  } as MovingCapture;
  const fit = fitToMoves(moves, { ...dynamics, moving: dynamics.moving ?? corners });
  const landingSpeed = median(flights.map(landingSpeedOf).filter(Number.isFinite));
  if (Number.isNaN(landingSpeed)) return fit;
  const within = Number(clamp(landingSpeed, LANDING_SPEEDS.least, LANDING_SPEEDS.most).toFixed(2));
  return { ...fit, settings: { ...fit.settings, landingSpeed: within } };
}
