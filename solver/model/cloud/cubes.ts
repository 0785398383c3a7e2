// The envelope that leaves room under overhangs: the ground, and the outside of the cubes that hold points.
import type { Bounds } from '../../geometry/vector.ts';
import { cellOfPoint } from './cells.ts';
import { cornersOfCell, KIND, surfaceUnder, type Columns } from './columns.ts';
import { addSheet } from './envelope.ts';
import { PART, type PartedMesh } from './parts.ts';
import type { Scan } from './point-cloud.ts';

const MOST_CUBES = 2 ** 30;
const MOST_FACES = 2_000_000;

/** One bit for each cube, counted up each column in turn. The lowest and the highest layer stay empty. */
interface Cubes {
  bits: Uint8Array;
  layers: number;
  bottom: number;
  layerM: number;
}

async function filledCubes(
  scan: Scan,
  { cells, kinds, ground }: Columns,
  { min, max }: Bounds,
): Promise<Cubes> {
  const layerM = Math.max(cells.cellM, ((max[2] - min[2]) * kinds.length) / MOST_CUBES);
  const layers = Math.ceil((max[2] - min[2]) / layerM) + 4;
  const bottom = min[2] - 1.5 * layerM;
  const bits = new Uint8Array(Math.ceil((kinds.length * layers) / 8));
  await scan((points, { length }) => {
    for (let at = 0; at < 3 * length; at += 3) {
      const cell = cellOfPoint(cells, points[at], points[at + 1]);
      if (
        kinds[cell] === KIND.ground ||
        points[at + 2] <= surfaceUnder(cells, ground, points[at], points[at + 1])
      )
        continue;
      const cube = cell * layers + Math.floor((points[at + 2] - bottom) / layerM);
      bits[cube >> 3] |= 1 << (cube & 7);
    }
  });
  return { bits, layers, bottom, layerM };
}

/** Fills each gap of one cube between two others. A sparse scan would otherwise be a sieve, with its inside in view. */
function withGapsFilled(cubes: Cubes, columns: number): Cubes {
  const { bits, layers } = cubes;
  const offsets = [-2, -1, 0, 1, 2];
  const stepOf = ([east, north, up]: number[]): number => (north * columns + east) * layers + up;
  const bridges = offsets
    .flatMap((east) => offsets.flatMap((north) => offsets.map((up) => [east, north, up])))
    .filter((offset) => stepOf(offset) > 0 && offset.some((cells) => Math.abs(cells) === 2));
  const ends = Int32Array.from(bridges, stepOf);
  const middles = Int32Array.from(bridges, (offset) => stepOf(offset.map((cells) => Math.trunc(cells / 2))));

  const filled = bits.slice();
  const isFilled = (cube: number): boolean => (bits[cube >> 3] & (1 << (cube & 7))) !== 0;
  for (let byte = 0; byte < bits.length; byte++) {
    for (let cube = 8 * byte; bits[byte] !== 0 && cube < 8 * byte + 8; cube++) {
      for (let bridge = 0; bridge < ends.length && isFilled(cube); bridge++) {
        const middle = cube + middles[bridge];
        if (isFilled(cube + ends[bridge])) filled[middle >> 3] |= 1 << (middle & 7);
      }
    }
  }
  return { ...cubes, bits: filled };
}

/** Sides 0 to 3 run anticlockwise from the south; 4 is the top and 5 the underside. */
function eachOpenFace(
  { bits, layers }: Cubes,
  columns: number,
  visit: (cube: number, side: number) => void,
): void {
  const steps = [-columns * layers, layers, columns * layers, -layers, 1, -1];
  const isFilled = (cube: number): boolean => (bits[cube >> 3] & (1 << (cube & 7))) !== 0;
  for (let byte = 0; byte < bits.length; byte++) {
    for (let cube = 8 * byte; bits[byte] !== 0 && cube < 8 * byte + 8; cube++) {
      for (let side = 0; side < steps.length && isFilled(cube); side++)
        if (!isFilled(cube + steps[side])) visit(cube, side);
    }
  }
}

/** Adds nothing, and returns false, when the cells are too small for the faces to be few enough. */
export async function addCubes(
  mesh: PartedMesh,
  scan: Scan,
  bounds: Bounds,
  columns: Columns,
  parts: Uint16Array,
): Promise<boolean> {
  const { cells } = columns;
  const cubes = withGapsFilled(await filledCubes(scan, columns, bounds), cells.columns);
  const { layers, bottom, layerM } = cubes;
  let faces = 0;
  eachOpenFace(cubes, cells.columns, () => faces++);
  if (faces > MOST_FACES) return false;

  addSheet(mesh, columns, columns.ground, () => PART.ground);
  const vertices = new Map<number, number>();
  const vertexAt = (corner: number, layer: number): number => {
    const [column, row] = [corner % (cells.columns + 1), Math.floor(corner / (cells.columns + 1))];
    const key = corner * layers + layer;
    const vertex =
      vertices.get(key) ??
      mesh.addVertex(
        cells.west + column * cells.cellM,
        cells.south + row * cells.cellM,
        bottom + layer * layerM,
      );
    vertices.set(key, vertex);
    return vertex;
  };
  eachOpenFace(cubes, cells.columns, (cube, side) => {
    const [cell, layer] = [Math.floor(cube / layers), cube % layers];
    // A filled gap may lie over bare ground.
    const part = parts[cell] === PART.ground ? PART.other : parts[cell];
    const corners = cornersOfCell(cells, cell);
    if (side === 4)
      return mesh.addQuad(
        part,
        corners.map((corner) => vertexAt(corner, layer + 1)),
      );
    if (side === 5)
      return mesh.addQuad(
        part,
        corners.toReversed().map((corner) => vertexAt(corner, layer)),
      );
    const [from, to] = [corners[side], corners[(side + 1) % 4]];
    mesh.addQuad(part, [
      vertexAt(from, layer),
      vertexAt(to, layer),
      vertexAt(to, layer + 1),
      vertexAt(from, layer + 1),
    ]);
  });
  return true;
}
