// Holds the terrain reader against GDAL, on public rasters and on copies of one in other systems and encodings.
//   npm run build:engine && node test/checks/terrain.mjs      (needs GDAL's programs)
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, openAsBlob, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { readTerrain } from '../../dist/solver/model/raster/terrain.js';
import { sharedPath } from '../bench/shared.mjs';
import { check, finish } from './files/tally.mjs';

const site = sharedPath('data/site');
const scratch = mkdtempSync(join(tmpdir(), 'terrain-'));
const gdal = (program, parameters, input) =>
  execFileSync(program, parameters, { encoding: 'utf8', input, stdio: 'pipe' });

function judge(errorsM, mostM) {
  const verdict = `at worst ${Math.max(...errorsM).toFixed(4)} m out`;
  assert(Math.max(...errorsM) <= mostM, verdict);
  return verdict;
}

async function terrainRound(path, places) {
  const [longitudes, latitudes] = [0, 1].map((axis) => places.map((place) => place[axis]));
  const [south, north] = [Math.min(...latitudes), Math.max(...latitudes)];
  const [west, east] = [Math.min(...longitudes), Math.max(...longitudes)];
  return readTerrain(basename(path), await openAsBlob(path), { south, west, north, east });
}

const expected = JSON.parse(readFileSync(join(site, 'expected.json'), 'utf8'));
for (const [name, { bands, places }] of Object.entries(expected)) {
  if (bands !== 1) continue;
  await check(name, async () => {
    const cells = Object.values(places);
    const terrain = await terrainRound(
      join(site, name),
      cells.map(({ lonLat }) => lonLat),
    );
    const errors = cells.map(({ lonLat, value }) => Math.abs(terrain.heightAt(lonLat[1], lonLat[0]) - value));
    return `${judge(errors, 0.05)}, ${terrain.cellMetres.toFixed(2)} m cells, ${terrain.verticalDatum ?? 'no datum'}`;
  });
}

/** At the centres of 100 cells, where GDAL's value and a bilinear one are the same. */
async function againstGdal(path, { metres = (value) => value, hole } = {}) {
  const { size } = JSON.parse(gdal('gdalinfo', ['-json', path]));
  const cells = Array.from({ length: 100 }, (_, at) =>
    [at % 10, Math.floor(at / 10)].map((tenth, axis) => Math.floor(((tenth + 0.3) / 10) * size[axis])),
  );
  const lines = (shift) => cells.map((cell) => cell.map((index) => index + shift).join(' ')).join('\n');
  const rows = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
  const places = rows(gdal('gdaltransform', ['-t_srs', 'EPSG:4326', path], lines(0.5)));
  const values = rows(gdal('gdallocationinfo', ['-valonly', '-b', '1', path], lines(0))).flat();
  const terrain = await terrainRound(path, places);
  const errors = places.map(([longitude, latitude], at) => {
    const got = terrain.heightAt(latitude, longitude);
    const isHole = Number.isNaN(values[at]) || values[at] === -32768 || values[at] === hole;
    return isHole ? (Number.isNaN(got) ? 0 : Infinity) : Math.abs(got - metres(values[at]));
  });
  return judge(errors, 0.02);
}

const rome = join(site, 'rome-srtm-point-cog.tif');
const tuniu = join(site, 'tuniu-dsm.tif');
const feet = (value) => value * 0.3048;
const COPIES = [
  ['UTM, ZSTD', 'gdalwarp', rome, '-t_srs EPSG:32633 -co COMPRESS=ZSTD'],
  ['Monte Mario, LZW', 'gdalwarp', rome, '-t_srs EPSG:3004 -co COMPRESS=LZW -co PREDICTOR=2'],
  ['ED50 in degrees', 'gdalwarp', rome, '-t_srs EPSG:4230'],
  ['Web Mercator, BigTIFF', 'gdalwarp', rome, '-t_srs EPSG:3857 -co BIGTIFF=YES -co TILED=YES'],
  ['LAEA, LERC', 'gdalwarp', rome, '-t_srs EPSG:3035 -ot Float32 -co COMPRESS=LERC'],
  ['big-endian', 'gdalwarp', rome, '-t_srs EPSG:25833 -ot Float64 -co ENDIANNESS=BIG'],
  ['own conic', 'gdalwarp', rome, '-t_srs +proj=lcc|+lat_1=40|+lat_2=44|+lat_0=41|+lon_0=11|+datum=WGS84'],
  [
    'own Albers',
    'gdalwarp',
    rome,
    '-t_srs +proj=aea|+lat_1=40|+lat_2=44|+lat_0=41|+lon_0=11|+x_0=900|+datum=WGS84',
  ],
  ['own shift', 'gdalwarp', rome, '-t_srs +proj=tmerc|+lon_0=12|+k=0.9996|+ellps=intl|+towgs84=-87,-98,-121'],
  [
    'own feet',
    'gdalwarp',
    rome,
    '-t_srs +proj=tmerc|+lon_0=12|+x_0=5000|+datum=WGS84|+units=ft',
    { metres: feet },
  ],
  ['heights in feet', 'gdal_translate', tuniu, '-a_srs EPSG:32651+8228', { metres: feet }],
  [
    'scale and offset',
    'gdal_translate',
    rome,
    '-a_scale 0.1 -a_offset 7',
    { metres: (value) => value / 10 + 7 },
  ],
  ['sparse', 'gdalwarp', tuniu, '-te 292000 2730500 293000 2731300 -co TILED=YES -co SPARSE_OK=YES'],
  ['alpha', 'gdalwarp', tuniu, '-dstalpha -dstnodata None', { hole: 0 }],
  [
    'mask',
    'gdal_translate',
    tuniu,
    '-ot Int16 -mask mask,1 -a_nodata none --config GDAL_TIFF_INTERNAL_MASK YES',
    { hole: 0 },
  ],
];
for (const [index, [name, program, from, flags, options]] of COPIES.entries()) {
  const path = join(scratch, `${index}.tif`);
  gdal(program, ['-q', ...flags.split(' ').map((flag) => flag.replaceAll('|', ' ')), from, path]);
  await check(name, () => againstGdal(path, options));
}
const [whole, hgt] = [join(scratch, 'degree.tif'), join(scratch, 'N41E012.hgt')];
const extent = [12 - 1 / 2400, 41 - 1 / 2400, 13 + 1 / 2400, 42 + 1 / 2400].map(String);
gdal('gdalwarp', ['-q', '-ts', '1201', '1201', '-te', ...extent, join(site, 'rome-srtm.tif'), whole]);
gdal('gdal_translate', ['-q', '-of', 'SRTMHGT', whole, hgt]);
await check('.hgt', () => againstGdal(hgt));

rmSync(scratch, { recursive: true });
finish();
