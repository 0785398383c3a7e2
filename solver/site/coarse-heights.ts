import type { Vec3 } from '../geometry/vector.ts';
import { cellAt, segmentAbove, type Grid } from './grid.ts';

/** A block is this many cells wide, and a leg is tested in pieces of up to two blocks. */
const BLOCK_CELLS = 8;
const PIECE_CELLS = 2 * BLOCK_CELLS - 1;

/** Answers as `segmentAbove` does, but passes over the parts of a leg that are above everything near them. */
export class CoarseHeights {
  private readonly grid: Grid;
  private readonly heights: Float32Array;
  private readonly blockColumns: number;
  /** The greatest height in each block and the eight round it. */
  private readonly peaks: Float32Array;

  constructor(grid: Grid, heights: Float32Array) {
    const { columns, rows } = grid;
    const [width, depth] = [columns, rows].map((cells) => Math.ceil(cells / BLOCK_CELLS));
    const own = new Float32Array(width * depth).fill(-Infinity);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const block = Math.floor(row / BLOCK_CELLS) * width + Math.floor(column / BLOCK_CELLS);
        if (heights[row * columns + column] > own[block]) own[block] = heights[row * columns + column];
      }
    }
    this.grid = grid;
    this.heights = heights;
    this.blockColumns = width;
    this.peaks = own.map((_, block) => {
      const [column, row] = [block % width, Math.floor(block / width)];
      let peak = -Infinity;
      for (let north = Math.max(0, row - 1); north <= row + 1 && north < depth; north++) {
        for (let east = Math.max(0, column - 1); east <= column + 1 && east < width; east++)
          peak = Math.max(peak, own[north * width + east]);
      }
      return peak;
    });
  }

  isUnder(from: Vec3, to: Vec3): boolean {
    const { grid, heights, peaks } = this;
    if (cellAt(grid, from[0], from[1]) < 0 || cellAt(grid, to[0], to[1]) < 0) return false;
    const firstColumn = (from[0] - grid.west) / grid.cellM;
    const firstRow = (from[1] - grid.south) / grid.cellM;
    const columns = (to[0] - from[0]) / grid.cellM;
    const rows = (to[1] - from[1]) / grid.cellM;
    const rise = to[2] - from[2];
    const pieces = Math.ceil(Math.max(Math.abs(columns), Math.abs(rows), 1) / PIECE_CELLS);

    let firstDoubt = -1;
    let lastDoubt = -1;
    for (let piece = 0; piece < pieces; piece++) {
      const share = (piece + 0.5) / pieces;
      const column = (firstColumn + share * columns) | 0;
      const row = (firstRow + share * rows) | 0;
      const z = from[2] + share * rise;
      const block = ((row / BLOCK_CELLS) | 0) * this.blockColumns + ((column / BLOCK_CELLS) | 0);
      if (z - Math.abs(rise) / pieces / 2 >= peaks[block]) continue;
      if (z < heights[row * grid.columns + column]) return false;
      if (firstDoubt < 0) firstDoubt = piece;
      lastDoubt = piece;
    }
    if (firstDoubt < 0) return true;
    const at = (share: number): Vec3 => [
      from[0] + share * (to[0] - from[0]),
      from[1] + share * (to[1] - from[1]),
      from[2] + share * rise,
    ];
    return segmentAbove(
      grid,
      heights,
      at(firstDoubt / pieces),
      lastDoubt + 1 === pieces ? to : at((lastDoubt + 1) / pieces),
    );
  }
}
