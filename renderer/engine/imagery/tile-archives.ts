// Files that hold ready tiles: PMTiles, and MBTiles.
import { InputError } from '../../../solver/errors.ts';
import { pictureType } from '../../../solver/map/tile-sources.ts';
import { MOST_ZOOM, tilePlace } from '../../../solver/map/tiles.ts';
import { IN_BROWSER } from '../../../solver/model/formats/wasm.ts';
import type { Imagery } from './imagery.ts';

/** SQLite reads it from memory. */
const MOST_MBTILES_BYTES = 5e8;
const LONGEST_ATTRIBUTION = 200;

function noPictures(name: string): InputError {
  return new InputError(
    `${name} holds no pictures: it is empty, or has vector tiles.`,
    'Export it with PNG, JPEG or WebP tiles.',
  );
}

/** Archives give their credit as HTML, which is shown as plain text. */
function creditOf(html: unknown, name: string): string {
  const text = typeof html === 'string' ? html.slice(0, 5000).replace(/<[^<>]*>/g, '') : '';
  return text.replaceAll('&copy;', '©').replaceAll('&amp;', '&').trim().slice(0, LONGEST_ATTRIBUTION) || name;
}

export async function openPmTiles(file: File): Promise<Imagery> {
  const { FileSource, PMTiles, TileType } = await import('pmtiles');
  const archive = new PMTiles(new FileSource(file));
  const {
    tileType,
    minZoom,
    maxZoom,
    minLon,
    minLat,
    maxLon,
    maxLat,
    tileDataOffset,
    tileDataLength = 0,
  } = await archive.getHeader();
  if (![TileType.Png, TileType.Jpeg, TileType.Webp, TileType.Avif].includes(tileType))
    throw noPictures(file.name);
  if (tileDataOffset + tileDataLength > file.size)
    throw new InputError(`${file.name} is cut short.`, 'Copy it again.');
  // Some writers leave the metadata empty, which is no JSON.
  const metadata = (await archive.getMetadata().catch(() => undefined)) as
    { attribution?: unknown } | undefined;
  return {
    name: file.name,
    attribution: creditOf(metadata?.attribution, file.name),
    minZoom: Math.min(minZoom, MOST_ZOOM),
    maxZoom: Math.min(maxZoom, MOST_ZOOM),
    box: minLat < maxLat ? { west: minLon, south: minLat, east: maxLon, north: maxLat } : undefined,
    async read({ z, x, y }) {
      const found = await archive.getZxy(z, x, y);
      return found && new Blob([found.data]);
    },
  };
}

/** Its rows count from the south. */
export async function openMbTiles(file: File): Promise<Imagery> {
  if (file.size > MOST_MBTILES_BYTES) {
    const cause = `${file.name} is larger than the limit of ${MOST_MBTILES_BYTES / 1e6} MB for MBTiles.`;
    throw new InputError(cause, 'Crop it to the site, or convert it to PMTiles, which may be of any size.');
  }
  const { default: startSqlite } = await import('sql.js');
  const locateFile = (): string => new URL('sql.js/dist/sql-wasm-browser.wasm', import.meta.url).href;
  const { Database } = await startSqlite(IN_BROWSER ? { locateFile } : {});
  const database = new Database(new Uint8Array(await file.arrayBuffer()));
  const firstRow = (query: string, ...values: number[]): unknown[] =>
    database.exec(query, values).at(0)?.values[0] ?? [];

  const [sample] = firstRow('SELECT tile_data FROM tiles LIMIT 1');
  if (!(sample instanceof Uint8Array && pictureType(sample))) throw noPictures(file.name);
  // The metadata's zooms and bounds are optional, so the tiles themselves are asked.
  const [minZoom, maxZoom] = firstRow(
    'SELECT min(zoom_level), max(zoom_level) FROM tiles WHERE zoom_level BETWEEN 0 AND ?',
    MOST_ZOOM,
  ).map(Number);
  const [left, right, low, high] = firstRow(
    'SELECT min(tile_column), max(tile_column), min(tile_row), max(tile_row) FROM tiles WHERE zoom_level = ?',
    minZoom,
  ).map(Number);
  const southWest = tilePlace([left, 2 ** minZoom - low], minZoom);
  const northEast = tilePlace([right + 1, 2 ** minZoom - high - 1], minZoom);
  const hasMetadata = firstRow("SELECT 1 FROM sqlite_master WHERE name = 'metadata'").length > 0;
  const [credit] = hasMetadata ? firstRow("SELECT value FROM metadata WHERE name = 'attribution'") : [];
  return {
    name: file.name,
    attribution: creditOf(credit, file.name),
    minZoom,
    maxZoom,
    box: {
      west: southWest.longitude,
      south: southWest.latitude,
      east: northEast.longitude,
      north: northEast.latitude,
    },
    async read({ z, x, y }) {
      const query = 'SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?';
      const [bytes] = firstRow(query, z, x, 2 ** z - 1 - y);
      return bytes instanceof Uint8Array ? new Blob([bytes as BlobPart]) : undefined;
    },
  };
}
