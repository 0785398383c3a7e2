import { cross, normalize, subtract, type Vec3 } from '../geometry/vector.ts';
import { rayKernel, type RayKernel } from '../kernel/modules.ts';
import { packsOf, triangleAt, type Bvh } from './bvh.ts';

/** Casts rays at two-sided triangles, and measures distances to them, in 32-bit numbers. */
export class RayCaster {
  /** How far along the unit direction the nearest surface is; Infinity if none is nearer than `far`. */
  readonly firstHit: RayKernel['firstHit'];
  /** 1 if any surface is nearer than `far`. Quicker than `firstHit`. */
  readonly blocked: RayKernel['blocked'];
  /** From a point to the nearest surface, or `limit` if that is less. */
  readonly distanceTo: RayKernel['distanceTo'];
  private readonly kernel: RayKernel;
  private readonly firstPack: number;
  private readonly packs: Float32Array;

  constructor(bvh: Bvh) {
    this.kernel = rayKernel(bvh.memory);
    this.firstHit = this.kernel.firstHit;
    this.blocked = this.kernel.blocked;
    this.distanceTo = this.kernel.distanceTo;
    this.firstPack = bvh.firstPack;
    this.packs = packsOf(bvh);
  }

  /** The triangle of the latest hit, in the hierarchy's order. */
  get triangle(): number {
    return this.kernel.hitTriangle(this.firstPack);
  }

  /** A unit normal of the latest hit, on either side. */
  normal(): Vec3 {
    const [a, b, c] = triangleAt(this.packs, this.triangle);
    return normalize(cross(subtract(b, a), subtract(c, a)));
  }
}
