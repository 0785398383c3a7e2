// Reads a window of a raster into memory.
import { InputError } from '../../errors.ts';
import type { CoordinateSystem } from '../../georef/coordinate-system.ts';
import { LAND_M } from '../limits.ts';
import {
  cellToMap,
  type CellLayout,
  type CellWindow,
  type RasterBytes,
  type RasterFile,
} from './raster-file.ts';

export const MOST_RASTER_CELLS = 1e9;
const CELLS_PER_READ = 2e6;

export interface HeightGrid {
  columns: number;
  rows: number;
  layout: CellLayout;
  /** Row by row, with NaN in holes. */
  heightsM: Float32Array;
}

export async function openRaster(name: string, data: RasterBytes): Promise<RasterFile> {
  if (/\.hgt$/i.test(name)) return (await import('./hgt.ts')).openHgt(name, data);
  return (await import('./geotiff.ts')).openGeoTiff(name, data);
}

/** Heights whose unit is not stated are taken to be in the unit of east and north. */
export function heightUnitOf(
  file: RasterFile,
  system: CoordinateSystem,
): { metres: number; warnings: string[] } {
  const metres = file.metresPerHeightUnit ?? system.metresPerHeightUnit;
  const isGuess = file.metresPerHeightUnit === undefined && !system.statesHeightUnit && metres !== 1;
  const warning = `${file.name} does not give the unit of its heights. They are taken to be feet, like its map.`;
  return { metres, warnings: isGuess ? [warning] : [] };
}

/** Each square of `stride` cells a side becomes one cell, as high as its highest. */
export async function readGrid(
  file: RasterFile,
  window: CellWindow,
  options: { stride: number; metresPerUnit: number; onRead?: (fraction: number) => Promise<void> },
): Promise<HeightGrid> {
  const { stride, metresPerUnit, onRead } = options;
  const [width, height] = [window.right - window.left, window.bottom - window.top];
  if (width * height > MOST_RASTER_CELLS) {
    throw new InputError(
      `${file.name} has more than the limit of ${MOST_RASTER_CELLS / 1e6} million cells over the site.`,
      'Crop it, or export it with cells of 25 cm or more.',
    );
  }
  const [columns, rows] = [Math.ceil(width / stride), Math.ceil(height / stride)];
  const heightsM = new Float32Array(columns * rows).fill(NaN);
  const rowsPerRead = file.blockRows * Math.ceil(CELLS_PER_READ / width / file.blockRows);
  for (let top = window.top; top < window.bottom;) {
    const bottom = Math.min(window.bottom, top - (top % file.blockRows) + rowsPerRead);
    const values = await file.read({ ...window, top, bottom });
    for (let row = top, at = 0; row < bottom; row++) {
      const firstCell = Math.floor((row - window.top) / stride) * columns;
      for (let column = 0; column < width; column++, at++) {
        const heightM = values[at] * metresPerUnit;
        const cell = firstCell + Math.floor(column / stride);
        // Many files mark holes with -9999 or the like, and do not say so.
        const isLand = heightM >= LAND_M.least && heightM <= LAND_M.most;
        if (isLand && !(heightsM[cell] >= heightM)) heightsM[cell] = heightM;
      }
    }
    top = bottom;
    await onRead?.((top - window.top) / height);
  }
  const { perColumn, perRow } = file.layout;
  const toMiddle = (stride - 1) / 2;
  const layout: CellLayout = {
    first: cellToMap(file.layout, window.left + toMiddle, window.top + toMiddle),
    perColumn: [perColumn[0] * stride, perColumn[1] * stride],
    perRow: [perRow[0] * stride, perRow[1] * stride],
  };
  return { columns, rows, layout, heightsM };
}

/** Bilinear between the centres of the cells that have a height. NaN in a hole, and outside the grid. */
export function interpolate({ columns, rows, heightsM }: HeightGrid, column: number, row: number): number {
  const at = (x: number, y: number): number =>
    x >= 0 && x < columns && y >= 0 && y < rows ? heightsM[y * columns + x] : NaN;
  if (Number.isNaN(at(Math.round(column), Math.round(row)))) return NaN;
  const [left, top] = [Math.floor(column), Math.floor(row)];
  let sum = 0;
  let weights = 0;
  for (let y = top; y <= top + 1; y++) {
    for (let x = left; x <= left + 1; x++) {
      const heightM = at(x, y);
      if (Number.isNaN(heightM)) continue;
      const weight = (1 - Math.abs(column - x)) * (1 - Math.abs(row - y));
      sum += weight * heightM;
      weights += weight;
    }
  }
  return sum / weights;
}
