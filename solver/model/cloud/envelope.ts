// The envelope that reaches down to the ground: one sheet, drawn over everything that stands.
import { greatestNear } from './cells.ts';
import { cornersOfCell, KIND, type Columns } from './columns.ts';
import { PART, type PartedMesh } from './parts.ts';

/** With less bare ground than this, a cloud is of one thing alone, and its rim is that thing's walls. */
const LEAST_GROUND_SHARE = 0.2;

function showsGround({ kinds }: Columns): boolean {
  const count = (wanted: (kind: number) => boolean): number =>
    kinds.reduce((sum, kind) => sum + Number(wanted(kind)), 0);
  return count((kind) => kind === KIND.ground) >= LEAST_GROUND_SHARE * count((kind) => kind !== KIND.outside);
}

/** Adds a sheet through `heights`, at the corners of the cells of the cloud and of one ring round them. */
export function addSheet(
  mesh: PartedMesh,
  columns: Columns,
  heights: Float32Array,
  partOf: (cell: number, corners: number[]) => number,
): void {
  const { cells, kinds } = columns;
  const { west, south, cellM } = cells;
  const covered = greatestNear(Float32Array.from(kinds), cells.columns, 1);
  const vertices = new Int32Array(heights.length).fill(-1);
  const vertexAt = (corner: number): number => {
    if (vertices[corner] >= 0) return vertices[corner];
    const [column, row] = [corner % (cells.columns + 1), Math.floor(corner / (cells.columns + 1))];
    return (vertices[corner] = mesh.addVertex(west + column * cellM, south + row * cellM, heights[corner]));
  };
  for (let cell = 0; cell < kinds.length; cell++) {
    if (covered[cell] === KIND.outside) continue;
    const corners = cornersOfCell(cells, cell);
    const [a, b, c, d] = corners;
    // Cutting along the more level diagonal keeps a slanting wall straight.
    const order =
      Math.abs(heights[a] - heights[c]) <= Math.abs(heights[b] - heights[d]) ? corners : [b, c, d, a];
    mesh.addQuad(partOf(cell, corners), order.map(vertexAt));
  }
}

/** Each corner is as high as the highest of its four cells, so every point lies under the sheet. */
export function addEnvelope(mesh: PartedMesh, columns: Columns, parts: Uint16Array): void {
  const { cells, kinds, tops, ground } = columns;
  const heights = ground.slice();
  const owners = new Uint16Array(heights.length);
  for (let cell = 0; cell < tops.length; cell++) {
    if (kinds[cell] <= KIND.ground) continue;
    for (const corner of cornersOfCell(cells, cell)) {
      if (tops[cell] <= heights[corner]) continue;
      heights[corner] = tops[cell];
      owners[corner] = parts[cell];
    }
  }
  const isCutOut = showsGround(columns);
  addSheet(mesh, columns, heights, (cell, corners) => {
    const highest = corners.reduce((best, corner) =>
      heights[corner] - ground[corner] > heights[best] - ground[best] ? corner : best,
    );
    if (owners[highest] === PART.ground) return PART.ground;
    if (isCutOut && kinds[cell] === KIND.outside) return PART.edge;
    return parts[cell] >= PART.firstBuilding ? parts[cell] : owners[highest];
  });
}

/** How high the tallest thing stands that the cloud's edge cuts through; 0 when there is none. */
export function cutHeightM(columns: Columns): number {
  const { cells, kinds, tops, ground } = columns;
  if (!showsGround(columns)) return 0;
  const atEdge = greatestNear(
    Float32Array.from(kinds, (kind) => Number(kind === KIND.outside)),
    cells.columns,
    1,
  );
  return tops.reduce(
    (most, top, cell) => (atEdge[cell] ? Math.max(most, top - ground[cornersOfCell(cells, cell)[0]]) : most),
    0,
  );
}
