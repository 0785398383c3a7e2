import type { Vec2 } from '../../geometry/vector.ts';

/** Columns from `left` and rows from `top`, up to but without `right` and `bottom`. */
export interface CellWindow {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Where the centres of cells lie on a map: `first` + column x `perColumn` + row x `perRow`. */
export interface CellLayout {
  first: Vec2;
  perColumn: Vec2;
  perRow: Vec2;
}

/** An open file of heights, of which only the header has been read. */
export interface RasterFile {
  name: string;
  columns: number;
  rows: number;
  layout: CellLayout;
  crs: string | undefined;
  /** Undefined when the file does not say. */
  metresPerHeightUnit: number | undefined;
  verticalDatum: string | undefined;
  /** Rows are stored in blocks of this many, so are best read so. */
  blockRows: number;
  /** Row by row, in the file's unit, with NaN in holes. */
  read(window: CellWindow): Promise<Float32Array>;
}

export function cellToMap({ first, perColumn, perRow }: CellLayout, column: number, row: number): Vec2 {
  return [
    first[0] + column * perColumn[0] + row * perRow[0],
    first[1] + column * perColumn[1] + row * perRow[1],
  ];
}

/** The column and the row, which are whole numbers at a cell's centre. */
export function mapToCell({ first, perColumn, perRow }: CellLayout, point: Vec2): Vec2 {
  const [x, y] = [point[0] - first[0], point[1] - first[1]];
  const determinant = perColumn[0] * perRow[1] - perColumn[1] * perRow[0];
  return [(x * perRow[1] - y * perRow[0]) / determinant, (y * perColumn[0] - x * perColumn[1]) / determinant];
}

/** A `Blob` is read only where it is needed. */
export type RasterBytes = Uint8Array | Blob;

export function sizeOfBytes(data: RasterBytes): number {
  return 'size' in data ? data.size : data.length;
}

export async function sliceOfBytes(data: RasterBytes, start: number, length: number): Promise<ArrayBuffer> {
  if ('size' in data) return data.slice(start, start + length).arrayBuffer();
  return new Uint8Array(data.subarray(start, start + length)).buffer;
}
