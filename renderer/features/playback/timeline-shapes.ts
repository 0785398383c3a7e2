// The shapes of the timeline, as SVG paths whose x is seconds from the left of the page of time that is shown.
import type { Drone } from '../../../solver/plan/plan.ts';
import { ageAt, sortiesOf, type RepeatingPhoto } from '../../../solver/plan/track.ts';
import { recurrences } from '../../state/flight.ts';

/** A stretch of the plan's clock. */
export interface TimePage {
  from: number;
  seconds: number;
}

export interface LaneShapes {
  /** Take-off and landing of each flight that touches the page. */
  flights: [number, number][];
  photos: number[];
}

export function laneShapes(drone: Drone, { from, seconds }: TimePage): LaneShapes {
  const { track, period, offset } = drone;
  const times = (trackTime: number, earliest: number): number[] =>
    recurrences(trackTime - offset, period, from + earliest, from + seconds).map((time) => time - from);
  const sorties = sortiesOf(drone);
  const flights = sorties.flatMap((sortie) => {
    const duration = sortie[sortie.length - 1].t - sortie[0].t;
    return times(sortie[0].t, -duration).map((takeOff): [number, number] => [takeOff, takeOff + duration]);
  });
  return {
    flights: sorties.length > 0 ? flights : [[0, seconds]],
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
