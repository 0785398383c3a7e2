// Terrain from tiles in the Terrarium encoding, whose colours are heights.
import { InputError } from '../errors.ts';
import { modulo } from '../geometry/vector.ts';
import { LAND_M } from '../model/limits.ts';
import type { LatLonBox, Terrain } from '../model/raster/terrain.ts';
import { tileKey, tilePoint, tilesOver, type Tile } from './tiles.ts';

/** Its pixels are under 10 m, which is finer than most of the data behind them. */
const ZOOM = 14;
/** Of the worldwide models from which the tiles are made. */
const SOURCE_CELL_M = 30;
const MOST_TILES = 36;
/** No cliff rises so far from one pixel to the next. A picture that is read as heights does. */
const MOST_STEP_M = 1000;
const DEEPEST_SEA_M = -12_000;

/** A square of red, green, blue and alpha bytes. */
export interface TilePixels {
  width: number;
  data: ArrayLike<number>;
}

function refusal(cause: string): InputError {
  return new InputError(cause, 'Check the address of the tiles, or load a terrain file.', 'terrain');
}

function heightsOf(name: string, { width, data }: TilePixels): Float32Array {
  const heights = new Float32Array(data.length / 4).map((_, pixel) => {
    const at = 4 * pixel;
    return data[at + 3] < 255 ? NaN : 256 * data[at] + data[at + 1] + data[at + 2] / 256 - 32_768;
  });
  // Black is how the tiles mark a hole.
  const known = heights.map((heightM) => (heightM === -32_768 ? NaN : heightM));
  const isAbsurd = (heightM: number, pixel: number): boolean =>
    heightM > LAND_M.most ||
    heightM < DEEPEST_SEA_M ||
    (pixel % width > 0 && Math.abs(heightM - known[pixel - 1]) > MOST_STEP_M);
  if (known.length === width ** 2 && !known.some(isAbsurd)) return known;
  throw refusal(`The tiles of ${name} are not heights in the Terrarium encoding.`);
}

/** `read` answers with undefined for a tile that the source lacks, which becomes a hole. */
export async function terrainFromTiles(
  name: string,
  box: LatLonBox,
  read: (tile: Tile) => Promise<TilePixels | undefined>,
): Promise<Terrain> {
  const corners = [
    { latitude: box.north, longitude: box.west },
    { latitude: box.south, longitude: box.east },
  ];
  let zoom = ZOOM;
  while (tilesOver(corners, zoom).length > MOST_TILES) zoom--;
  const tiles = new Map<string, Float32Array>();
  let width = 0;
  for (const tile of tilesOver(corners, zoom)) {
    const pixels = await read(tile);
    if (!pixels) continue;
    width ||= pixels.width;
    if (pixels.width !== width) throw refusal(`The tiles of ${name} differ in size.`);
    tiles.set(tileKey(tile), heightsOf(name, pixels));
  }

  function pixelAt(column: number, row: number): number {
    const tile = { z: zoom, x: modulo(Math.floor(column / width), 2 ** zoom), y: Math.floor(row / width) };
    return tiles.get(tileKey(tile))?.[modulo(row, width) * width + modulo(column, width)] ?? NaN;
  }
  function storedAt(latitude: number, longitude: number): number {
    const [across, down] = tilePoint({ latitude, longitude }, zoom).map((part) => part * width - 0.5);
    const [column, row] = [Math.floor(across), Math.floor(down)];
    const along = (line: number): number =>
      pixelAt(column, line) * (column + 1 - across) + pixelAt(column + 1, line) * (across - column);
    return along(row) * (row + 1 - down) + along(row + 1) * (down - row);
  }

  // The tiles give the bed of the sea, and a drone must stay above the water. A site in a polder keeps its own depth.
  const siteM = storedAt((box.south + box.north) / 2, box.west + modulo(box.east - box.west, 360) / 2);
  const waterM = siteM < 0 && siteM >= LAND_M.least ? siteM : 0;
  return {
    heightAt: (latitude, longitude) => Math.max(storedAt(latitude, longitude), waterM),
    cellMetres: SOURCE_CELL_M,
    warnings:
      siteM < 0
        ? [
            `${name} puts the site ${(-siteM).toFixed(0)} m below the sea. If it stands in water, that is the bed: remove the terrain.`,
          ]
        : [],
  };
}
