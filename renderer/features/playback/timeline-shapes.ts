// The shapes of the timeline, as SVG paths whose x is seconds from the left of the page of time that is shown.
import type { Drone } from '../../../solver/plan/plan.ts';
import { ageAt, sortiesOf, type RepeatingPhoto } from '../../../solver/plan/track.ts';
import { recurrences } from '../../state/flight.ts';

/** A span of the plan's clock. */
export interface TimePage {
  from: number;
  seconds: number;
}

export interface DroneRowShapes {
  /** Take-off and landing of each sortie that touches the page. */
  sorties: [number, number][];
  photos: number[];
}

/** Nothing starts after `endsAt` on the plan's clock: a survey is not flown again. */
export function droneRowShapes(drone: Drone, { from, seconds }: TimePage, endsAt = Infinity): DroneRowShapes {
  const { track, period, offset } = drone;
  const times = (trackTime: number, earliest: number): number[] =>
    recurrences(trackTime - offset, period, from + earliest, Math.min(from + seconds, endsAt)).map(
      (time) => time - from,
    );
  const ofLoop = sortiesOf(drone);
  const sorties = ofLoop.flatMap((sortie) => {
    const duration = sortie[sortie.length - 1].t - sortie[0].t;
    return times(sortie[0].t, -duration).map((takeOff): [number, number] => [takeOff, takeOff + duration]);
  });
  return {
    sorties: ofLoop.length > 0 ? sorties : [[0, seconds]],
    photos: track.flatMap(({ t, photo }) => (photo === undefined ? [] : times(t, 0))),
  };
}

/** The corners of a viewpoint's age over a page: it climbs with time, and drops to nothing at each photo. */
export function ageCorners(
  photos: readonly RepeatingPhoto[],
  { from, seconds }: TimePage,
): [time: number, age: number][] {
  const shots = photos.flatMap(({ phase, period }) => recurrences(phase, period, from, from + seconds));
  let lastShot = from - ageAt(photos, from);
  const corners: [number, number][] = [[0, from - lastShot]];
  for (const shot of shots.sort((a, b) => a - b)) {
    corners.push([shot - from, shot - lastShot], [shot - from, 0]);
    lastShot = shot;
  }
  return [...corners, [seconds, from + seconds - lastShot]];
}
