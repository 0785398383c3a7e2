// Heights of the ground from a GeoTIFF or an .hgt file, by latitude and longitude.
import { InputError } from '../../errors.ts';
import { clamp, modulo, type Vec2 } from '../../geometry/vector.ts';
import type { Conversion, CoordinateSystem } from '../../georef/coordinate-system.ts';
import { formatLatLon, toEastNorth, type LatLon } from '../../georef/tangent-plane.ts';
import { heightUnitOf, interpolate, openRaster, readGrid } from './height-grid.ts';
import { cellToMap, mapToCell, type CellWindow, type RasterBytes, type RasterFile } from './raster-file.ts';

/** A window of more cells than this is made coarser. */
const MOST_KEPT_CELLS = 4e6;
const MARGIN_CELLS = 2;

/** Degrees on WGS 84. West is greater than east across the antimeridian. */
export interface LatLonBox {
  south: number;
  west: number;
  north: number;
  east: number;
}

export interface Terrain {
  /** In metres. NaN in holes, outside the file, and well outside the box that was asked for. */
  heightAt(latitude: number, longitude: number): number;
  /** The longer side of a cell. */
  cellMetres: number;
  /** What zero height means, where the file says. */
  verticalDatum?: string;
  warnings: string[];
}

function refusal(cause: string, remedy: string): InputError {
  return new InputError(cause, remedy, 'terrain');
}

/** The corners, the middles of the sides, and the centre, which is the fifth. */
function placesOver({ south, west, north, east }: LatLonBox): LatLon[] {
  const width = modulo(east - west, 360);
  return [0, 0.5, 1].flatMap((up) =>
    [0, 0.5, 1].map((across) => ({
      latitude: south + up * (north - south),
      longitude: west + across * width,
    })),
  );
}

function windowRound(cells: readonly Vec2[], { columns, rows }: RasterFile): CellWindow {
  const [across, down] = [cells.map((cell) => cell[0]), cells.map((cell) => cell[1])];
  return {
    left: clamp(Math.floor(Math.min(...across)) - MARGIN_CELLS, 0, columns),
    top: clamp(Math.floor(Math.min(...down)) - MARGIN_CELLS, 0, rows),
    right: clamp(Math.ceil(Math.max(...across)) + MARGIN_CELLS + 1, 0, columns),
    bottom: clamp(Math.ceil(Math.max(...down)) + MARGIN_CELLS + 1, 0, rows),
  };
}

/** Rasters in degrees may count longitude from 0 to 360, so it is taken as near to their middle as it goes. */
function mapPoint(system: CoordinateSystem, conversion: Conversion, middle: Vec2, place: LatLon): Vec2 {
  const [x, y] = conversion.fromLatLon(place);
  return system.isInDegrees ? [middle[0] + modulo(x - middle[0] + 180, 360) - 180, y] : [x, y];
}

async function terrainOver(file: RasterFile, box: LatLonBox): Promise<Terrain> {
  if (file.crs === undefined) {
    throw refusal(`${file.name} names no coordinate system.`, 'Assign it one in a GIS, and export it again.');
  }
  const { anyCoordinateSystem } = await import('../../georef/coordinate-system.ts');
  const system = await anyCoordinateSystem(file.crs);
  const middle = cellToMap(file.layout, file.columns / 2, file.rows / 2);
  const atMiddle = system.around([...middle, 0]);
  const places = placesOver(box);
  const cellsBy = (conversion: Conversion): Vec2[] =>
    places.map((place) => mapToCell(file.layout, mapPoint(system, conversion, middle, place)));
  const rough = windowRound(cellsBy(atMiddle), file);
  if (!(rough.left < rough.right && rough.top < rough.bottom)) {
    throw refusal(
      `${file.name} lies round ${formatLatLon(atMiddle.toLatLon([...middle, 0]))}, and does not reach the site at ${formatLatLon(places[4])}.`,
      'Give the terrain of the site, or check where the model is placed.',
    );
  }
  // A file may span the areas of several datum shifts, so the site's own is taken.
  const [column, row] = [(rough.left + rough.right) / 2, (rough.top + rough.bottom) / 2];
  const conversion = system.around([...cellToMap(file.layout, column, row), 0]);
  const window = windowRound(cellsBy(conversion), file);
  const cells = (window.right - window.left) * (window.bottom - window.top);
  const stride = Math.max(1, Math.ceil(Math.sqrt(cells / MOST_KEPT_CELLS)));
  const unit = heightUnitOf(file, system);
  const grid = await readGrid(file, window, { stride, metresPerUnit: unit.metres });

  const placeOf = (across: number, down: number): LatLon =>
    conversion.toLatLon([...cellToMap(file.layout, column + across, row + down), 0]);
  const sides = [placeOf(stride, 0), placeOf(0, stride)].map((next) =>
    Math.hypot(...toEastNorth(placeOf(0, 0), next)),
  );
  return {
    heightAt: (latitude, longitude) =>
      interpolate(
        grid,
        ...mapToCell(grid.layout, mapPoint(system, conversion, middle, { latitude, longitude })),
      ),
    cellMetres: Math.max(...sides),
    verticalDatum: file.verticalDatum,
    warnings: [...unit.warnings, ...conversion.warnings],
  };
}

/** Reads only the part of the file that lies in `box`. A file that does not reach the box is refused. */
export async function readTerrain(name: string, data: RasterBytes, box: LatLonBox): Promise<Terrain> {
  try {
    return await terrainOver(await openRaster(name, data), box);
  } catch (error) {
    if (!(error instanceof InputError) || error.setting === 'terrain') throw error;
    if (error.setting !== 'crs') throw refusal(error.message, error.remedy);
    throw refusal(`${name}: ${error.message}`, 'Export the terrain in a common system, such as a UTM zone.');
  }
}
