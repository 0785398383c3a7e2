// Coverage is known at scattered samples. A heat map is drawn on a copy of the model, cut finely enough to be coloured from them.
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

/** A larger mesh is too heavy to copy, so a small patch is laid over it at each sample instead. */
const MOST_TRIANGLES = 1_500_000;
/** In sample spacings: how far a sample's colour spreads, and the side of a cell of the cut mesh. */
const REACH = 1.6;
const CELL = 1.4;
const MOST_ROWS = 32;

export type SurfaceSamples = Pick<SurfaceCoverage, 'positions' | 'normals' | 'spacingM'>;

export interface HeatMapMesh {
  /** Three vertices a triangle. */
  positions: Float32Array;
  /** For each vertex, the sample that colours its front and the one that colours its back; -1 for none. */
  samples: Float32Array;
  /** Whether it has the model's whole shape, and is drawn in its place. */
  replacesModel: boolean;
}

interface CutVertex {
  place: Vec3;
  samples: [number, number];
}

class SampleGrid {
  readonly #surface: SurfaceSamples;
  readonly #reachM: number;
  /** Each cell lists every sample within reach of it, so a search reads one cell. */
  readonly #cells = new Map<number, number[]>();

  constructor(surface: SurfaceSamples) {
    this.#surface = surface;
    this.#reachM = REACH * surface.spacingM;
    const steps = [-this.#reachM, 0, this.#reachM];
    const offsets = steps.flatMap((x) => steps.flatMap((y) => steps.map((z): Vec3 => [x, y, z])));
    for (let sample = 0; sample < surface.positions.length / 3; sample++) {
      for (const offset of offsets) {
        const key = this.#keyOf(add(vectorAt(surface.positions, sample), offset));
        const cell = this.#cells.get(key);
        if (cell) cell.push(sample);
        else this.#cells.set(key, [sample]);
      }
    }
  }

  /** Cells a thousand apart share a key, which only adds samples that are too far to be chosen. */
  #keyOf([x, y, z]: Vec3): number {
    const size = this.#reachM;
    return (
      ((Math.floor(x / size) & 1023) << 20) |
      ((Math.floor(y / size) & 1023) << 10) |
      (Math.floor(z / size) & 1023)
    );
  }

  /** The nearest sample for each side of a surface. One that faces another way counts as further. */
  nearest(place: Vec3, normal: Vec3): [number, number] {
    const { positions, normals } = this.#surface;
    const best: [number, number] = [-1, -1];
    let frontCost = Infinity;
    let backCost = Infinity;
    for (const sample of this.#cells.get(this.#keyOf(place)) ?? []) {
      let squared = 0;
      let facing = 0;
      for (let axis = 0; axis < 3; axis++) {
        squared += (positions[3 * sample + axis] - place[axis]) ** 2;
        facing += normals[3 * sample + axis] * normal[axis];
      }
      const away = squared / this.#reachM ** 2;
      if (away > 1) continue;
      if (away - facing < frontCost) [best[0], frontCost] = [sample, away - facing];
      if (away + facing < backCost) [best[1], backCost] = [sample, away + facing];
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

class MeshCutter {
  readonly #grid: SampleGrid;
  readonly #reached: Bounds;
  readonly #cellM: number;
  readonly #positions: number[] = [];
  readonly #samples: number[] = [];

  constructor(surface: SurfaceSamples) {
    const bounds = emptyBounds();
    for (let sample = 0; sample < surface.positions.length / 3; sample++)
      include(bounds, ...vectorAt(surface.positions, sample));
    this.#grid = new SampleGrid(surface);
    this.#reached = grow(bounds, REACH * surface.spacingM);
    this.#cellM = CELL * surface.spacingM;
  }

  add(triangle: Triangle): void {
    const [a, b, c] = longestEdgeFirst(triangle);
    const across = cross(subtract(b, a), subtract(c, a));
    const [normal, baseM] = [normalize(across), distance(a, b)];
    if (!within(boundsOfPoints(triangle), this.#reached, 0)) {
      this.#emit(triangle.map((place) => ({ place, samples: [-1, -1] })));
    } else if (baseM < this.#cellM / 2) {
      const samples = this.#grid.nearest(lerp(a, b, 0.5), normal);
      this.#emit(triangle.map((place) => ({ place, samples })));
    } else if (baseM < this.#cellM) {
      this.#emit(triangle.map((place) => this.#vertex(place, normal)));
    } else if (length(across) / baseM > MOST_ROWS * this.#cellM) {
      // Large triangles are halved before they are cut into cells, so ground far from any sample stays coarse.
      const middle = lerp(a, b, 0.5);
      this.add([a, middle, c]);
      this.add([middle, b, c]);
    } else {
      const foot = lerp(a, b, dot(subtract(c, a), subtract(b, a)) / baseM ** 2);
      this.#slice([a, foot], [a, c], normal);
      this.#slice([foot, b], [c, b], normal);
    }
  }

  result(): HeatMapMesh {
    return {
      positions: Float32Array.from(this.#positions),
      samples: Float32Array.from(this.#samples),
      replacesModel: true,
    };
  }

  /** Cuts the right triangle between two edges into columns, and those into rows. A thin triangle thus gets only one row. */
  #slice(bottom: [Vec3, Vec3], top: [Vec3, Vec3], normal: Vec3): void {
    const columns = Math.ceil(distance(...bottom) / this.#cellM);
    for (let column = 0; column < columns; column++) {
      const [left, right] = [column, column + 1].map((side): [Vec3, Vec3] => [
        lerp(...bottom, side / columns),
        lerp(...top, side / columns),
      ]);
      const rows = Math.ceil(Math.max(distance(...left), distance(...right)) / this.#cellM);
      const rowEdge = (row: number): CutVertex[] =>
        [left, right].map((side) => this.#vertex(lerp(...side, row / rows), normal));
      let below = rowEdge(0);
      for (let row = 1; row <= rows; row++) {
        const above = rowEdge(row);
        this.#emit([below[0], below[1], above[1], below[0], above[1], above[0]]);
        below = above;
      }
    }
  }

  #vertex(place: Vec3, normal: Vec3): CutVertex {
    return { place, samples: this.#grid.nearest(place, normal) };
  }

  #emit(vertices: CutVertex[]): void {
    for (const { place, samples } of vertices) {
      this.#positions.push(place[0], place[1], place[2]);
      this.#samples.push(samples[0], samples[1]);
    }
  }
}

function cutMesh({ positions, indices }: Mesh, surface: SurfaceSamples): HeatMapMesh {
  const cutter = new MeshCutter(surface);
  for (let first = 0; first < indices.length; first += 3) {
    cutter.add([0, 1, 2].map((corner) => vectorAt(positions, indices[first + corner])) as Triangle);
  }
  return cutter.result();
}

const TILE_CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

function tiles({ positions, normals, spacingM }: SurfaceSamples): HeatMapMesh {
  const count = positions.length / 3;
  const tiled = {
    positions: new Float32Array(18 * count),
    samples: new Float32Array(12 * count),
    replacesModel: false,
  };
  for (let sample = 0; sample < count; sample++) {
    const normal = vectorAt(normals, sample);
    const across = normalize(cross(Math.abs(normal[2]) > 0.9 ? [0, 1, 0] : [0, 0, 1], normal));
    const along = cross(normal, across);
    const middle = add(vectorAt(positions, sample), scale(normal, 0.15 * spacingM));
    for (const [corner, [u, v]] of TILE_CORNERS.entries()) {
      const offset = scale(add(scale(across, u), scale(along, v)), 0.6 * spacingM);
      tiled.positions.set(add(middle, offset), 18 * sample + 3 * corner);
    }
    tiled.samples.fill(sample, 12 * sample, 12 * sample + 12);
  }
  return tiled;
}

export function heatMapMesh(
  mesh: Mesh,
  surface: SurfaceSamples,
  mostTriangles = MOST_TRIANGLES,
): HeatMapMesh {
  return mesh.indices.length / 3 > mostTriangles ? tiles(surface) : cutMesh(mesh, surface);
}
