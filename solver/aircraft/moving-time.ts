// Times a path whose photos are taken on the move. A mission has one speed, since ArduCopter does not keep a lowered one.
// So where a photo needs more time or less speed, it first gets a waypoint of its own, and then a stop.
import {
  add,
  distance,
  dot,
  horizontalDistance,
  lerp,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../geometry/vector.ts';
import { DELAYS, moveOf, type Move } from './flight-time.ts';
import {
  canShootAlong,
  cornerSeconds,
  LEAST_TRIGGER_ROOM_M,
  mostPhotoSpeed,
  secondsInto,
  secondsToAim,
  speedAfter,
  type Aim,
  type MovingDynamics,
} from './passing.ts';

export interface PathPoint {
  position: Vec3;
  /** With the distance to the nearest of what it shows. */
  photo?: Aim & { distance?: number };
  /** A wait that the path asks for, after any photo. */
  wait?: number;
}

/** `between` is passed on a straight leg, with no waypoint. */
export type Passage = 'between' | 'corner' | 'stop';

/** Seconds in still air, from the start of the path. */
export interface TimedPoint {
  passage: Passage;
  arrival: number;
  /** Of its photo, if it has one. */
  shot: number;
  departure: number;
  speed: number;
}

export interface PathTiming {
  dynamics: MovingDynamics;
  /** The stop for a photo, of which half comes before it. */
  stopSeconds: number;
  /** How the camera is aimed at the start; by default, as badly as can be for the first photo. */
  firstAim?: Aim;
}

/** A photo this near to the straight line between its neighbours needs no corner. */
const IN_LINE_M = 0.02;
/** Waypoints that are nearer than this are stops. */
const LEAST_LEG_M = 0.5;
const LEAST_SPEED = 0.01;

function isOnLine(point: Vec3, from: Vec3, to: Vec3): boolean {
  const share = dot(subtract(point, from), subtract(to, from)) / distance(from, to) ** 2;
  return share > 0 && share < 1 && distance(point, lerp(from, to, share)) <= IN_LINE_M;
}

function firstPassages(points: readonly PathPoint[], { moving }: MovingDynamics): Passage[] {
  const passages = points.map(({ position, photo, wait }, index): Passage => {
    const [before, after] = [points[index - 1], points[index + 1]];
    const roomM =
      before && after ? Math.min(distance(before.position, position), distance(position, after.position)) : 0;
    if (wait || roomM < LEAST_LEG_M) return 'stop';
    // PX4 stops where the next waypoint is straight above or below.
    if (moving.turnsAtWaypoints && horizontalDistance(position, after.position) <= moving.corridor)
      return 'stop';
    const needsHeading = moving.turnsAtWaypoints && photo?.heading !== after.photo?.heading;
    const isInLine =
      isOnLine(position, before.position, after.position) && canShootAlong(before.position, after.position);
    return photo && isInLine && roomM >= LEAST_TRIGGER_ROOM_M && !needsHeading ? 'between' : 'corner';
  });
  // Photos that are each in line with their neighbours may still bend away from one straight leg.
  for (let start = 0, end = 2; end < points.length; end++) {
    if (
      passages[end - 1] === 'between' &&
      !points
        .slice(start + 1, end)
        .every(({ position }) => isOnLine(position, points[start].position, points[end].position))
    ) {
      passages[end - 1] = 'corner';
    }
    if (passages[end - 1] !== 'between') start = end - 1;
  }
  return passages;
}

function cornerSpeed(positions: readonly Vec3[], moves: readonly Move[], saved: number): number {
  const [inward, outward] = moves.map((move, leg) =>
    scale(normalize(subtract(positions[leg + 1], positions[leg])), speedAfter(move, saved)),
  );
  return Math.max(LEAST_SPEED, length(add(inward, outward)));
}

/** The time from leaving the point before each to reaching it, and the speed there. */
function flights(
  points: readonly PathPoint[],
  passages: readonly Passage[],
  dynamics: MovingDynamics,
): { seconds: number; speed: number }[] {
  const waypoints = [...passages.keys()].filter((index) => passages[index] !== 'between');
  const positions = waypoints.map((index) => points[index].position);
  const moves = positions.slice(1).map((to, leg) => moveOf(positions[leg], to, dynamics));
  const saved = waypoints.map((index, at) =>
    passages[index] === 'corner'
      ? cornerSeconds(positions[at - 1], positions[at], positions[at + 1], dynamics)
      : 0,
  );

  const flown = [{ seconds: 0, speed: 0 }];
  for (const [leg, move] of moves.entries()) {
    const [first, last] = [waypoints[leg], waypoints[leg + 1]];
    const cruise = move.lengthM / (move.seconds - move.ramp);
    let elapsed = saved[leg];
    for (let index = first + 1; index <= last; index++) {
      const { position } = points[index];
      const reached =
        index < last
          ? secondsInto(move, distance(positions[leg], position) / move.lengthM)
          : move.seconds - saved[leg + 1];
      const seconds =
        move.lengthM === 0
          ? 0
          : Math.max(reached - elapsed, distance(points[index - 1].position, position) / cruise);
      elapsed = reached;
      if (passages[index] === 'between') flown.push({ seconds, speed: speedAfter(move, reached) });
      else if (passages[index] === 'stop')
        flown.push({ seconds: seconds && seconds + DELAYS.settling, speed: 0 });
      else
        flown.push({
          seconds,
          speed: cornerSpeed(positions.slice(leg, leg + 3), moves.slice(leg, leg + 2), saved[leg + 1]),
        });
    }
  }
  return flown;
}

/** With the photos that come too soon or too fast. */
function timesWith(
  points: readonly PathPoint[],
  passages: readonly Passage[],
  { dynamics, stopSeconds, firstAim }: PathTiming,
): { timed: TimedPoint[]; hurried: number[] } {
  const timed: TimedPoint[] = [];
  const hurried: number[] = [];
  let last = { aim: firstAim, shot: 0 };
  for (const [index, { seconds, speed }] of flights(points, passages, dynamics).entries()) {
    const { photo, wait = 0 } = points[index];
    const passage = passages[index];
    const arrival = (timed.at(-1)?.departure ?? 0) + seconds;
    let [shot, departure] = [arrival, arrival + wait];
    if (photo) {
      const before = last.aim ?? { heading: photo.heading + 180, pitch: photo.pitch };
      const aimedAt = last.shot + secondsToAim(before, photo, dynamics);
      if (passage === 'stop') {
        shot = index === 0 ? 0 : Math.max(arrival + stopSeconds / 2, aimedAt);
        departure = shot + stopSeconds / 2 + wait;
      } else if (arrival < aimedAt || speed > mostPhotoSpeed(photo.distance ?? Infinity, dynamics.moving))
        hurried.push(index);
      // After a stop, the next turn begins only once the aircraft leaves.
      last = { aim: photo, shot: passage === 'stop' ? departure : shot };
    }
    timed.push({ passage, arrival, shot, departure, speed });
  }
  return { timed, hurried };
}

/** The path starts and ends at rest. */
export function timePath(points: readonly PathPoint[], timing: PathTiming): TimedPoint[] {
  const passages = firstPassages(points, timing.dynamics);
  for (;;) {
    const { timed, hurried } = timesWith(points, passages, timing);
    if (hurried.length === 0) return timed;
    let changed = -Infinity;
    for (const index of hurried) {
      // Slowing for one photo often gives the next its time too.
      if (index === changed + 1) continue;
      passages[index] = passages[index] === 'between' ? 'corner' : 'stop';
      changed = index;
    }
  }
}
