// Checks against the model's own triangles: clearance, and open sky.
import { Box3, Line3, Ray, Vector3, type Triangle } from 'three';
import type { MeshBVH } from 'three-mesh-bvh';
import type { Plan } from '../plan/plan.ts';
import type { Check, Pausing } from './check.ts';
import { boxShape, distanceBetween, hullOf } from './convex.ts';
import { airborneLegs, metres, TOLERANCE_M, type Leg } from './legs.ts';
import type { Swept } from './swept.ts';

/** Over a pad, only what stands more than this above the pad is an obstacle: the rest is the ground. */
const GROUND_HEIGHT_M = 1;

/** The report gives the nearest approach when it is within this of the clearance. */
const REPORTED_ROOM_M = 1;

/** Or what lies in a slope through the pad, with a normal that points up by at least this much. */
const LEAST_UPWARD = 0.85;

function isGroundAt(pad: Vector3 | undefined, triangle: Triangle): boolean {
  if (!pad) return false;
  const { a, b, c } = triangle;
  if (Math.max(a.z, b.z, c.z) < pad.z + GROUND_HEIGHT_M) return true;
  const normal = triangle.getNormal(new Vector3());
  return Math.abs(normal.z) > LEAST_UPWARD && Math.abs(normal.dot(pad.clone().sub(a))) < GROUND_HEIGHT_M;
}

function rayAlong(line: Line3): Ray {
  const direction = line.distance() > 0 ? line.delta(new Vector3()).normalize() : new Vector3(0, 0, 1);
  return new Ray(line.start, direction);
}

/** The least distance from where a drone may be to the model, or `limitM` if that is less. */
function nearestApproach(index: MeshBVH, { corners, pad }: Swept, limitM: number): number {
  const shape = hullOf(corners);
  const bounds = new Box3().setFromPoints(corners);
  const grown = new Box3();
  let nearest = limitM;
  index.shapecast({
    intersectsBounds: (box) =>
      grown.copy(box).expandByScalar(nearest).intersectsBox(bounds) &&
      distanceBetween(shape, boxShape(box), nearest) < nearest,
    intersectsTriangle: (triangle) => {
      if (isGroundAt(pad, triangle)) return false;
      nearest = distanceBetween(shape, hullOf([triangle.a, triangle.b, triangle.c]), nearest);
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
    intersectsTriangle: (triangle) =>
      !isGroundAt(leg.touchesPad ? leg.box.min : undefined, triangle) && overhangs(triangle, leg.line),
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

function* checkClearance({ limits }: Plan, swept: readonly Swept[], index: MeshBVH): Pausing<Check> {
  const { clearance, heightError = 0, acceptanceRadius = 0 } = limits;
  const faults = new Map<string, string>();
  let spareM = REPORTED_ROOM_M;
  for (const piece of swept) {
    const room = nearestApproach(index, piece, piece.clearanceM + Math.max(spareM, 0));
    if (room < piece.clearanceM - TOLERANCE_M && !faults.has(piece.name)) {
      faults.set(piece.name, `${piece.name} passes ${metres(room)} from the model.`);
    }
    spareM = Math.min(spareM, room - piece.clearanceM);
    yield;
  }
  const nearest = `${spareM > REPORTED_ROOM_M - TOLERANCE_M ? 'over ' : ''}${metres(clearance + spareM)}`;
  const allowances =
    heightError + acceptanceRadius > 0
      ? `, even ${metres(acceptanceRadius)} off the leg and ${Number((100 * heightError).toFixed(1))}% off in height`
      : '';
  return {
    name: 'Clearance',
    faults: [...faults.values()],
    detail: `nearest approach ${nearest}, limit ${metres(clearance)}${allowances}`,
  };
}

export function* checkObstacles(plan: Plan, swept: readonly Swept[], index: MeshBVH): Pausing<Check[]> {
  const { underOverhangs } = plan.limits;
  const covered = underOverhangs
    ? []
    : distinct(airborneLegs(plan)).filter((leg) => isUnderModel(index, leg));
  return [
    yield* checkClearance(plan, swept, index),
    {
      name: 'Open sky',
      faults: covered.map(({ name }) => `${name} is under the model.`),
      detail: underOverhangs
        ? 'not checked: the plan may fly under overhangs'
        : 'nothing of the model is above any leg',
    },
  ];
}
