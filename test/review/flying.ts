// Flights that follow a plan's own tracks.
import { readFileSync } from 'node:fs';
import { DELAYS, dynamicsOfLimits, moveOf } from '../../solver/aircraft/flight-time.ts';
import { add, clamp, lerp, modulo, type Vec3 } from '../../solver/geometry/vector.ts';
import { toLatLon } from '../../solver/georef/tangent-plane.ts';
import type { Drone, Limits, Plan } from '../../solver/plan/plan.ts';
import { parsePlan } from '../../solver/plan/read-plan.ts';
import { legAt, positionAt, sortiesOf, trackTime } from '../../solver/plan/track.ts';
import { originOf } from '../../solver/review/flights.ts';
import type { FlownFile } from '../../solver/review/recording.ts';
import { djiXmp, jpegOf, type Exposure, type Flight, type Moment } from './writers.ts';

/** Of the tower in scenes.ts, from the first release. */
export function firstReleasePlan(): Plan {
  return parsePlan(
    JSON.parse(readFileSync(new URL('../plan/fixtures/plan-v1.json', import.meta.url), 'utf8')),
  );
}

export const MORNING = Date.UTC(2026, 5, 1, 10) / 1000;

/** An autopilot's true S-curve: a move at even speed, smoothed over the times to gain speed, acceleration and jerk. */
export function alongSCurves(drone: Drone, clockSeconds: number, limits: Limits): Vec3 {
  const t = trackTime(drone, clockSeconds);
  const [from, to] = drone.track.slice(legAt(drone.track, t));
  const dynamics = dynamicsOfLimits(limits);
  const { lengthM, seconds, ramp } = moveOf(from.position, to.position, dynamics);
  if (from.pad || to.pad || lengthM === 0) return positionAt(drone, clockSeconds, limits);
  const rising = Math.min(dynamics.acceleration / dynamics.jerk, (ramp - DELAYS.jerkEasing) / 2);
  const steps = Array.from({ length: 12 }, (_, step) => (step + 0.5) / 12);
  const delays = steps.flatMap((one) =>
    steps.map((other) => one * rising + other * (ramp - DELAYS.jerkEasing - rising)),
  );
  const shares = delays.map((delay) =>
    clamp((t - from.t - DELAYS.jerkEasing / 2 - delay) / (seconds - ramp), 0, 1),
  );
  return lerp(from.position, to.position, shares.reduce((sum, share) => sum + share) / shares.length);
}

interface Flying {
  drone?: number;
  sortie?: number;
  /** Of the plan's clock, in UTC. */
  start?: number;
  offset?: Vec3;
  fixSeconds?: number;
  position?: typeof positionAt;
}

export type FlownSortie = Flight & { viewpoints: number[] };

export function fly(
  plan: Plan,
  {
    drone = 0,
    sortie = 0,
    start = MORNING,
    offset = [0, 0, 0],
    fixSeconds = 1,
    position: placeAt = positionAt,
  }: Flying = {},
): FlownSortie {
  const own = plan.drones[drone];
  const points = sortiesOf(own)[sortie];
  const [takeOff, landing] = [points[0], points[points.length - 1]];
  function momentAt(t: number, position: Vec3): Moment {
    const moved = add(position, offset);
    return {
      time: start + t - own.offset,
      ...toLatLon(originOf(plan), moved),
      height: moved[2] - takeOff.position[2],
    };
  }
  const track = Array.from({ length: Math.ceil((landing.t - takeOff.t) / fixSeconds) + 1 }, (_, step) => {
    const t = takeOff.t + step * fixSeconds;
    return momentAt(t, t < landing.t ? placeAt(own, t - own.offset, plan.limits) : landing.position);
  });
  const shots = points.flatMap(({ t, position, photo }) =>
    photo === undefined ? [] : { t, position, photo },
  );
  const photos = shots.map(({ t, position, photo }) => {
    const { heading, pitch } = plan.viewpoints[photo];
    return { ...momentAt(t, position), heading: modulo(heading, 360), pitch };
  });
  return { track, photos, viewpoints: shots.map(({ photo }) => photo) };
}

export function cardOf(
  photos: readonly Exposure[],
  jpeg = (photo: Exposure) => jpegOf(photo, djiXmp(photo)),
  folder = 'DCIM',
): FlownFile[] {
  return photos.map((photo, index) => ({ path: `${folder}/DJI_${index + 1}.JPG`, data: jpeg(photo) }));
}

export function fileOf(path: string, content: Uint8Array | string): FlownFile {
  return { path, data: typeof content === 'string' ? new TextEncoder().encode(content) : content };
}
