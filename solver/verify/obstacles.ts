// Checks against the model's own triangles: clearance, and open sky.
import { Box3, Line3, Ray, Vector3, type Triangle } from 'three';
import type { MeshBVH } from 'three-mesh-bvh';
import type { Plan } from '../plan/plan.ts';
import type { Check } from './check.ts';
import { airborneLegs, metres, returnLegs, TOLERANCE_M, type Leg } from './legs.ts';

/** Over a pad, only what stands more than this above the pad is an obstacle: the rest is the ground. */
const GROUND_HEIGHT_M = 1;

/** The report gives the nearest approach when it is within this of the clearance. */
const REPORTED_ROOM_M = 1;

function isGroundAt({ touchesPad, box }: Leg, { a, b, c }: Triangle): boolean {
  return touchesPad && Math.max(a.z, b.z, c.z) < box.min.z + GROUND_HEIGHT_M;
}

function rayAlong(line: Line3): Ray {
  const direction = line.distance() > 0 ? line.delta(new Vector3()).normalize() : new Vector3(0, 0, 1);
  return new Ray(line.start, direction);
}

/** The least distance from a leg to the model, or `limitM` if that is less. */
function nearestApproach(index: MeshBVH, leg: Leg, limitM: number): number {
  const { line, box: legBox } = leg;
  const ray = rayAlong(line);
  const [grown, edge, point] = [new Box3(), new Line3(), new Vector3()];
  let nearest = limitM;
  // A triangle with no area may give NaN, which this passes over. Its edges still count.
  const consider = (distance: number): void => void (distance < nearest && (nearest = distance));
  const mayBeNearer = (box: Box3): boolean => {
    grown.copy(box).expandByScalar(nearest);
    return grown.intersectsBox(legBox) && ray.intersectsBox(grown);
  };

  index.shapecast({
    intersectsBounds: mayBeNearer,
    intersectsTriangle: (triangle) => {
      const { a, b, c } = triangle;
      if (isGroundAt(leg, triangle)) return false;
      if (ray.intersectTriangle(a, b, c, false, point) && point.distanceTo(line.start) <= line.distance())
        nearest = 0;
      for (const end of [line.start, line.end])
        consider(triangle.closestPointToPoint(end, point).distanceTo(end));
      consider(Math.sqrt(edge.set(a, b).distanceSqToLine3(line)));
      consider(Math.sqrt(edge.set(b, c).distanceSqToLine3(line)));
      consider(Math.sqrt(edge.set(c, a).distanceSqToLine3(line)));
      return nearest === 0;
    },
  });
  return nearest;
}

/** Whether any part of a triangle is straight above any part of a line. */
function overhangs({ a, b, c }: Triangle, { start, end }: Line3): boolean {
  const twiceArea = (p: Vector3, q: Vector3, r: Vector3): number =>
    (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x);
  const whole = twiceArea(a, b, c);
  if (Math.abs(whole) < 1e-12) return false;

  // A point is under the triangle where its three barycentric weights and its headroom are all positive.
  const [atStart, atEnd] = [start, end].map((point) => {
    const weights = [twiceArea(point, b, c), twiceArea(a, point, c), twiceArea(a, b, point)].map(
      (part) => part / whole,
    );
    return [...weights, weights[0] * a.z + weights[1] * b.z + weights[2] * c.z - point.z];
  });
  let [first, last] = [0, 1];
  for (const [index, from] of atStart.entries()) {
    const to = atEnd[index];
    if (from < 0 && to < 0) return false;
    if (from < 0) first = Math.max(first, from / (from - to));
    if (to < 0) last = Math.min(last, from / (from - to));
  }
  return first <= last;
}

function isUnderModel(index: MeshBVH, leg: Leg): boolean {
  const column = leg.box.clone();
  column.max.z = Infinity;
  const level = rayAlong(new Line3(leg.line.start.clone().setZ(0), leg.line.end.clone().setZ(0)));
  const shadow = new Box3();
  return index.shapecast({
    intersectsBounds: (box) => {
      shadow.copy(box).expandByScalar(TOLERANCE_M);
      [shadow.min.z, shadow.max.z] = [-1, 1];
      return box.intersectsBox(column) && level.intersectsBox(shadow);
    },
    intersectsTriangle: (triangle) => !isGroundAt(leg, triangle) && overhangs(triangle, leg.line),
  });
}

/** Waits and laps repeat legs, which need to be checked only once. */
function distinct(legs: readonly Leg[]): Leg[] {
  const seen = new Set<string>();
  return legs.filter(({ line, touchesPad }) => {
    const key = [...line.start, ...line.end, touchesPad].join();
    return !seen.has(key) && seen.add(key);
  });
}

export function checkObstacles(plan: Plan, index: MeshBVH): Check[] {
  const { clearance, underOverhangs } = plan.limits;
  const legs = distinct([...airborneLegs(plan), ...returnLegs(plan)]);
  const tooNear: string[] = [];
  let least = clearance + REPORTED_ROOM_M;
  for (const leg of legs) {
    const room = nearestApproach(index, leg, Math.max(least, clearance));
    if (room < clearance - TOLERANCE_M) tooNear.push(`${leg.name} passes ${metres(room)} from the model.`);
    least = Math.min(least, room);
  }
  const nearest = `${least === clearance + REPORTED_ROOM_M ? 'over ' : ''}${metres(least)}`;

  const covered = underOverhangs ? [] : legs.filter((leg) => isUnderModel(index, leg));
  return [
    { name: 'Clearance', faults: tooNear, detail: `nearest approach ${nearest}, limit ${metres(clearance)}` },
    {
      name: 'Open sky',
      faults: covered.map(({ name }) => `${name} is under the model.`),
      detail: underOverhangs
        ? 'not checked: the plan may fly under overhangs'
        : 'nothing of the model is above any leg',
    },
  ];
}
