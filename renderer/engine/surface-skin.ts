// Coverage is known at scattered points. The skin is the model cut finely enough to be coloured from them.
import {
  add,
  cross,
  distance,
  lerp,
  normalize,
  scale,
  subtract,
  vectorAt,
  type Vec3,
} from '../../solver/geometry/vector.ts';
import type { Mesh } from '../../solver/model/types.ts';
import type { SurfaceCoverage } from '../../solver/pipeline/results.ts';

/** Past this, a copy of the mesh is too heavy, and a tile is laid over the model at each point instead. */
const MOST_TRIANGLES = 1_500_000;
/** In point spacings: how far a point's colour spreads, and the longest edge of a triangle that it colours. */
const REACH = 1.6;
const LONGEST_EDGE = 1.5;

export type SurfacePoints = Pick<SurfaceCoverage, 'positions' | 'normals' | 'spacingM'>;

export interface SurfaceSkin {
  /** Three vertices a triangle. */
  positions: Float32Array;
  /** For each vertex, the point that colours its front and the one that colours its back; -1 for none. */
  points: Float32Array;
  /** Whether it has the model's whole shape, and is drawn in its place. */
  replacesModel: boolean;
}

class PointGrid {
  readonly #surface: SurfacePoints;
  readonly #reachM: number;
  /** Each cell lists every point within reach of it, so a search reads one cell. */
  readonly #cells = new Map<number, number[]>();

  constructor(surface: SurfacePoints) {
    this.#surface = surface;
    this.#reachM = REACH * surface.spacingM;
    const steps = [-this.#reachM, 0, this.#reachM];
    const offsets = steps.flatMap((x) => steps.flatMap((y) => steps.map((z): Vec3 => [x, y, z])));
    for (let point = 0; point < surface.positions.length / 3; point++) {
      for (const offset of offsets) {
        const key = this.#keyOf(add(vectorAt(surface.positions, point), offset));
        const cell = this.#cells.get(key);
        if (cell) cell.push(point);
        else this.#cells.set(key, [point]);
      }
    }
  }

  /** Cells a thousand apart share a key, which only adds points that are too far to be chosen. */
  #keyOf([x, y, z]: Vec3): number {
    const size = this.#reachM;
    return (
      ((Math.floor(x / size) & 1023) << 20) |
      ((Math.floor(y / size) & 1023) << 10) |
      (Math.floor(z / size) & 1023)
    );
  }

  hasPointsNear(place: Vec3): boolean {
    return this.#cells.has(this.#keyOf(place));
  }

  /** The nearest point for each side of a surface. One that faces another way counts as further. */
  nearest(place: Vec3, normal: Vec3): [number, number] {
    const { positions, normals } = this.#surface;
    const best: [number, number] = [-1, -1];
    let frontCost = Infinity;
    let backCost = Infinity;
    for (const point of this.#cells.get(this.#keyOf(place)) ?? []) {
      let squared = 0;
      let facing = 0;
      for (let axis = 0; axis < 3; axis++) {
        squared += (positions[3 * point + axis] - place[axis]) ** 2;
        facing += normals[3 * point + axis] * normal[axis];
      }
      const away = squared / this.#reachM ** 2;
      if (away > 1) continue;
      if (away - facing < frontCost) [best[0], frontCost] = [point, away - facing];
      if (away + facing < backCost) [best[1], backCost] = [point, away + facing];
    }
    return best;
  }
}

function cutMesh(mesh: Mesh, surface: SurfacePoints): SurfaceSkin {
  const grid = new PointGrid(surface);
  const positions: number[] = [];
  const points: number[] = [];
  const longestM = LONGEST_EDGE * surface.spacingM;
  const everyPoint = Array.from({ length: surface.positions.length / 3 }, (_, point) => point);

  /** `nearby` narrows as a large triangle is halved, so that ground far from the subject stays whole. */
  function cut(corners: Vec3[], normal: Vec3, nearby: number[]): void {
    const sides = corners.map((corner, index) => distance(corner, corners[(index + 1) % 3]));
    const sideM = Math.max(...sides);
    const first = sides.indexOf(sideM);
    const [a, b, c] = [0, 1, 2].map((step) => corners[(first + step) % 3]);
    const middle = lerp(a, b, 0.5);
    const isLarge = sideM > 16 * longestM;
    const near = isLarge
      ? nearby.filter((point) => distance(vectorAt(surface.positions, point), middle) < sideM)
      : nearby;
    const isFar = isLarge ? near.length === 0 : sideM < 2 * longestM && !grid.hasPointsNear(middle);

    if (sideM > longestM && !isFar) {
      cut([a, middle, c], normal, near);
      cut([middle, b, c], normal, near);
      return;
    }
    const shared = sideM < longestM / 4 ? grid.nearest(middle, normal) : undefined;
    for (const corner of [a, b, c]) {
      positions.push(...corner);
      points.push(...(shared ?? grid.nearest(corner, normal)));
    }
  }

  for (let first = 0; first < mesh.indices.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(mesh.positions, mesh.indices[first + corner]));
    cut([a, b, c], normalize(cross(subtract(b, a), subtract(c, a))), everyPoint);
  }
  return { positions: Float32Array.from(positions), points: Float32Array.from(points), replacesModel: true };
}

const TILE_CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

function tiles({ positions, normals, spacingM }: SurfacePoints): SurfaceSkin {
  const count = positions.length / 3;
  const skin = {
    positions: new Float32Array(18 * count),
    points: new Float32Array(12 * count),
    replacesModel: false,
  };
  for (let point = 0; point < count; point++) {
    const normal = vectorAt(normals, point);
    const across = normalize(cross(Math.abs(normal[2]) > 0.9 ? [0, 1, 0] : [0, 0, 1], normal));
    const along = cross(normal, across);
    const middle = add(vectorAt(positions, point), scale(normal, 0.15 * spacingM));
    for (const [corner, [u, v]] of TILE_CORNERS.entries()) {
      const offset = scale(add(scale(across, u), scale(along, v)), 0.6 * spacingM);
      skin.positions.set(add(middle, offset), 18 * point + 3 * corner);
    }
    skin.points.fill(point, 12 * point, 12 * point + 12);
  }
  return skin;
}

export function surfaceSkin(mesh: Mesh, surface: SurfacePoints, mostTriangles = MOST_TRIANGLES): SurfaceSkin {
  return mesh.indices.length / 3 > mostTriangles ? tiles(surface) : cutMesh(mesh, surface);
}
