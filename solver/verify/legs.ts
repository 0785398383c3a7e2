// The verifier reads only the plan and the mesh. It shares no logic with the planner, so that one mistake cannot
// be made twice: nothing in this folder takes a route, a time or a distance from code that planned it.
import { Box3, Line3, Vector3 } from 'three';
import type { Drone, Plan, TrackPoint } from '../plan/plan.ts';

export const TOLERANCE_M = 0.01;
export const TOLERANCE_SECONDS = 0.005;

export interface Leg {
  /** Such as "Drone 2, leg 14". */
  name: string;
  line: Line3;
  box: Box3;
  /** Track times. */
  start: number;
  end: number;
  /** Both ends are on the ground. */
  isLanded: boolean;
  /** At least one end is. */
  touchesPad: boolean;
  /** The drone does not stop at one of its ends. */
  isPassed: boolean;
}

function legsAlong(points: readonly TrackPoint[], name: string): Leg[] {
  return points.slice(1).map((to, index) => {
    const from = points[index];
    const line = new Line3(new Vector3(...from.position), new Vector3(...to.position));
    return {
      name: `${name} ${index + 1}`,
      line,
      box: new Box3().setFromPoints([line.start, line.end]),
      start: from.t,
      end: to.t,
      isLanded: from.pad === true && to.pad === true,
      touchesPad: from.pad === true || to.pad === true,
      isPassed: from.speed !== undefined || to.speed !== undefined,
    };
  });
}

export function trackLegs({ track }: Drone, drone: number): Leg[] {
  return legsAlong(track, `Drone ${drone + 1}, leg`);
}

/** Every leg that a drone flies in the air: its track, and the untimed ways to and from it. */
export function airborneLegsOf(drone: Drone, index: number): Leg[] {
  const { approach = [], retreat = [] } = drone;
  const wayIn = approach.map((position, point) => ({ t: 0, position, pad: point === 0 }));
  const wayOut = retreat.map((position, point) => ({ t: 0, position, pad: point === retreat.length - 1 }));
  return [
    ...trackLegs(drone, index).filter((leg) => !leg.isLanded),
    ...legsAlong(wayIn, `Drone ${index + 1}, approach leg`),
    ...legsAlong(wayOut, `Drone ${index + 1}, retreat leg`),
  ];
}

export function airborneLegs({ drones }: Plan): Leg[] {
  return drones.flatMap(airborneLegsOf);
}

export function metres(value: number): string {
  return `${Number(value.toFixed(2))} m`;
}

export function seconds(value: number): string {
  return `${Number(value.toFixed(1))} s`;
}
