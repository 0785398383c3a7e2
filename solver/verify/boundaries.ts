// Checks of where the drones go that need no model: heights, keep-out volumes and the fence.
import { Line3, Vector3 } from 'three';
import type { Volume } from '../geometry/volume.ts';
import type { Plan } from '../plan/plan.ts';
import type { Check } from './check.ts';
import { distanceBetween, hullOf, type Convex } from './convex.ts';
import { airborneLegs, metres, TOLERANCE_M } from './legs.ts';
import type { Swept } from './swept.ts';

const UP = new Vector3(0, 0, 1);

/** A keep-out volume reaches down to the ground, wherever that is: a drone may pass over it, never under it. */
const KEEP_OUT_BOTTOM_Z = -1e4;

export function checkHeights(plan: Plan): Check {
  const { minAltitude, maxAltitude } = plan.limits;
  const faults: string[] = [];
  let highest = -Infinity;
  for (const { name, box, touchesPad } of airborneLegs(plan)) {
    const drift = Math.hypot(box.max.x - box.min.x, box.max.y - box.min.y);
    if (touchesPad && drift > TOLERANCE_M) faults.push(`${name} is not vertical over its pad.`);
    if (!touchesPad && box.min.z < minAltitude - TOLERANCE_M) faults.push(`${name} is below the floor.`);
    if (box.max.z > (maxAltitude ?? Infinity) + TOLERANCE_M) faults.push(`${name} is above the ceiling.`);
    highest = Math.max(highest, box.max.z);
  }
  const limit = maxAltitude === null ? 'no ceiling' : `ceiling ${metres(maxAltitude)}`;
  return { name: 'Height', faults, detail: `highest ${metres(highest)}, ${limit}` };
}

function shapeOf(volume: Volume): Convex {
  const [x, y, z] = volume.base;
  const top = z + (volume.shape === 'box' ? volume.size[2] : volume.height);
  return (direction) => {
    const side = direction.clone().setZ(0);
    if (volume.shape === 'cylinder') {
      side.setLength(volume.radius);
    } else {
      const turn = (volume.heading * Math.PI) / 180;
      side.applyAxisAngle(UP, turn);
      side.set((side.x < 0 ? -0.5 : 0.5) * volume.size[0], (side.y < 0 ? -0.5 : 0.5) * volume.size[1], 0);
      side.applyAxisAngle(UP, -turn);
    }
    return side.add(new Vector3(x, y, direction.z > 0 ? top : KEEP_OUT_BOTTOM_Z));
  };
}

export function checkKeepOuts({ limits: { keepOuts, clearance } }: Plan, swept: readonly Swept[]): Check {
  const faults = keepOuts.flatMap((volume, index) => {
    const shape = shapeOf(volume);
    const label = `keep-out volume ${volume.name ? `"${volume.name}"` : index + 1}`;
    return swept.flatMap(({ name, corners, clearanceM }) => {
      const room = distanceBetween(hullOf(corners), shape, clearanceM);
      if (room >= clearanceM - TOLERANCE_M) return [];
      return room > 0 ? `${name} passes ${metres(room)} from ${label}.` : `${name} enters ${label}.`;
    });
  });
  return {
    name: 'Keep-out volumes',
    faults: [...new Set(faults)],
    detail: keepOuts.length > 0 ? `${keepOuts.length} kept ${metres(clearance)} away` : 'there are none',
  };
}

export function checkFence(plan: Plan, swept: readonly Swept[]): Check {
  const corners = (plan.limits.geofence ?? []).map(([x, y]) => new Vector3(x, y, 0));
  if (corners.length === 0) return { name: 'Geofence', faults: [], detail: 'there is none' };
  const sides = corners.map((corner, index) => new Line3(corner, corners[(index + 1) % corners.length]));
  const isInside = ({ x, y }: Vector3): boolean => {
    const crossed = sides.filter(({ start, end }) => {
      const fraction = (y - start.y) / (end.y - start.y);
      return start.y > y !== end.y > y && start.x + fraction * (end.x - start.x) > x;
    });
    return crossed.length % 2 === 1;
  };

  const faults = swept.flatMap(({ name, corners: points }) => {
    const shadow = hullOf(points.map((point) => point.clone().setZ(0)));
    const touches = sides.some(
      ({ start, end }) => distanceBetween(shadow, hullOf([start, end]), TOLERANCE_M) < TOLERANCE_M,
    );
    return touches || !isInside(points[0]) ? `${name} leaves the geofence.` : [];
  });
  return { name: 'Geofence', faults: [...new Set(faults)], detail: `${corners.length} corners` };
}
