import { cross, normalize, subtract, vectorAt, type Vec3 } from '../geometry/vector.ts';

/** A node is its box (least x, y, z, then greatest) and two integers. */
export const NODE_WORDS = 8;

/** A bounding volume hierarchy in depth-first order, so that a node's first child follows it. */
export interface Bvh {
  /**
   * The nodes. A leaf's integers are its first triangle and its count. Another node's are the place of its
   * second child and -1 minus its split axis.
   */
  boxes: Float32Array;
  /** Nine numbers a triangle. Triangles that are near in this order are near in space. */
  corners: Float32Array;
  /** Each triangle's index in the mesh. */
  meshTriangle: Uint32Array;
}

const DEEPEST_TREE = 64;

/** Stands in for the reciprocal of zero, whose product with zero would be NaN. */
const HUGE = 1e30;

/** Widens each triangle a little, so that no ray slips between two that share an edge. */
const EDGE_SLACK = 1e-9;

/** Casts rays at two-sided triangles, and allocates nothing while it does. */
export class RayCaster {
  /** The triangle of the latest hit, in the hierarchy's order. */
  triangle = 0;
  private readonly boxes: Float32Array;
  private readonly links: Int32Array;
  private readonly corners: Float32Array;
  private readonly stack = new Int32Array(DEEPEST_TREE);
  /** Origin, direction and reach. As arguments, each of these numbers would be boxed on the heap at every call. */
  private readonly ray = new Float64Array(7);

  constructor({ boxes, corners }: Bvh) {
    this.boxes = boxes;
    this.links = new Int32Array(boxes.buffer);
    this.corners = corners;
  }

  /** How far along the unit direction the nearest surface is; Infinity if none is nearer than `far`. */
  firstHit(ox: number, oy: number, oz: number, dx: number, dy: number, dz: number, far: number): number {
    this.aim(ox, oy, oz, dx, dy, dz, far);
    return this.cast(false) ? this.ray[6] : Infinity;
  }

  /** Whether any surface is nearer than `far`. Quicker than `firstHit`. */
  blocked(ox: number, oy: number, oz: number, dx: number, dy: number, dz: number, far: number): boolean {
    this.aim(ox, oy, oz, dx, dy, dz, far);
    // Successive rays are neighbours, and often meet the same triangle.
    return this.meets(this.triangle) || this.cast(true);
  }

  /** A unit normal of the latest hit, on either side. */
  normal(): Vec3 {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(this.corners, 3 * this.triangle + corner));
    return normalize(cross(subtract(b, a), subtract(c, a)));
  }

  private aim(ox: number, oy: number, oz: number, dx: number, dy: number, dz: number, far: number): void {
    const { ray } = this;
    ray[0] = ox;
    ray[1] = oy;
    ray[2] = oz;
    ray[3] = dx;
    ray[4] = dy;
    ray[5] = dz;
    ray[6] = far;
  }

  private cast(anyHit: boolean): boolean {
    const { boxes, links, stack, ray } = this;
    const ox = ray[0];
    const oy = ray[1];
    const oz = ray[2];
    const perX = ray[3] === 0 ? HUGE : 1 / ray[3];
    const perY = ray[4] === 0 ? HUGE : 1 / ray[4];
    const perZ = ray[5] === 0 ? HUGE : 1 / ray[5];
    // Which of a box's two sides the ray meets first, on each axis.
    const nearX = perX < 0 ? 3 : 0;
    const nearY = perY < 0 ? 4 : 1;
    const nearZ = perZ < 0 ? 5 : 2;
    const backwardAxes = (perX < 0 ? 1 : 0) | (perY < 0 ? 2 : 0) | (perZ < 0 ? 4 : 0);

    let nearest = ray[6];
    let hasHit = false;
    let depth = 0;
    let node = 0;
    for (;;) {
      const enterX = (boxes[node + nearX] - ox) * perX;
      const enterY = (boxes[node + nearY] - oy) * perY;
      const enterZ = (boxes[node + nearZ] - oz) * perZ;
      const leaveX = (boxes[node + 3 - nearX] - ox) * perX;
      const leaveY = (boxes[node + 5 - nearY] - oy) * perY;
      const leaveZ = (boxes[node + 7 - nearZ] - oz) * perZ;
      // Comparisons joined without branches: the processor cannot predict them one by one.
      const misses =
        +(enterX > leaveY) |
        +(enterX > leaveZ) |
        +(enterX > nearest) |
        +(leaveX < 0) |
        +(enterY > leaveX) |
        +(enterY > leaveZ) |
        +(enterY > nearest) |
        +(leaveY < 0) |
        +(enterZ > leaveX) |
        +(enterZ > leaveY) |
        +(enterZ > nearest) |
        +(leaveZ < 0);

      if (misses === 0) {
        const link = links[node + 6];
        const count = links[node + 7];
        if (count < 0) {
          const secondIsNearer = (backwardAxes >> (-1 - count)) & 1;
          stack[depth++] = secondIsNearer ? node + NODE_WORDS : link;
          node = secondIsNearer ? link : node + NODE_WORDS;
          continue;
        }
        for (let triangle = link; triangle < link + count; triangle++) {
          if (!this.meets(triangle)) continue;
          this.triangle = triangle;
          if (anyHit) return true;
          nearest = ray[6];
          hasHit = true;
        }
      }
      if (depth === 0) return hasHit;
      node = stack[--depth];
    }
  }

  /** Möller and Trumbore's test (1997). A hit shortens the ray to it. */
  private meets(triangle: number): boolean {
    const { corners, ray } = this;
    const dx = ray[3];
    const dy = ray[4];
    const dz = ray[5];
    const at = 9 * triangle;
    const ax = corners[at];
    const ay = corners[at + 1];
    const az = corners[at + 2];
    const bx = corners[at + 3] - ax;
    const by = corners[at + 4] - ay;
    const bz = corners[at + 5] - az;
    const cx = corners[at + 6] - ax;
    const cy = corners[at + 7] - ay;
    const cz = corners[at + 8] - az;

    const px = dy * cz - dz * cy;
    const py = dz * cx - dx * cz;
    const pz = dx * cy - dy * cx;
    const inverse = 1 / (bx * px + by * py + bz * pz);
    const tx = ray[0] - ax;
    const ty = ray[1] - ay;
    const tz = ray[2] - az;
    const u = (tx * px + ty * py + tz * pz) * inverse;
    if (!(u >= -EDGE_SLACK && u <= 1 + EDGE_SLACK)) return false;

    const qx = ty * bz - tz * by;
    const qy = tz * bx - tx * bz;
    const qz = tx * by - ty * bx;
    const v = (dx * qx + dy * qy + dz * qz) * inverse;
    if (!(v >= -EDGE_SLACK && u + v <= 1 + EDGE_SLACK)) return false;
    const reach = (cx * qx + cy * qy + cz * qz) * inverse;
    if (!(reach >= 0 && reach < ray[6])) return false;
    ray[6] = reach;
    return true;
  }
}
