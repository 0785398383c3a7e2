// A square grid over a cloud that stands upright, in metres, and filters of values kept row by row on it.
import type { Bounds } from '../../geometry/vector.ts';
import type { Scan } from './point-cloud.ts';

export const FINEST_CELL_M = 0.5;
export const MOST_CELLS = 1_000_000;
/** Room round the points for the envelope to come down to the ground. */
const MARGIN_CELLS = 3;
/** Cells are made larger until at most this share of those with points hold only one. */
const MOST_LONE_SHARE = 0.4;
const GROWTH = 1.25;
const FEWEST_CELLS_ACROSS = 8;

export interface Cells {
  west: number;
  south: number;
  cellM: number;
  columns: number;
  rows: number;
}

/** The westmost and southmost points lie in the middle of their cells, so a raster's cells are kept as they are. */
export function cellsOver({ min, max }: Bounds, cellM: number): Cells {
  const [columns, rows] = [0, 1].map(
    (axis) => Math.round((max[axis] - min[axis]) / cellM) + 1 + 2 * MARGIN_CELLS,
  );
  const marginM = (MARGIN_CELLS + 0.5) * cellM;
  return { west: min[0] - marginM, south: min[1] - marginM, cellM, columns, rows };
}

export function cellOfPoint({ west, south, cellM, columns }: Cells, x: number, y: number): number {
  return Math.floor((y - south) / cellM) * columns + Math.floor((x - west) / cellM);
}

/** The finest cells that the points fill, and that are not too many. */
export async function cellsFor(scan: Scan, bounds: Bounds, leastCellM: number): Promise<Cells> {
  const [width, depth] = [0, 1].map((axis) => bounds.max[axis] - bounds.min[axis]);
  for (let cellM = Math.max(leastCellM, Math.sqrt((width * depth) / MOST_CELLS)); ; cellM *= GROWTH) {
    const cells = cellsOver(bounds, cellM);
    const counts = new Uint8ClampedArray(cells.columns * cells.rows);
    await scan((points, { length }) => {
      for (let at = 0; at < 3 * length; at += 3) counts[cellOfPoint(cells, points[at], points[at + 1])]++;
    });
    const filled = counts.reduce((sum, count) => sum + Number(count > 0), 0);
    const lone = counts.reduce((sum, count) => sum + Number(count === 1), 0);
    if (lone <= MOST_LONE_SHARE * filled || cellM * FEWEST_CELLS_ACROSS > Math.max(width, depth))
      return cells;
  }
}

/** Visits the cells that share a side with one. */
export function eachNeighbour(
  { columns, rows }: Pick<Cells, 'columns' | 'rows'>,
  cell: number,
  visit: (next: number) => void,
): void {
  if (cell % columns > 0) visit(cell - 1);
  if (cell % columns < columns - 1) visit(cell + 1);
  if (cell >= columns) visit(cell - columns);
  if (cell < columns * (rows - 1)) visit(cell + columns);
}

type LineFilter = (line: Float32Array, reach: number, into: Float32Array) => void;

/** The greatest within reach, by a queue of the values that may yet be it. */
const greatestAlong: LineFilter = (line, reach, into) => {
  const queue = new Int32Array(line.length);
  for (let at = -reach, head = 0, tail = 0; at < line.length; at++) {
    const next = at + reach;
    if (next < line.length) {
      while (tail > head && line[queue[tail - 1]] <= line[next]) tail--;
      queue[tail++] = next;
    }
    if (queue[head] < at - reach) head++;
    if (at >= 0) into[at] = line[queue[head]];
  }
};

const meanAlong: LineFilter = (line, reach, into) => {
  for (let at = 0; at < line.length; at++) {
    const [first, last] = [Math.max(0, at - reach), Math.min(line.length - 1, at + reach)];
    let sum = 0;
    for (let other = first; other <= last; other++) sum += line[other];
    into[at] = sum / (last - first + 1);
  }
};

/** Filters each row and writes it as a column, so that doing it twice filters a square. */
function filterAndTurn(
  values: Float32Array,
  columns: number,
  reach: number,
  filter: LineFilter,
): Float32Array {
  const rows = values.length / columns;
  const turned = new Float32Array(values.length);
  const line = new Float32Array(columns);
  for (let row = 0; row < rows; row++) {
    filter(values.subarray(row * columns, (row + 1) * columns), reach, line);
    for (let column = 0; column < columns; column++) turned[column * rows + row] = line[column];
  }
  return turned;
}

function overSquare(
  filter: LineFilter,
): (values: Float32Array, columns: number, reach: number) => Float32Array {
  return (values, columns, reach) =>
    filterAndTurn(filterAndTurn(values, columns, reach, filter), values.length / columns, reach, filter);
}

/** Over the square that reaches so many cells from each. */
export const greatestNear = overSquare(greatestAlong);
export const meanNear = overSquare(meanAlong);
