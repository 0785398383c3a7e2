// The room that a drone has beyond its clearance, measured on the model itself. Flying under overhangs needs it.
import { Vector3 } from 'three';
import type { MeshBVH } from 'three-mesh-bvh';
import { distance, lerp, type Vec3 } from '../geometry/vector.ts';
import { heightErrorAt, type AirspaceLimits } from './open-sky.ts';

/** A leg is walked in steps no shorter than this, and must have this much room to spare. */
export const LEAST_ROOM_M = 0.25;

/** The column of a drone's height error is tested at points no more than this share of the clearance apart. */
const COLUMN_STEP_IN_CLEARANCES = 0.6;

const LATTICE_STEP_IN_CLEARANCES = 0.25;
const LATTICE_POINTS_PER_AXIS = 2 ** 16;
const MOST_REMEMBERED = 4_000_000;

export class Room {
  private readonly index: MeshBVH;
  private readonly limits: AirspaceLimits;
  /** The room at the points of a lattice. Many legs cross the same air, and most are settled by these alone. */
  private readonly atLattice = new Map<number, number>();

  constructor(index: MeshBVH, limits: AirspaceLimits) {
    this.index = index;
    this.limits = limits;
  }

  /** How much nearer the model a point could be and still keep the clearance, whatever its height error. */
  at([x, y, z]: Vec3): number {
    const { clearance } = this.limits;
    const errorM = heightErrorAt(this.limits, z);
    const limitM = 2 * clearance + 1 + errorM;
    const point = new Vector3(x, y, z);
    const room = this.distanceToModel(point, limitM) - clearance;
    if (errorM === 0 || room < 0 || room - errorM >= 4 * LEAST_ROOM_M) return room - errorM;

    // Height error brings a drone no nearer to a wall, so the column is measured, not a ball round the point.
    const steps = Math.ceil(errorM / (COLUMN_STEP_IN_CLEARANCES * clearance));
    let nearestM = room + clearance;
    for (let step = -steps; step <= steps; step++) {
      if (step !== 0) nearestM = this.distanceToModel(point.setZ(z + (errorM * step) / steps), nearestM);
    }
    return Math.sqrt(Math.max(0, nearestM ** 2 - (errorM / steps / 2) ** 2)) - clearance;
  }

  isAlong(from: Vec3, to: Vec3): boolean {
    const lengthM = distance(from, to);
    // Most legs that fail pass through the model, which the lattice shows at a glance.
    for (let flown = this.limits.clearance; flown < lengthM; flown += this.limits.clearance) {
      if (this.byLattice(lerp(from, to, flown / lengthM)).most < 0) return false;
    }
    for (let flown = 0; flown < lengthM;) {
      const room = this.atLeast(lerp(from, to, flown / lengthM));
      if (room < LEAST_ROOM_M) return false;
      // The height error grows along a leg that climbs.
      flown += room / (1 + this.limits.heightError);
    }
    return this.atLeast(to) >= LEAST_ROOM_M;
  }

  /** No more than the true room. */
  private atLeast(point: Vec3): number {
    const { least } = this.byLattice(point);
    return least >= LEAST_ROOM_M ? least : this.at(point);
  }

  private byLattice(point: Vec3): { least: number; most: number } {
    const { clearance, heightError } = this.limits;
    const stepM = LATTICE_STEP_IN_CLEARANCES * clearance;
    const [east, north, up] = [
      Math.round(point[0] / stepM),
      Math.round(point[1] / stepM),
      Math.round(point[2] / stepM),
    ];
    const key = (east * LATTICE_POINTS_PER_AXIS + north) * LATTICE_POINTS_PER_AXIS + up;
    const node: Vec3 = [east * stepM, north * stepM, up * stepM];
    let room = this.atLattice.get(key);
    if (room === undefined) {
      if (this.atLattice.size === MOST_REMEMBERED) this.atLattice.clear();
      room = this.at(node);
      this.atLattice.set(key, room);
    }
    const doubtM = distance(point, node) * (1 + heightError);
    return { least: room - doubtM, most: room + doubtM + heightErrorAt(this.limits, node[2]) };
  }

  /** The distance from a point to the model, or `limitM` if that is less. */
  private distanceToModel(point: Vector3, limitM: number): number {
    return Math.min(this.index.closestPointToPoint(point, undefined, 0, limitM)?.distance ?? limitM, limitM);
  }
}
