// The floor and the ceiling over uneven ground, from the heights that the plan keeps.
import { Line3, Vector3 } from 'three';
import type { Plan, PlanGround } from '../plan/plan.ts';
import type { Check } from './check.ts';
import { airborneLegsOf, metres, TOLERANCE_M } from './legs.ts';
import { padOf } from './swept.ts';

/** A piece of a line that is over one cell. */
interface Crossing {
  groundZ: number;
  ends: Vector3[];
}

/** Cuts a line wherever it crosses the side of a cell. */
function crossings({ west, south, cellSize, columns, heights }: PlanGround, line: Line3): Crossing[] {
  const cuts = [0, 1];
  for (const [axis, first] of [
    ['x', west],
    ['y', south],
  ] as const) {
    const [from, to] = [line.start, line.end].map((end) => (end[axis] - first) / cellSize);
    for (let side = Math.floor(Math.min(from, to)) + 1; side < Math.max(from, to); side++)
      cuts.push((side - from) / (to - from));
  }
  cuts.sort((a, b) => a - b);
  const indexAlong = (offsetM: number, count: number): number =>
    Math.min(count - 1, Math.max(0, Math.floor(offsetM / cellSize)));
  return cuts.slice(1).map((end, index) => {
    const { x, y } = line.at((cuts[index] + end) / 2, new Vector3());
    const cell = indexAlong(y - south, heights.length / columns) * columns + indexAlong(x - west, columns);
    return { groundZ: heights[cell], ends: [cuts[index], end].map((share) => line.at(share, new Vector3())) };
  });
}

/** The level flights home from along a leg, a cell apart. */
function waysHome(leg: Line3, pad: Vector3, returnZ: number, spacingM: number): Line3[] {
  const steps = Math.max(1, Math.ceil(leg.distance() / spacingM));
  return Array.from({ length: steps + 1 }, (_, step) => {
    const start = leg.at(step / steps, new Vector3());
    start.z = Math.max(start.z, returnZ);
    return new Line3(start, pad.clone().setZ(start.z));
  });
}

export function checkGround({ drones, limits }: Plan, ground: PlanGround): Check {
  const { floor, ceiling, cellSize, heights } = ground;
  const highestGround = heights.reduce((one, other) => Math.max(one, other));
  const faults: string[] = [];
  let [lowest, highest] = [Infinity, -Infinity];
  for (const [index, drone] of drones.entries()) {
    const pad = padOf(drone);
    const lowestTrueZ = (z: number): number => z - (limits.heightError ?? 0) * Math.abs(z - (pad?.z ?? z));
    const leastHeight = (pieces: readonly Crossing[]): number =>
      pieces.reduce(
        (least, { groundZ, ends }) => Math.min(least, ...ends.map(({ z }) => lowestTrueZ(z) - groundZ)),
        Infinity,
      );

    for (const { name, line, touchesPad } of airborneLegsOf(drone, index)) {
      const pieces = crossings(ground, line);
      const most = pieces.reduce(
        (greatest, { groundZ, ends }) => Math.max(greatest, ...ends.map(({ z }) => z - groundZ)),
        -Infinity,
      );
      if (most > ceiling + TOLERANCE_M)
        faults.push(`${name} is ${metres(most)} above the ground, over the ceiling.`);
      if (touchesPad) continue;
      const least = leastHeight(pieces);
      if (least < floor - TOLERANCE_M)
        faults.push(`${name} is ${metres(least)} above the ground, under the floor.`);
      [lowest, highest] = [Math.min(lowest, least), Math.max(highest, most)];

      const { returnAltitude } = drone;
      if (!pad || returnAltitude === undefined || lowestTrueZ(returnAltitude) >= highestGround + floor)
        continue;
      if (
        waysHome(line, pad, returnAltitude, cellSize).some(
          (way) => leastHeight(crossings(ground, way)) < floor - TOLERANCE_M,
        )
      ) {
        faults.push(`The way home from ${name.replace('Drone', 'drone')} is under the floor.`);
      }
    }
  }
  const detail = `from ${metres(lowest)} to ${metres(highest)} above it, limits ${metres(floor)} and ${metres(ceiling)}`;
  return { name: 'Ground', faults, detail };
}
