// The room that a drone has beyond its clearance, measured on the model itself. Flying under overhangs needs it.
import { distance, type Vec3 } from '../geometry/vector.ts';
import type { Bvh } from '../model/packed-tree.ts';
import { RayCaster } from '../model/ray-caster.ts';
import { heightErrorAt, type AirspaceLimits } from './open-sky.ts';

/** A leg is walked in steps no shorter than this, and must have this much room to spare. */
export const LEAST_ROOM_M = 0.25;

/** The column of a drone's height error is tested at points no more than this share of the clearance apart. */
const COLUMN_STEP_IN_CLEARANCES = 0.6;

const LATTICE_STEP_IN_CLEARANCES = 0.25;

/** The lattice is kept in cubes of 16 points a side, each made when it is first needed. */
const CUBE_BITS = 4;
const CUBE_MASK = 2 ** CUBE_BITS - 1;
const CUBES_PER_AXIS = 2 ** 16;
const MOST_CUBES = 8000;

/** The kernel measures in 32 bits, which is this near at 10 km from the origin. */
const ROUNDING_M = 0.002;

export class Room {
  private readonly caster: RayCaster;
  private readonly limits: AirspaceLimits;
  /** The room at the points of a lattice, or NaN. Many legs cross the same air, and most are settled by these alone. */
  private readonly cubes = new Map<number, Float32Array>();
  private latest: { key: number; rooms: Float32Array } = { key: NaN, rooms: new Float32Array(0) };

  constructor(bvh: Bvh, limits: AirspaceLimits) {
    this.caster = new RayCaster(bvh);
    this.limits = limits;
  }

  /** How much nearer the model a point could be and still keep the clearance, whatever its height error. */
  at([x, y, z]: Vec3): number {
    const clearance = this.limits.clearance + ROUNDING_M;
    const errorM = heightErrorAt(this.limits, z);
    const room = this.caster.distanceTo(x, y, z, 3 * clearance + 1 + errorM) - clearance;
    if (errorM === 0 || room < 0 || room - errorM >= 4 * LEAST_ROOM_M) return room - errorM;

    // Height error brings a drone no nearer to a wall, so the column is measured, not a ball round the point.
    const steps = Math.ceil(errorM / (COLUMN_STEP_IN_CLEARANCES * clearance));
    let nearestM = room + clearance;
    for (let step = -steps; step <= steps; step++) {
      if (step !== 0) nearestM = this.caster.distanceTo(x, y, z + (errorM * step) / steps, nearestM);
    }
    return Math.sqrt(Math.max(0, nearestM ** 2 - (errorM / steps / 2) ** 2)) - clearance;
  }

  /** Most legs that are not clear do, which one ray shows. */
  passesThroughModel(from: Vec3, to: Vec3): boolean {
    const lengthM = distance(from, to);
    const east = (to[0] - from[0]) / lengthM;
    const north = (to[1] - from[1]) / lengthM;
    const up = (to[2] - from[2]) / lengthM;
    return lengthM > 0 && this.caster.blocked(from[0], from[1], from[2], east, north, up, lengthM) === 1;
  }

  isAlong(from: Vec3, to: Vec3): boolean {
    // Nearing an obstacle takes many exact steps, so first the lattice alone is asked whether the leg comes to one.
    const outline = this.walk(from, to, false);
    return outline === 'clear' || (outline === 'unsure' && this.walk(from, to, true) === 'clear');
  }

  /** Goes along a leg in steps as long as the room. Where the lattice leaves a doubt, it measures or else goes on. */
  private walk(from: Vec3, to: Vec3, measures: boolean): 'clear' | 'blocked' | 'unsure' {
    const { clearance, heightError } = this.limits;
    const lengthM = distance(from, to);
    let isSure = true;
    for (let flown = 0, share = 0; share < 1;) {
      share = flown < lengthM ? flown / lengthM : 1;
      const x = from[0] + share * (to[0] - from[0]);
      const y = from[1] + share * (to[1] - from[1]);
      const z = from[2] + share * (to[2] - from[2]);
      let room = this.byLattice(x, y, z);
      if (room === -Infinity) return 'blocked';
      if (room < LEAST_ROOM_M) {
        room = measures ? this.at([x, y, z]) : Math.max(LEAST_ROOM_M, LATTICE_STEP_IN_CLEARANCES * clearance);
        if (room < LEAST_ROOM_M) return 'blocked';
        isSure = measures;
      }
      // The height error grows along a leg that climbs.
      flown += room / (1 + heightError);
    }
    return isSure ? 'clear' : 'unsure';
  }

  /** No more than the true room; -Infinity where that is certainly too little. */
  private byLattice(x: number, y: number, z: number): number {
    const stepM = LATTICE_STEP_IN_CLEARANCES * this.limits.clearance;
    const east = Math.round(x / stepM);
    const north = Math.round(y / stepM);
    const up = Math.round(z / stepM);
    const rooms = this.cubeAt(east >> CUBE_BITS, north >> CUBE_BITS, up >> CUBE_BITS);
    const place = ((((east & CUBE_MASK) << CUBE_BITS) | (north & CUBE_MASK)) << CUBE_BITS) | (up & CUBE_MASK);
    if (Number.isNaN(rooms[place])) rooms[place] = this.at([east * stepM, north * stepM, up * stepM]);

    const awayM = Math.sqrt((x - east * stepM) ** 2 + (y - north * stepM) ** 2 + (z - up * stepM) ** 2);
    const doubtM = awayM * (1 + this.limits.heightError);
    const most = rooms[place] + doubtM + heightErrorAt(this.limits, up * stepM);
    return most < 0 ? -Infinity : rooms[place] - doubtM;
  }

  private cubeAt(east: number, north: number, up: number): Float32Array {
    const key = (east * CUBES_PER_AXIS + north) * CUBES_PER_AXIS + up;
    if (key === this.latest.key) return this.latest.rooms;
    let rooms = this.cubes.get(key);
    if (!rooms) {
      if (this.cubes.size === MOST_CUBES) this.cubes.clear();
      rooms = new Float32Array(2 ** (3 * CUBE_BITS)).fill(NaN);
      this.cubes.set(key, rooms);
    }
    this.latest.key = key;
    this.latest.rooms = rooms;
    return rooms;
  }
}
