import { cross, normalize, subtract, type Vec3 } from '../geometry/vector.ts';
import { rayKernel, type RayKernel } from '../kernel/modules.ts';
import { takeWorkspace } from '../kernel/workspace.ts';
import { packsOf, triangleAt, type Bvh } from './packed-tree.ts';

/** A ray in a batch is its origin, its unit direction and its reach. */
export const RAY_WORDS = 7;

/** Casts rays at two-sided triangles, and measures distances to them, in 32-bit numbers. */
export class RayCaster {
  /** How far along the unit direction the nearest surface is; Infinity if none is nearer than `far`. */
  readonly firstHit: RayKernel['firstHit'];
  /** 1 if any surface is nearer than `far`. Quicker than `firstHit`. */
  readonly blocked: RayKernel['blocked'];
  /** From a point to the nearest surface, or `limit` if that is less. */
  readonly distanceTo: RayKernel['distanceTo'];
  private readonly kernel: RayKernel;
  private readonly bvh: Bvh;
  private readonly packs: Float32Array;

  constructor(bvh: Bvh) {
    this.kernel = rayKernel(bvh.memory);
    this.firstHit = this.kernel.firstHit;
    this.blocked = this.kernel.blocked;
    this.distanceTo = this.kernel.distanceTo;
    this.bvh = bvh;
    this.packs = packsOf(bvh);
  }

  /** The triangle of the latest hit, in the hierarchy's order. */
  get triangle(): number {
    return this.kernel.hitTriangle(this.bvh.firstPack);
  }

  /** `firstHit` for a batch of rays, with the triangle of each hit. */
  firstHits(rays: Float32Array): { reaches: Float32Array; triangles: Uint32Array } {
    const { memory, firstPack } = this.bvh;
    const count = rays.length / RAY_WORDS;
    const { at, release } = takeWorkspace(memory, rays.byteLength + 8 * count);
    const reaches = new Float32Array(memory.buffer, at + rays.byteLength, count);
    const triangles = new Uint32Array(memory.buffer, reaches.byteOffset + 4 * count, count);
    new Float32Array(memory.buffer, at, rays.length).set(rays);
    this.kernel.firstHits(at, count, reaches.byteOffset, triangles.byteOffset, firstPack);
    const hits = { reaches: reaches.slice(), triangles: triangles.slice() };
    release();
    return hits;
  }

  /** A unit normal, on either side. */
  normal(triangle = this.triangle): Vec3 {
    const [a, b, c] = triangleAt(this.packs, triangle);
    return normalize(cross(subtract(b, a), subtract(c, a)));
  }
}
