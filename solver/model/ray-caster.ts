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

  constructor({ boxes, corners }: Bvh) {
    this.boxes = boxes;
    this.links = new Int32Array(boxes.buffer);
    this.corners = corners;
  }

  /** How far along the unit direction the nearest surface is; Infinity if none is nearer than `far`. */
  firstHit(ox: number, oy: number, oz: number, dx: number, dy: number, dz: number, far: number): number {
    return this.cast(ox, oy, oz, dx, dy, dz, far, false);
  }

  /** Whether any surface is nearer than `far`. Quicker than `firstHit`. */
  blocked(ox: number, oy: number, oz: number, dx: number, dy: number, dz: number, far: number): boolean {
    // Successive rays are neighbours, and often meet the same triangle.
    if (this.meet(this.triangle, ox, oy, oz, dx, dy, dz) < far) return true;
    return this.cast(ox, oy, oz, dx, dy, dz, far, true) < far;
  }

  /** A unit normal of the latest hit, on either side. */
  normal(): Vec3 {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(this.corners, 3 * this.triangle + corner));
    return normalize(cross(subtract(b, a), subtract(c, a)));
  }

  private cast(
    ox: number,
    oy: number,
    oz: number,
    dx: number,
    dy: number,
    dz: number,
    far: number,
    anyHit: boolean,
  ): number {
    const { boxes, links, stack } = this;
    const perX = dx === 0 ? HUGE : 1 / dx;
    const perY = dy === 0 ? HUGE : 1 / dy;
    const perZ = dz === 0 ? HUGE : 1 / dz;
    // Which of a box's two sides the ray meets first, on each axis.
    const nearX = dx < 0 ? 3 : 0;
    const nearY = dy < 0 ? 4 : 1;
    const nearZ = dz < 0 ? 5 : 2;
    const backwardAxes = (dx < 0 ? 1 : 0) | (dy < 0 ? 2 : 0) | (dz < 0 ? 4 : 0);

    let nearest = far;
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
          const reach = this.meet(triangle, ox, oy, oz, dx, dy, dz);
          if (reach >= nearest) continue;
          nearest = reach;
          this.triangle = triangle;
          if (anyHit) return nearest;
        }
      }
      if (depth === 0) return nearest < far ? nearest : Infinity;
      node = stack[--depth];
    }
  }

  /** Möller and Trumbore's test (1997). */
  private meet(
    triangle: number,
    ox: number,
    oy: number,
    oz: number,
    dx: number,
    dy: number,
    dz: number,
  ): number {
    const { corners } = this;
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
    const tx = ox - ax;
    const ty = oy - ay;
    const tz = oz - az;
    const u = (tx * px + ty * py + tz * pz) * inverse;
    if (!(u >= -EDGE_SLACK && u <= 1 + EDGE_SLACK)) return Infinity;

    const qx = ty * bz - tz * by;
    const qy = tz * bx - tx * bz;
    const qz = tx * by - ty * bx;
    const v = (dx * qx + dy * qy + dz * qz) * inverse;
    if (!(v >= -EDGE_SLACK && u + v <= 1 + EDGE_SLACK)) return Infinity;
    const reach = (cx * qx + cy * qy + cz * qz) * inverse;
    return reach >= 0 ? reach : Infinity;
  }
}
