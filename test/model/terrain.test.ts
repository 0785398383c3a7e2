import proj4 from 'proj4';
import { describe, expect, it } from 'vitest';
import { readTerrain, type LatLonBox } from '../../solver/model/raster/terrain.ts';
import { geoTiff, UTM_32N } from './rasters.ts';

const round = (latitude: number, longitude: number, reach = 0.01): LatLonBox => ({
  south: latitude - reach,
  west: longitude - reach,
  north: latitude + reach,
  east: longitude + reach,
});

/** Metres east and south of the corner of the raster. */
function placeOf(east: number, south: number): [number, number] {
  const [longitude, latitude] = proj4('+proj=utm +zone=32 +datum=WGS84', 'WGS84', [
    500_000 + east,
    5_400_000 - south,
  ]);
  return [latitude, longitude];
}

const SITE = round(...placeOf(10, 10));
const slope = (column: number, row: number): number => 100 + column + 0.5 * row;

describe('terrain', () => {
  it('interpolates between the centres of cells, and knows nothing outside them', async () => {
    const terrain = await readTerrain('a.tif', new Blob([geoTiff(20, slope) as BlobPart]), SITE);
    expect(terrain.heightAt(...placeOf(4.75, 8.5))).toBeCloseTo(108.25, 3);
    expect(terrain.heightAt(...placeOf(-0.1, 8))).toBeNaN();
    expect(terrain.cellMetres).toBeCloseTo(1, 2);
    expect(terrain.verticalDatum).toBeUndefined();
  });

  it('takes the tie point for a centre where the file says so', async () => {
    const terrain = await readTerrain(
      'a.tif',
      geoTiff(20, slope, { ...UTM_32N, GTRasterTypeGeoKey: 2 }),
      SITE,
    );
    expect(terrain.heightAt(...placeOf(4, 8))).toBeCloseTo(108, 3);
  });

  it.each([
    [-1, { GDAL_NODATA: '-1\0' }],
    [NaN, {}],
    [-9999, {}],
  ])('keeps %d as a hole that does not pull its neighbours down', async (hole, tags) => {
    const file = geoTiff(20, (column) => (column === 5 ? hole : 100), { ...UTM_32N, ...tags });
    const terrain = await readTerrain('a.tif', file, SITE);
    expect(terrain.heightAt(...placeOf(5.5, 8))).toBeNaN();
    expect(terrain.heightAt(...placeOf(4.9, 8))).toBeCloseTo(100, 3);
  });

  it('reads heights in feet, and their datum', async () => {
    const terrain = await readTerrain(
      'a.tif',
      geoTiff(20, () => 1000, { ...UTM_32N, VerticalCSTypeGeoKey: 6360 }),
      SITE,
    );
    expect(terrain.heightAt(...placeOf(5, 5))).toBeCloseTo(304.8006, 3);
    expect(terrain.verticalDatum).toBe('NAVD88');
  });

  it('places an .hgt file by its name, with its first row on the northern degree line', async () => {
    const file = new DataView(new ArrayBuffer(2 * 1201 ** 2));
    file.setInt16(2 * (300 * 1201 + 600), 1234);
    const terrain = await readTerrain('s34w071.hgt', new Uint8Array(file.buffer), round(-33.25, -70.5));
    expect(terrain.heightAt(-33.25, -70.5)).toBeCloseTo(1234, 3);
    expect(terrain.verticalDatum).toBe('EGM96');
  });

  it.each([
    ['far.tif', geoTiff(20, slope, { ...UTM_32N, corner: [400_000, 5_400_000] }), 'does not reach the site'],
    ['short.tif', geoTiff(20, slope).subarray(0, 2000), 'cut short'],
    ['text.tif', new TextEncoder().encode('not a picture'), 'not a GeoTIFF'],
    ['hill.hgt', new Uint8Array(8), 'not named for its corner'],
    ['N48E009.hgt', new Uint8Array(8), 'cut short'],
  ])('refuses %s', async (name, bytes, cause) => {
    await expect(readTerrain(name, bytes, SITE)).rejects.toMatchObject({
      setting: 'terrain',
      message: expect.stringContaining(cause),
    });
  });
});
