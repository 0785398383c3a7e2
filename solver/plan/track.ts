// Reading a drone's track. Track time runs from 0 to the period; the plan's clock is track time minus the offset.
import { shareFlown } from '../aircraft/flight-time.ts';
import { clamp, distance, lerp, modulo, type Vec3 } from '../geometry/vector.ts';
import type { Drone, Plan, TrackPoint } from './plan.ts';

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

export function positionAt(drone: Drone, clockSeconds: number, acceleration: number): Vec3 {
  const t = trackTime(drone, clockSeconds);
  const leg = legAt(drone.track, t);
  const [from, to] = [drone.track[leg], drone.track[leg + 1]];
  const seconds = to.t - from.t;
  const lengthM = distance(from.position, to.position);
  const share = shareFlown(lengthM, seconds, clamp(t - from.t, 0, seconds), acceleration);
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

/** A photo that is taken at `phase` on the plan's clock, and again every `period`. */
export interface RepeatingPhoto {
  drone: number;
  phase: number;
  period: number;
}

/** The photos of each viewpoint. */
export function photosByViewpoint({ viewpoints, drones }: Plan): RepeatingPhoto[][] {
  const photos = viewpoints.map((): RepeatingPhoto[] => []);
  for (const [drone, { track, period, offset }] of drones.entries()) {
    for (const { t, photo } of track) {
      if (photo !== undefined) photos[photo].push({ drone, phase: modulo(t - offset, period), period });
    }
  }
  return photos;
}

/** The time since the latest of `photos`; Infinity when there are none. */
export function ageAt(photos: readonly RepeatingPhoto[], clockSeconds: number): number {
  let age = Infinity;
  for (const { phase, period } of photos) age = Math.min(age, modulo(clockSeconds - phase, period));
  return age;
}

/** The longest time between two of `photos`. Those of different periods are not counted on to help each other. */
export function worstAge(photos: readonly RepeatingPhoto[]): number {
  let worst = Infinity;
  for (const period of new Set(photos.map((photo) => photo.period))) {
    const phases = photos.filter((photo) => photo.period === period).map((photo) => photo.phase);
    phases.sort((a, b) => a - b);
    const gaps = phases.map((phase, index) => (phases[index + 1] ?? phases[0] + period) - phase);
    worst = Math.min(worst, Math.max(...gaps));
  }
  return worst;
}
