// Reading a drone's track. Track time runs from 0 to the period; the plan's clock is track time minus the offset.
import { dynamicsOfLimits, earlyShare, legKind, shareFlown } from '../aircraft/flight-time.ts';
import { clamp, distance, lerp, modulo, type Vec3 } from '../geometry/vector.ts';
import type { Drone, Limits, Plan, TrackPoint } from './plan.ts';

export function trackTime({ period, offset }: Drone, clockSeconds: number): number {
  return modulo(clockSeconds + offset, period);
}

/** The index of the point from which the drone is flying, or at which it is waiting, at track time `t`. */
export function legAt(track: readonly TrackPoint[], t: number): number {
  let low = 0;
  let high = track.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (track[middle].t <= t) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Where a drone is if it uses all its reserve. */
export function positionAt(drone: Drone, clockSeconds: number, limits: Limits): Vec3 {
  const t = trackTime(drone, clockSeconds);
  const leg = legAt(drone.track, t);
  const [from, to] = [drone.track[leg], drone.track[leg + 1]];
  const timeShare = clamp((t - from.t) / (to.t - from.t || 1), 0, 1);
  if (from.speed || to.speed) {
    // A cubic that leaves and arrives at the planned speeds.
    const meanSpeed = (distance(from.position, to.position) * (1 + limits.reserve)) / (to.t - from.t);
    const [leaving, arriving] = [from, to].map(({ speed = 0 }) => Math.min(2, speed / meanSpeed));
    const rest = 1 - timeShare;
    const eased =
      timeShare ** 2 * (3 - 2 * timeShare) + timeShare * rest * (leaving * rest - arriving * timeShare);
    return lerp(from.position, to.position, eased);
  }
  const kind = legKind(from.pad, to.pad);
  const share = shareFlown(from.position, to.position, timeShare, dynamicsOfLimits(limits), kind);
  return lerp(from.position, to.position, share);
}

/** One flight of a track: from its pad, at the instant of take-off, to its pad again. Times are track times. */
export type Sortie = TrackPoint[];

/** The flights of one period, in order. Empty for a track that never lands. */
export function sortiesOf({ track, period }: Drone): Sortie[] {
  const firstPad = track.findIndex((point) => point.pad);
  if (firstPad < 0) return [];
  const wrapped = track.slice(1, firstPad + 1).map((point) => ({ ...point, t: point.t + period }));

  const sorties: Sortie[] = [];
  let flight: Sortie = [];
  for (const point of [...track.slice(firstPad), ...wrapped]) {
    flight.push(point);
    if (!point.pad) continue;
    if (flight.length > 2) sorties.push(flight);
    flight = [point];
  }
  return sorties;
}

/** A photo that is taken by `phase` on the plan's clock, and again every `period`. */
export interface RepeatingPhoto {
  drone: number;
  phase: number;
  period: number;
  /** The time since its drone took off; 0 on a track that never lands. */
  aloft: number;
  /** How much sooner it is taken by an aircraft that needs none of its reserve. */
  early: number;
}

/** The photos of each of `count` viewpoints. `earlyShare` is the share of the time aloft that is reserve. */
export function photosOfDrones(
  drones: readonly Drone[],
  count: number,
  earlyShare: number,
): RepeatingPhoto[][] {
  const photos = Array.from({ length: count }, (): RepeatingPhoto[] => []);
  for (const [index, drone] of drones.entries()) {
    const { track, period, offset } = drone;
    const sorties = sortiesOf(drone);
    for (const points of sorties.length > 0 ? sorties : [track]) {
      for (const { t, photo } of points) {
        if (photo === undefined) continue;
        const aloft = sorties.length > 0 ? t - points[0].t : 0;
        const phase = modulo(t - offset, period);
        photos[photo].push({ drone: index, phase, period, aloft, early: earlyShare * aloft });
      }
    }
  }
  return photos;
}

/** The photos of each viewpoint. */
export function photosByViewpoint({ viewpoints, drones, limits }: Plan): RepeatingPhoto[][] {
  // The first release's missions spent their reserve by flying slowly, so they were never early.
  return photosOfDrones(drones, viewpoints.length, limits.jerk === undefined ? 0 : earlyShare(limits));
}

/** The time since the latest of `photos`; Infinity when there are none. */
export function ageAt(photos: readonly RepeatingPhoto[], clockSeconds: number): number {
  let age = Infinity;
  for (const { phase, period } of photos) age = Math.min(age, modulo(clockSeconds - phase, period));
  return age;
}

/** Times that differ by less than this are one instant. */
const ROUNDING_SECONDS = 1e-4;

/** Sorties start on the timetable, so the wait is longest when one is early and the next is late. */
function longestGap(from: RepeatingPhoto, to: RepeatingPhoto, planned: number): number {
  const isOneSortie = from.drone === to.drone && Math.abs(to.aloft - from.aloft - planned) < ROUNDING_SECONDS;
  return isOneSortie ? planned : planned + from.early;
}

/** The longest time between two of `photos`. Those of different periods are not counted on to help each other. */
export function worstAge(photos: readonly RepeatingPhoto[]): number {
  const inOrder = photos.toSorted((a, b) => a.period - b.period || a.phase - b.phase);
  let worst = Infinity;
  let first = 0;
  let longest = -Infinity;
  for (let index = 0; index < inOrder.length; index++) {
    const photo = inOrder[index];
    const isLast = index + 1 === inOrder.length || inOrder[index + 1].period !== photo.period;
    const next = inOrder[isLast ? first : index + 1];
    longest = Math.max(
      longest,
      longestGap(photo, next, next.phase + (isLast ? photo.period : 0) - photo.phase),
    );
    if (!isLast) continue;
    worst = Math.min(worst, longest);
    first = index + 1;
    longest = -Infinity;
  }
  return worst;
}
