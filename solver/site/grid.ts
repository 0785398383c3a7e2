import { clamp, type Bounds, type Vec2, type Vec3 } from '../geometry/vector.ts';

/** Square cells over a rectangle of the ground, in rows from south to north. */
export interface Grid {
  west: number;
  south: number;
  cellM: number;
  columns: number;
  rows: number;
}

/** A grid with cells of `finestM`, or larger where that would take more than `mostCells`. */
export function gridOver({ min, max }: Bounds, finestM: number, mostCells: number): Grid {
  const [width, depth] = [max[0] - min[0], max[1] - min[1]];
  const cellM = Math.max(finestM, Math.sqrt((width * depth) / mostCells));
  const [columns, rows] = [width, depth].map((extent) => Math.floor(extent / cellM) + 1);
  return { west: min[0], south: min[1], cellM, columns, rows };
}

/** The cell that holds a point, or -1 outside the grid. */
export function cellAt({ west, south, cellM, columns, rows }: Grid, x: number, y: number): number {
  const column = Math.floor((x - west) / cellM);
  const row = Math.floor((y - south) / cellM);
  return column >= 0 && column < columns && row >= 0 && row < rows ? row * columns + column : -1;
}

export function nearestCell({ west, south, cellM, columns, rows }: Grid, x: number, y: number): number {
  const column = clamp(Math.floor((x - west) / cellM), 0, columns - 1);
  return clamp(Math.floor((y - south) / cellM), 0, rows - 1) * columns + column;
}

export function cellCentre({ west, south, cellM, columns }: Grid, cell: number): Vec2 {
  return [west + ((cell % columns) + 0.5) * cellM, south + (Math.floor(cell / columns) + 0.5) * cellM];
}

/** The cells that share a side with `cell`. */
export function neighbours({ columns, rows }: Grid, cell: number): number[] {
  const found: number[] = [];
  if (cell % columns > 0) found.push(cell - 1);
  if (cell % columns < columns - 1) found.push(cell + 1);
  if (cell >= columns) found.push(cell - columns);
  if (cell < columns * (rows - 1)) found.push(cell + columns);
  return found;
}

/** Every cell that has a part within `radiusM` of a point, and a few that only nearly do. */
export function cellsNear(grid: Grid, x: number, y: number, radiusM: number): number[] {
  const { west, south, cellM, columns, rows } = grid;
  const reach = radiusM / cellM + Math.SQRT1_2;
  const [middleColumn, middleRow] = [(x - west) / cellM - 0.5, (y - south) / cellM - 0.5];
  const cells: number[] = [];
  for (let row = Math.max(0, Math.ceil(middleRow - reach)); row <= middleRow + reach && row < rows; row++) {
    const half = Math.sqrt(Math.max(0, reach ** 2 - (row - middleRow) ** 2));
    const last = Math.min(columns - 1, middleColumn + half);
    for (let column = Math.max(0, Math.ceil(middleColumn - half)); column <= last; column++) {
      cells.push(row * columns + column);
    }
  }
  return cells;
}

/** Whether a segment is on the grid, and at or above `heights` in every cell that it crosses. With `side` -1, at or below. */
export function segmentAbove(
  grid: Grid,
  heights: Float32Array,
  from: Vec3,
  to: Vec3,
  side: 1 | -1 = 1,
): boolean {
  let cell = cellAt(grid, from[0], from[1]);
  const lastCell = cellAt(grid, to[0], to[1]);
  if (cell < 0 || lastCell < 0) return false;

  const { west, south, cellM, columns } = grid;
  const east = to[0] - from[0];
  const north = to[1] - from[1];
  const rise = to[2] - from[2];
  const column = cell % columns;
  const row = (cell - column) / columns;
  let columnsLeft = Math.abs((lastCell % columns) - column);
  let rowsLeft = Math.abs(Math.floor(lastCell / columns) - row);

  // The fractions of the segment at which it next crosses into another column, and another row.
  let nextColumn = (west + (column + (east > 0 ? 1 : 0)) * cellM - from[0]) / east;
  let nextRow = (south + (row + (north > 0 ? 1 : 0)) * cellM - from[1]) / north;
  const perColumn = cellM / Math.abs(east);
  const perRow = cellM / Math.abs(north);

  let enterZ = from[2];
  while (columnsLeft + rowsLeft > 0) {
    const crossesColumn = rowsLeft === 0 || (columnsLeft > 0 && nextColumn < nextRow);
    const leaveZ = from[2] + rise * (crossesColumn ? nextColumn : nextRow);
    if (side * (enterZ - heights[cell]) < 0 || side * (leaveZ - heights[cell]) < 0) return false;
    enterZ = leaveZ;
    if (crossesColumn) {
      cell += east > 0 ? 1 : -1;
      nextColumn += perColumn;
      columnsLeft--;
    } else {
      cell += north > 0 ? columns : -columns;
      nextRow += perRow;
      rowsLeft--;
    }
  }
  return side * (enterZ - heights[cell]) >= 0 && side * (to[2] - heights[cell]) >= 0;
}
