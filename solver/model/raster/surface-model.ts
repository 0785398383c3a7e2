// A surface model as GeoTIFF: the centre of each cell becomes a point of a cloud.
import { cos, toRadians } from '../../geometry/angle.ts';
import type { Vec2 } from '../../geometry/vector.ts';
import type { CoordinateSystem } from '../../georef/coordinate-system.ts';
import { FINEST_CELL_M, MOST_CELLS } from '../cloud/cells.ts';
import { PointCloud } from '../cloud/point-cloud.ts';
import { usableSystem } from '../earth-frame.ts';
import { checkWidth, MOST_BINARY_BYTES } from '../limits.ts';
import { readWhole, type CloudPart, type ReadContext } from '../reader.ts';
import type { SourceFile } from '../types.ts';
import { heightUnitOf, openRaster, readGrid } from './height-grid.ts';
import { cellToMap, type CellLayout } from './raster-file.ts';

const METRES_PER_DEGREE = 111_320;

/** Across and down. */
function cellSidesM(
  { first, perColumn, perRow }: CellLayout,
  system: CoordinateSystem | undefined,
): number[] {
  const [east, north]: Vec2 = system?.isInDegrees
    ? [METRES_PER_DEGREE * cos(toRadians(first[1])), METRES_PER_DEGREE]
    : [system?.metresPerUnit ?? 1, system?.metresPerUnit ?? 1];
  return [perColumn, perRow].map(([x, y]) => Math.hypot(x * east, y * north));
}

export async function readSurfaceModel(file: SourceFile, { report }: ReadContext): Promise<CloudPart> {
  const raster = await openRaster(file.name, await readWhole(file, MOST_BINARY_BYTES));
  const { columns, rows, crs, verticalDatum } = raster;
  const system = await usableSystem(crs);
  const sidesM = cellSidesM(raster.layout, system);
  checkWidth(file.name, Math.max(columns * sidesM[0], rows * sidesM[1]));
  const sideM = Math.max(...sidesM);
  const stride = Math.ceil(Math.max(FINEST_CELL_M / sideM, Math.sqrt((columns * rows) / MOST_CELLS)) - 1e-6);
  const unit = system
    ? heightUnitOf(raster, system)
    : { metres: raster.metresPerHeightUnit ?? 1, warnings: [] };
  const whole = { left: 0, top: 0, right: columns, bottom: rows };
  const grid = await readGrid(raster, whole, { stride, metresPerUnit: unit.metres, onRead: report });

  const cloud = new PointCloud();
  for (const [cell, heightM] of grid.heightsM.entries()) {
    if (Number.isNaN(heightM)) continue;
    const [x, y] = cellToMap(grid.layout, cell % grid.columns, Math.floor(cell / grid.columns));
    cloud.add(x, y, heightM / (system?.metresPerHeightUnit ?? 1));
  }
  const place =
    crs === undefined ? undefined : { crs, offset: [0, 0, 0] as [number, number, number], source: file.name };
  return {
    cloud,
    rasterCellM: sideM * stride,
    declared: { up: 'z', likelyUnits: 'm', place, verticalDatum },
    warnings: unit.warnings,
  };
}
