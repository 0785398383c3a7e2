// Where a drone may really be: on its legs but for its height error, and on its way home from anywhere on them.
import { Vector3, type Line3 } from 'three';
import type { Drone, Limits, Plan } from '../plan/plan.ts';
import { airborneLegsOf, type Leg } from './legs.ts';

/** A convex piece of space that a drone may pass through. */
export interface Swept {
  name: string;
  corners: Vector3[];
  /** The distance that it must keep from obstacles. */
  clearanceM: number;
  /** Set over a pad, where the ground is no obstacle. */
  pad?: Vector3;
}

/** A drone that is above its return altitude goes home level. Such legs are checked in steps of this height. */
const HEIGHT_STEP_M = 2;

export function padOf({ track, approach }: Drone): Vector3 | undefined {
  const position = approach?.[0] ?? track.find((point) => point.pad)?.position;
  return position && new Vector3(...position);
}

/** Each point as low and as high as the aircraft may be when it believes that it is there. */
function withHeightError(points: readonly Vector3[], padZ: number, { heightError = 0 }: Limits): Vector3[] {
  if (heightError === 0) return [...points];
  return points.flatMap((point) =>
    [-1, 1].map((sign) => point.clone().setZ(point.z + sign * heightError * (point.z - padZ))),
  );
}

/** Waits and laps repeat legs, which need to be checked only once. */
function distinctLegs(drone: Drone, index: number): Leg[] {
  const seen = new Set<string>();
  return airborneLegsOf(drone, index).filter(({ line, touchesPad, isPassed }) => {
    const key = [...line.start, ...line.end, touchesPad, isPassed].join();
    return !seen.has(key) && seen.add(key);
  });
}

export function sweptByLegs({ drones, limits }: Plan): Swept[] {
  const { clearance, acceptanceRadius = 0, corridor = 0 } = limits;
  return drones.flatMap((drone, index) => {
    const padZ = padOf(drone)?.z ?? 0;
    return distinctLegs(drone, index).map(({ name, line, touchesPad, isPassed, box }) => ({
      name,
      corners: withHeightError([line.start, line.end], padZ, limits),
      clearanceM: clearance + Math.max(touchesPad ? 0 : acceptanceRadius, isPassed ? corridor : 0),
      pad: touchesPad ? box.min : undefined,
    }));
  });
}

/** The level flights home from every point of a leg, as wedges from the leg to the column over the pad. */
function wedges({ start, end }: Line3, pad: Vector3, returnZ: number): Vector3[][] {
  const aboveM = Math.max(start.z, end.z) - returnZ;
  const count = aboveM > 0 ? Math.max(1, Math.ceil(Math.abs(end.z - start.z) / HEIGHT_STEP_M)) : 1;
  return Array.from({ length: count }, (_, step) => {
    const ends = [step, step + 1].map((at) => start.clone().lerp(end, at / count));
    const heights = new Set(ends.map(({ z }) => Math.max(z, returnZ)));
    return [...heights].flatMap((z) => [...ends, pad].map((point) => point.clone().setZ(z)));
  });
}

/** Climbing from anywhere on a leg to the return altitude, and flying level from there to the pad. */
export function sweptByWaysHome({ drones, limits }: Plan): Swept[] {
  return drones.flatMap((drone, index) => {
    const pad = padOf(drone);
    const { returnAltitude } = drone;
    if (!pad || returnAltitude === undefined) return [];
    return distinctLegs(drone, index).flatMap(({ name, line, touchesPad }) => {
      const ends = [line.start, line.end];
      const climb = [...ends, ...ends.map((end) => end.clone().setZ(Math.max(end.z, returnAltitude)))];
      // Under an overhang there is no way up, and the plan says that return-to-home is not safe.
      const climbs = touchesPad || limits.underOverhangs ? [] : [climb];
      return [...climbs, ...wedges(line, pad, returnAltitude)].map((points) => ({
        name: `The way home from ${name.replace('Drone', 'drone')}`,
        corners: withHeightError(points, pad.z, limits),
        clearanceM: limits.clearance,
      }));
    });
  });
}
