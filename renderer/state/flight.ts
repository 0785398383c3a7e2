import { clamp, modulo } from '../../solver/geometry/vector.ts';
import type { Drone, Plan } from '../../solver/plan/plan.ts';
import {
  photosByViewpoint,
  positionAt,
  trackTime,
  worstAge,
  type RepeatingPhoto,
} from '../../solver/plan/track.ts';
import type { Pose } from '../../solver/settings/site.ts';

/** A drone that stops for a photo holds its aim for this long on either side of it. One that moves turns evenly. */
const STEADY_SECONDS = 1;

const photosOfPlans = new WeakMap<Plan, RepeatingPhoto[][]>();

/** `photosByViewpoint`, worked out once for a plan. */
export function photosOf(plan: Plan): RepeatingPhoto[][] {
  const photos = photosOfPlans.get(plan) ?? photosByViewpoint(plan);
  photosOfPlans.set(plan, photos);
  return photos;
}

/** Where a drone is, and where its camera points as it turns from one photo to the next. */
export function poseAt({ viewpoints, limits }: Plan, drone: Drone, clockSeconds: number): Pose {
  const position = positionAt(drone, clockSeconds, limits);
  const now = trackTime(drone, clockSeconds);
  let last = { seconds: Infinity, photo: 0 };
  let next = last;
  for (const { t, photo } of drone.track) {
    if (photo === undefined) continue;
    const since = modulo(now - t, drone.period);
    if (since < last.seconds) last = { seconds: since, photo };
    if (drone.period - since < next.seconds) next = { seconds: drone.period - since, photo };
  }
  if (last.seconds === Infinity) return { position, heading: 0, pitch: 0 };

  const [from, to] = [viewpoints[last.photo], viewpoints[next.photo]];
  const steadySeconds = limits.moving ? 0 : STEADY_SECONDS;
  const turningSeconds = Math.max(last.seconds + next.seconds - 2 * steadySeconds, 1e-6);
  const share = clamp((last.seconds - steadySeconds) / turningSeconds, 0, 1);
  const turn = modulo(to.heading - from.heading + 180, 360) - 180;
  return {
    position,
    heading: from.heading + turn * share,
    pitch: from.pitch + (to.pitch - from.pitch) * share,
  };
}

export interface StaleViewpoint {
  viewpoint: number;
  /** Infinity when no other drone shoots it. */
  worstAge: number;
}

/** The viewpoints that pass their latency if one drone stops and the others fly on as planned; most urgent first. */
export function staleWithout(plan: Plan, lostDrone: number): StaleViewpoint[] {
  const ages = photosOf(plan).map((photos, viewpoint) => ({
    viewpoint,
    worstAge: worstAge(photos.filter(({ drone }) => drone !== lostDrone)),
  }));
  const latency = ({ viewpoint }: StaleViewpoint): number => plan.viewpoints[viewpoint].latency;
  return ages.filter((age) => age.worstAge > latency(age) + 1e-6).sort((a, b) => latency(a) - latency(b));
}

/** The times in [from, to] at which something happens that first happens at `phase` and repeats. */
export function recurrences(phase: number, period: number, from: number, to: number): number[] {
  const times: number[] = [];
  for (let t = from + modulo(phase - from, period); t <= to; t += period) times.push(t);
  return times;
}
