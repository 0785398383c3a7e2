import { writeArrayBuffer } from 'geotiff';
import { zxyToTileId } from 'pmtiles';
import startSqlite from 'sql.js';
import { expect, it } from 'vitest';
import { openMapFile } from '../../renderer/engine/imagery/map-file.ts';
import { anyCoordinateSystem } from '../../solver/georef/coordinate-system.ts';
import { TILE_PX, tilePoint } from '../../solver/map/tiles.ts';
import { png } from './tile-server.ts';

const PICTURE = png(2, () => [1, 2, 3]);
const fileOf = (name: string, bytes: Uint8Array | ArrayBuffer): File => new File([bytes as BlobPart], name);
const bytesOf = async (picture: unknown) => new Uint8Array(await (picture as Blob).arrayBuffer());

/** Far from its zone's middle, where grid north is nearly 2° off. Red counts its columns, and green its rows. */
const [WEST, NORTH, SIDE] = [680_000, 5_800_000, 200];
const orthophoto = writeArrayBuffer(
  Uint8Array.from(
    { length: 3 * SIDE ** 2 },
    (_, at) => [Math.floor(at / 3) % SIDE, Math.floor(at / 3 / SIDE), 99][at % 3],
  ),
  {
    width: SIDE,
    height: SIDE,
    PhotometricInterpretation: 2,
    ModelPixelScale: [0.25, 0.25, 0],
    ModelTiepoint: [0, 0, 0, WEST, NORTH, 0],
    GTModelTypeGeoKey: 1,
    ProjectedCSTypeGeoKey: 32631,
  },
);

async function mbTiles(tile: Uint8Array): Promise<File> {
  const database = new (await startSqlite()).Database();
  database.run(
    'CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data); CREATE TABLE metadata (name, value)',
  );
  database.run('INSERT INTO tiles VALUES (3, 4, 6, ?)', [tile]);
  database.run(`INSERT INTO metadata VALUES ('attribution', '<a href="x">&copy; Town</a>')`);
  return fileOf('town.mbtiles', database.export());
}

/** Version 3, with nothing compressed: a header, a directory of one entry, no metadata, and the tile. */
function pmTiles(): Buffer {
  const directory = [1, zxyToTileId(3, 4, 1), 1, PICTURE.length, 1];
  const header = Buffer.alloc(127);
  header.write('PMTiles\x03');
  const ends = [127, directory.length, 132, 0, 132, 0, 132, PICTURE.length];
  for (const [index, value] of ends.entries()) header.writeUInt32LE(value, 8 + 8 * index);
  header.set([1, 1, 1, 2, 3, 3], 96);
  return Buffer.concat([header, Buffer.from(directory), PICTURE]);
}

it("puts an orthophoto's pixels where its coordinate system has them, and nothing round it", async () => {
  const imagery = await openMapFile(fileOf('site.tif', orthophoto));
  const { toLatLon } = (await anyCoordinateSystem('EPSG:32631')).around([WEST, NORTH, 0]);
  async function colourAt(column: number, row: number): Promise<number[]> {
    const z = imagery.maxZoom;
    const [x, y] = tilePoint(toLatLon([WEST + (column + 0.5) / 4, NORTH - (row + 0.5) / 4, 0]), z);
    const pixels = (await imagery.read({ z, x: Math.floor(x), y: Math.floor(y) })) as
      Uint8ClampedArray | undefined;
    const at = 4 * (Math.floor((y % 1) * TILE_PX) * TILE_PX + Math.floor((x % 1) * TILE_PX));
    return [...(pixels?.subarray(at, at + 4) ?? [0, 0, 0, 0])];
  }
  for (const [column, row] of [
    [2, 3],
    [197, 5],
    [120, 190],
  ])
    expect(await colourAt(column, row)).toEqual([column, row, 99, 255]);
  expect(await colourAt(-3, 50)).toEqual([0, 0, 0, 0]);
});

it('counts the rows of MBTiles from the south, and gives its credit as text', async () => {
  const imagery = await openMapFile(await mbTiles(PICTURE));
  expect(imagery).toMatchObject({ attribution: '© Town', minZoom: 3, box: { west: 0, east: 45 } });
  expect(imagery.box?.south).toBeCloseTo(66.51, 2);
  expect(await bytesOf(await imagery.read({ z: 3, x: 4, y: 1 }))).toEqual(PICTURE);
  expect(await imagery.read({ z: 3, x: 4, y: 6 })).toBeUndefined();
});

it('reads PMTiles', async () => {
  const imagery = await openMapFile(fileOf('town.pmtiles', pmTiles()));
  expect(await bytesOf(await imagery.read({ z: 3, x: 4, y: 1 }))).toEqual(PICTURE);
  expect(await imagery.read({ z: 3, x: 4, y: 2 })).toBeUndefined();
});

it('names what is wrong with a file', async () => {
  await expect(openMapFile(await mbTiles(Uint8Array.of(0x1f, 0x8b)))).rejects.toThrow('vector tiles');
  await expect(openMapFile(fileOf('a.pmtiles', pmTiles().subarray(0, 140)))).rejects.toThrow('cut short');
  await expect(openMapFile(fileOf('a.tif', orthophoto.slice(0, 5000)))).rejects.toThrow('cut short');
  await expect(openMapFile(fileOf('a.png', PICTURE))).rejects.toThrow('not a map');
  await expect(openMapFile(fileOf('a.mbtiles', Buffer.from('SQLite format 3')))).rejects.toThrow('damaged');
});
