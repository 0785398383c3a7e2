// The distance between two convex shapes, by the method of Gilbert, Johnson and Keerthi (1988). Every shape that the
// verifier measures is convex: a leg with its height error, the way home, a triangle, a box or a keep-out volume.
import { Line3, Triangle, Vector3, type Box3 } from 'three';

/** A convex shape, given by its furthest point in any direction. */
export type Convex = (direction: Vector3) => Vector3;

const PRECISION_M = 1e-4;
const MOST_STEPS = 64;
const ORIGIN = new Vector3();

export function hullOf(points: readonly Vector3[]): Convex {
  return (direction) =>
    points.reduce((best, point) => (point.dot(direction) > best.dot(direction) ? point : best));
}

export function boxShape({ min, max }: Box3): Convex {
  return ({ x, y, z }) => new Vector3(x > 0 ? max.x : min.x, y > 0 ? max.y : min.y, z > 0 ? max.z : min.z);
}

interface Nearest {
  point: Vector3;
  /** The corners of the edge or face on which it lies. */
  corners: Vector3[];
}

/** The point nearest the origin on the edges and faces that end in `newest`. */
function nearestWith(newest: Vector3, others: readonly Vector3[]): Nearest {
  let best: Nearest = { point: newest, corners: [newest] };
  // A face with no area gives NaN, which this passes over. Its edges still count.
  const consider = (point: Vector3, corners: Vector3[]): void => {
    if (point.lengthSq() < best.point.lengthSq()) best = { point, corners };
  };
  for (const [index, one] of others.entries()) {
    consider(new Line3(newest, one).closestPointToPoint(ORIGIN, true, new Vector3()), [newest, one]);
    for (const other of others.slice(0, index)) {
      const face = new Triangle(newest, one, other);
      consider(face.closestPointToPoint(ORIGIN, new Vector3()), [newest, one, other]);
    }
  }
  return best;
}

/**
 * The distance between two shapes, or `limitM` if that is less; 0 where they overlap. It is never too large: the
 * result is the gap along some direction, which no two points of the shapes can be nearer than.
 */
export function distanceBetween(one: Convex, other: Convex, limitM: number): number {
  const furthestAgainst = (direction: Vector3): Vector3 =>
    one(direction.clone().negate()).clone().sub(other(direction));
  const first = furthestAgainst(new Vector3(0, 0, 1));
  let nearest: Nearest = { point: first, corners: [first] };
  let provedM = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    const foundM = nearest.point.length();
    if (foundM - provedM <= PRECISION_M) break;
    const corner = furthestAgainst(nearest.point);
    provedM = Math.max(provedM, corner.dot(nearest.point) / foundM);
    if (provedM >= limitM) return limitM;

    const next = nearestWith(corner, nearest.corners);
    if (next.point.length() >= foundM) break;
    nearest = next;
  }
  return provedM;
}
