// Checks of the flying that need no model: speeds, heights, keep-out volumes and the fence.
import { Line3, Vector3 } from 'three';
import type { Volume } from '../geometry/volume.ts';
import type { Limits, Plan } from '../plan/plan.ts';
import type { Check } from './check.ts';
import {
  airborneLegs,
  metres,
  returnLegs,
  seconds,
  TOLERANCE_M,
  TOLERANCE_SECONDS,
  trackLegs,
  type Leg,
} from './legs.ts';

const UP = new Vector3(0, 0, 1);

function quickest({ line }: Leg, { speed, climbRate, descentRate, acceleration }: Limits): number {
  const lengthM = line.distance();
  if (lengthM === 0) return 0;
  const { x, y, z } = line.delta(new Vector3()).normalize();
  const allowed = Math.min(speed / Math.hypot(x, y), (z > 0 ? climbRate : descentRate) / Math.abs(z));
  const peak = Math.min(allowed, Math.sqrt(acceleration * lengthM));
  return lengthM / peak + peak / acceleration;
}

export function checkSpeeds({ drones, limits }: Plan): Check {
  const faults = drones.flatMap(trackLegs).flatMap((leg) => {
    const needed = quickest(leg, limits) * (1 + limits.reserve);
    if (leg.isLanded && leg.line.distance() > TOLERANCE_M) return `${leg.name} moves along the ground.`;
    if (leg.end - leg.start >= needed - TOLERANCE_SECONDS) return [];
    return `${leg.name} is given ${seconds(leg.end - leg.start)}, and needs ${seconds(needed)}.`;
  });
  return {
    name: 'Speed',
    faults,
    detail: `every leg has ${Math.round(100 * limits.reserve)}% of time in reserve`,
  };
}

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

/** How far a point is outside a volume, on its furthest side; negative inside. It is convex along any line. */
function outside(volume: Volume, point: Vector3): number {
  const local = point.clone().sub(new Vector3(...volume.base));
  if (volume.shape === 'cylinder') {
    return Math.max(Math.hypot(local.x, local.y) - volume.radius, -local.z, local.z - volume.height);
  }
  const { x, y, z } = local.applyAxisAngle(UP, (volume.heading * Math.PI) / 180);
  const [width, depth, height] = volume.size;
  return Math.max(Math.abs(x) - width / 2, Math.abs(y) - depth / 2, -z, z - height);
}

const SEARCH_STEPS = 50;

function enters(volume: Volume, line: Line3): boolean {
  const at = (fraction: number): number => outside(volume, line.at(fraction, new Vector3()));
  if (at(0) > line.distance()) return false;
  let [low, high] = [0, 1];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const third = (high - low) / 3;
    if (at(low + third) < at(high - third)) high -= third;
    else low += third;
  }
  return at(low) < 0;
}

export function checkKeepOuts(plan: Plan): Check {
  const { keepOuts } = plan.limits;
  const legs = [...airborneLegs(plan), ...returnLegs(plan)];
  const faults = keepOuts.flatMap((volume, index) =>
    legs
      .filter(({ line }) => enters(volume, line))
      .map(({ name }) => `${name} enters keep-out volume ${volume.name ? `"${volume.name}"` : index + 1}.`),
  );
  return {
    name: 'Keep-out volumes',
    faults,
    detail: keepOuts.length > 0 ? `${keepOuts.length} checked` : 'there are none',
  };
}

export function checkFence(plan: Plan): Check {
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

  const faults = airborneLegs(plan).flatMap(({ name, line }) => {
    const level = new Line3(line.start.clone().setZ(0), line.end.clone().setZ(0));
    const touches = sides.some((side) => side.distanceSqToLine3(level) < TOLERANCE_M ** 2);
    return touches || !isInside(level.start) ? `${name} leaves the geofence.` : [];
  });
  return { name: 'Geofence', faults, detail: `${corners.length} corners` };
}
