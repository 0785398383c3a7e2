import { clamp } from '../../geometry/vector.ts';

const SMOOTHING_ROUNDS = 12;

/** Bilinear, with whole numbers at the centres of cells. Past the outer centres it is level. */
export function valueBetween(values: Float32Array, columns: number, column: number, row: number): number {
  const rows = values.length / columns;
  const x = clamp(column, 0, columns - 1);
  const y = clamp(row, 0, rows - 1);
  const first = Math.floor(y) * columns + Math.floor(x);
  const east = x % 1 > 0 ? 1 : 0;
  const north = y % 1 > 0 ? columns : 0;
  const low = values[first] + (x % 1) * (values[first + east] - values[first]);
  const high = values[first + north] + (x % 1) * (values[first + north + east] - values[first + north]);
  return low + (y % 1) * (high - low);
}

/** The mean of each square of four cells, of those that have a value. */
function halved(values: Float32Array, columns: number): Float32Array {
  const halfColumns = Math.ceil(columns / 2);
  const sums = new Float32Array(halfColumns * Math.ceil(values.length / columns / 2));
  const counts = new Uint8Array(sums.length);
  for (let cell = 0; cell < values.length; cell++) {
    if (Number.isNaN(values[cell])) continue;
    const square = (Math.floor(cell / columns) >> 1) * halfColumns + ((cell % columns) >> 1);
    sums[square] += values[cell];
    counts[square]++;
  }
  return sums.map((sum, square) => sum / counts[square]);
}

/** Stretches a membrane over the cells that are NaN, from coarse to fine, so that a slope goes on through a gap. */
export function fillGaps(values: Float32Array, columns: number): Float32Array {
  const gaps: number[] = [];
  for (let cell = 0; cell < values.length; cell++) if (Number.isNaN(values[cell])) gaps.push(cell);
  if (gaps.length === 0 || values.length === 1) return values;
  const halfColumns = Math.ceil(columns / 2);
  const coarse = fillGaps(halved(values, columns), halfColumns);
  const filled = values.slice();
  for (const cell of gaps) {
    filled[cell] = valueBetween(
      coarse,
      halfColumns,
      (cell % columns) / 2 - 0.25,
      Math.floor(cell / columns) / 2 - 0.25,
    );
  }
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    for (const cell of gaps) {
      const west = filled[cell % columns > 0 ? cell - 1 : cell];
      const east = filled[cell % columns < columns - 1 ? cell + 1 : cell];
      const south = filled[cell >= columns ? cell - columns : cell];
      const north = filled[cell + columns < filled.length ? cell + columns : cell];
      filled[cell] = (west + east + south + north) / 4;
    }
  }
  return filled;
}
