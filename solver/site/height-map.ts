import type { Mesh } from '../model/types.ts';
import type { Grid } from './grid.ts';

/** The model seen from above. Every cell that a triangle touches counts, so thin things are never missed. */
export interface HeightMap {
  grid: Grid;
  /** The highest point of the model in each cell; -Infinity where there is none. */
  top: Float32Array;
  /** The lowest; Infinity where there is none. */
  bottom: Float32Array;
  /** The highest corner of any triangle that touches the cell. */
  highestCorner: Float32Array;
}

/** Cutting a triangle to a cell leaves at most seven corners; the rest is room for rounding. */
const POLYGON_WORDS = 3 * 16;

/** Writes the part of a convex polygon between two values of an axis, and returns its length in numbers. */
function slice(polygon: Float64Array, words: number, axis: 0 | 1, low: number, part: Float64Array): number {
  const high = low + 1;
  let written = 0;
  for (let from = 0; from < words; from += 3) {
    const to = from + 3 === words ? 0 : from + 3;
    const start = polygon[from + axis];
    const end = polygon[to + axis];
    if (start >= low && start <= high) {
      for (let word = 0; word < 3; word++) part[written++] = polygon[from + word];
    }
    for (let side = 0; side < 2; side++) {
      const edge = (side === 0) === start < end ? low : high;
      if ((start - edge) * (end - edge) >= 0) continue;
      const fraction = (edge - start) / (end - start);
      for (let word = 0; word < 3; word++) {
        part[written++] = polygon[from + word] + fraction * (polygon[to + word] - polygon[from + word]);
      }
    }
  }
  return written;
}

function least(polygon: Float64Array, words: number, axis: number): number {
  let value = Infinity;
  for (let word = axis; word < words; word += 3) if (polygon[word] < value) value = polygon[word];
  return value;
}

function greatest(polygon: Float64Array, words: number, axis: number): number {
  let value = -Infinity;
  for (let word = axis; word < words; word += 3) if (polygon[word] > value) value = polygon[word];
  return value;
}

export function heightMapOf({ positions, indices }: Mesh, grid: Grid): HeightMap {
  const { west, south, cellM, columns, rows } = grid;
  const top = new Float32Array(columns * rows).fill(-Infinity);
  const bottom = new Float32Array(columns * rows).fill(Infinity);
  const highestCorner = top.slice();
  // These are measured in cells from the grid's corner, and in metres upwards.
  const triangle = new Float64Array(9);
  const strip = new Float64Array(POLYGON_WORDS);
  const piece = new Float64Array(POLYGON_WORDS);

  for (let first = 0; first < indices.length; first += 3) {
    for (let corner = 0; corner < 3; corner++) {
      const vertex = 3 * indices[first + corner];
      triangle[3 * corner] = (positions[vertex] - west) / cellM;
      triangle[3 * corner + 1] = (positions[vertex + 1] - south) / cellM;
      triangle[3 * corner + 2] = positions[vertex + 2];
    }
    const peak = greatest(triangle, 9, 2);
    const firstRow = Math.floor(least(triangle, 9, 1));
    const lastRow = Math.floor(greatest(triangle, 9, 1));

    for (let row = Math.max(0, firstRow); row <= lastRow && row < rows; row++) {
      const inRow = firstRow === lastRow ? triangle : strip;
      const rowWords = firstRow === lastRow ? 9 : slice(triangle, 9, 1, row, strip);
      const firstColumn = Math.floor(least(inRow, rowWords, 0));
      const lastColumn = Math.floor(greatest(inRow, rowWords, 0));

      for (let column = Math.max(0, firstColumn); column <= lastColumn && column < columns; column++) {
        const inCell = firstColumn === lastColumn ? inRow : piece;
        const cellWords = firstColumn === lastColumn ? rowWords : slice(inRow, rowWords, 0, column, piece);
        const cell = row * columns + column;
        top[cell] = Math.max(top[cell], greatest(inCell, cellWords, 2));
        bottom[cell] = Math.min(bottom[cell], least(inCell, cellWords, 2));
        highestCorner[cell] = Math.max(highestCorner[cell], peak);
      }
    }
  }
  return { grid, top, bottom, highestCorner };
}
