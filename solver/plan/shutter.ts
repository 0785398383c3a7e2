import { turnDegrees } from '../aircraft/flight-time.ts';
import { longestExposure } from '../aircraft/passing.ts';
import type { Plan } from './plan.ts';

/** The shutter speeds on a camera's dial, in thirds of a stop: 500 is 1/500 s. */
const SHUTTER_SPEEDS = [
  100, 125, 160, 200, 250, 320, 400, 500, 640, 800, 1000, 1250, 1600, 2000, 2500, 3200, 4000, 5000, 6400,
  8000,
];

function shutterFor(exposure: number): number {
  return SHUTTER_SPEEDS.find((speed) => 1 / speed <= exposure * 1.001) ?? Math.ceil(1 / exposure);
}

/**
 * The slowest shutter that keeps every photo within the blur; undefined where the aircraft stops for them. An aircraft
 * that `turnsEvenly` from one photo to the next needs a faster one than that which has turned before it arrives.
 */
export function shutterOf({ drones, viewpoints, limits }: Plan, turnsEvenly = false): number | undefined {
  const { moving, reserve } = limits;
  if (!moving) return undefined;
  let exposure = Infinity;
  for (const { track } of drones) {
    const photos = track.flatMap(({ t, photo, speed }) =>
      photo === undefined ? [] : { ...viewpoints[photo], time: t / (1 + reserve), speed },
    );
    for (const [index, { speed, distance = Infinity, heading, time }] of photos.entries()) {
      if (speed === undefined) continue;
      const rates = [photos[index - 1], photos[index + 1]].map((other) =>
        other && turnsEvenly ? Math.abs(turnDegrees(heading, other.heading) / (other.time - time)) : 0,
      );
      exposure = Math.min(exposure, longestExposure(speed, distance, moving, Math.max(...rates)));
    }
  }
  if (exposure === Infinity) return undefined;
  // The light's limit may lie between two speeds of the dial.
  const fastest = Math.round(1 / moving.exposure);
  return exposure * 1.001 >= moving.exposure ? Math.min(shutterFor(exposure), fastest) : shutterFor(exposure);
}
