// Coverage is known at scattered points. The skin is the model cut finely enough to be coloured from them.
import { boundsOfPoints, emptyBounds, grow, include, within } from '../../solver/geometry/bounds.ts';
import {
  add,
  cross,
  distance,
  dot,
  length,
  lerp,
  normalize,
  scale,
  subtract,
  vectorAt,
  type Bounds,
  type Vec3,
} from '../../solver/geometry/vector.ts';
import type { Mesh } from '../../solver/model/types.ts';
import type { SurfaceCoverage } from '../../solver/views/coverage.ts';

/** Past this, a copy of the mesh is too heavy, and a tile is laid over the model at each point instead. */
const MOST_TRIANGLES = 1_500_000;
/** In point spacings: how far a point's colour spreads, and the side of a cell of the skin. */
const REACH = 1.6;
const CELL = 1.4;
const MOST_ROWS = 32;

export type SurfacePoints = Pick<SurfaceCoverage, 'positions' | 'normals' | 'spacingM'>;

export interface SurfaceSkin {
  /** Three vertices a triangle. */
  positions: Float32Array;
  /** For each vertex, the point that colours its front and the one that colours its back; -1 for none. */
  points: Float32Array;
  /** Whether it has the model's whole shape, and is drawn in its place. */
  replacesModel: boolean;
}

interface SkinVertex {
  place: Vec3;
  points: [number, number];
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

type Triangle = [Vec3, Vec3, Vec3];

/** The same triangle, wound the same way, with its longest edge from the first corner to the second. */
function longestEdgeFirst([a, b, c]: Triangle): Triangle {
  const [ab, bc, ca] = [distance(a, b), distance(b, c), distance(c, a)];
  if (ab >= bc && ab >= ca) return [a, b, c];
  return bc >= ca ? [b, c, a] : [c, a, b];
}

class SkinCutter {
  readonly #grid: PointGrid;
  readonly #reached: Bounds;
  readonly #cellM: number;
  readonly #positions: number[] = [];
  readonly #points: number[] = [];

  constructor(surface: SurfacePoints) {
    const bounds = emptyBounds();
    for (let point = 0; point < surface.positions.length / 3; point++)
      include(bounds, ...vectorAt(surface.positions, point));
    this.#grid = new PointGrid(surface);
    this.#reached = grow(bounds, REACH * surface.spacingM);
    this.#cellM = CELL * surface.spacingM;
  }

  add(triangle: Triangle): void {
    const [a, b, c] = longestEdgeFirst(triangle);
    const across = cross(subtract(b, a), subtract(c, a));
    const [normal, baseM] = [normalize(across), distance(a, b)];
    if (!within(boundsOfPoints(triangle), this.#reached, 0)) {
      this.#emit(triangle.map((place) => ({ place, points: [-1, -1] })));
    } else if (baseM < this.#cellM / 2) {
      const points = this.#grid.nearest(lerp(a, b, 0.5), normal);
      this.#emit(triangle.map((place) => ({ place, points })));
    } else if (baseM < this.#cellM) {
      this.#emit(triangle.map((place) => this.#vertex(place, normal)));
    } else if (length(across) / baseM > MOST_ROWS * this.#cellM) {
      // Halving first lets the part of a wide ground plane that is far from the subject stay whole.
      const middle = lerp(a, b, 0.5);
      this.add([a, middle, c]);
      this.add([middle, b, c]);
    } else {
      const foot = lerp(a, b, dot(subtract(c, a), subtract(b, a)) / baseM ** 2);
      this.#slice([a, foot], [a, c], normal);
      this.#slice([foot, b], [c, b], normal);
    }
  }

  skin(): SurfaceSkin {
    return {
      positions: Float32Array.from(this.#positions),
      points: Float32Array.from(this.#points),
      replacesModel: true,
    };
  }

  /** Cuts the right triangle between two edges into columns, and those into rows. A sliver so stays one row high. */
  #slice(bottom: [Vec3, Vec3], top: [Vec3, Vec3], normal: Vec3): void {
    const columns = Math.ceil(distance(...bottom) / this.#cellM);
    for (let column = 0; column < columns; column++) {
      const [left, right] = [column, column + 1].map((side): [Vec3, Vec3] => [
        lerp(...bottom, side / columns),
        lerp(...top, side / columns),
      ]);
      const rows = Math.ceil(Math.max(distance(...left), distance(...right)) / this.#cellM);
      const rung = (row: number): SkinVertex[] =>
        [left, right].map((side) => this.#vertex(lerp(...side, row / rows), normal));
      let below = rung(0);
      for (let row = 1; row <= rows; row++) {
        const above = rung(row);
        this.#emit([below[0], below[1], above[1], below[0], above[1], above[0]]);
        below = above;
      }
    }
  }

  #vertex(place: Vec3, normal: Vec3): SkinVertex {
    return { place, points: this.#grid.nearest(place, normal) };
  }

  #emit(vertices: SkinVertex[]): void {
    for (const { place, points } of vertices) {
      this.#positions.push(place[0], place[1], place[2]);
      this.#points.push(points[0], points[1]);
    }
  }
}

function cutMesh({ positions, indices }: Mesh, surface: SurfacePoints): SurfaceSkin {
  const cutter = new SkinCutter(surface);
  for (let first = 0; first < indices.length; first += 3) {
    cutter.add([0, 1, 2].map((corner) => vectorAt(positions, indices[first + corner])) as Triangle);
  }
  return cutter.skin();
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
