// Placement against GDAL's gdaltransform, over a model a kilometre wide. `--all` tries every kind of projection.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { transformPoint } from '../../dist/solver/geometry/affine.js';
import { loadEpsg } from '../../dist/solver/georef/epsg.js';
import { toLatLon } from '../../dist/solver/georef/tangent-plane.js';
import { memorySource } from '../../dist/solver/model/memory-source.js';
import { placeModel } from '../../dist/solver/model/placement.js';
import { readModel } from '../../dist/solver/model/read-model.js';
import { resolveSettings } from '../../dist/solver/settings/settings.js';
import { check, finish } from './files/tally.mjs';

const MOST_ERROR_M = 0.02;
const METRES_PER_DEGREE = 111_320;

function gdal(from, to, points) {
  const input = points.map(([x, y]) => `${x} ${y}\n`).join('');
  const output = execFileSync('gdaltransform', ['-s_srs', from, '-t_srs', to, '-output_xy'], { input });
  return String(output)
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
}

/** The corners of a hall that is `side` units square, with its roof at `top`. */
function hall([x, y], side, bottom) {
  const outline = [
    [0, 0],
    [side, 0],
    [side, side],
    [0, side],
  ].map(([east, north]) => [x + east, y + north]);
  const points = [bottom, bottom + 30].flatMap((z) => outline.map((corner) => [...corner, z]));
  return {
    points,
    obj: `${points.map((point) => `v ${point.join(' ')}\n`).join('')}f 1 2 6 5\nf 3 4 8 7\nf 5 6 7 8\n`,
  };
}

async function worstError(files, settings, points, truth) {
  const source = memorySource(
    Object.entries(files).map(([path, text]) => ({ path, data: Buffer.from(text) })),
  );
  const { modelToLocal, georeference } = await placeModel(
    await readModel(source),
    resolveSettings({ up: 'z', ...settings }),
  );
  const errors = points.map((point, index) => {
    const { latitude, longitude } = toLatLon(georeference, transformPoint(modelToLocal, point));
    const east = (((longitude - truth[index][0] + 540) % 360) - 180) * Math.cos((latitude * Math.PI) / 180);
    return METRES_PER_DEGREE * Math.hypot(east, latitude - truth[index][1]);
  });
  const worstM = Math.max(...errors);
  assert(worstM <= MOST_ERROR_M, `${worstM.toFixed(3)} m from GDAL`);
  return `${(1000 * worstM).toFixed(1)} mm`;
}

async function checkSystem(crs, longitude, latitude, { given = crs, side = 1000, bottom = 0 } = {}) {
  const { points, obj } = hall(gdal('EPSG:4326', crs, [[longitude, latitude]])[0], side, bottom);
  return worstError({ 'hall.obj': obj }, { crs: given }, points, gdal(crs, 'EPSG:4326', points));
}

const SITES = [
  ['UTM, north-east, at the edge of the zone', 32633, 17.9, 62],
  ['UTM, north-west', 32610, -122.4, 37.8],
  ['UTM, south-east', 32756, 151.2, -33.9],
  ['UTM, south-west, at 3,600 m', 32719, -68.1, -16.5, { bottom: 3600 }],
  ['UTM, across the antimeridian', 32760, 179.998, -16.8],
  ['the Netherlands', 28992, 4.36, 52.01],
  ['the Netherlands, with heights', 7415, 4.36, 52.01],
  ['Great Britain', 27700, -3.19, 55.95],
  ['Ireland', 2157, -6.26, 53.35],
  ['France', 2154, 2.35, 48.85],
  ['Germany', 25832, 9.99, 53.55],
  ['Belgium', 31370, 4.35, 50.85],
  ['Switzerland', 2056, 7.45, 46.95],
  ['Austria', 31256, 16.37, 48.21],
  ['Italy', 3003, 11.25, 43.77],
  ['Czechia', 5514, 14.42, 50.08],
  ['Poland', 2180, 21.01, 52.23],
  ['Sweden', 3006, 18.07, 59.33],
  ['Greece', 2100, 23.73, 37.98],
  ['Israel', 2039, 34.78, 32.08],
  ['New York, in feet', 2263, -73.98, 40.75, { side: 3281 }],
  ['Montréal', 32188, -73.55, 45.51],
  ['Brazil', 31983, -46.63, -23.55],
  ['South Africa, with axes west and south', 2053, 28.05, -26.2],
  ['Japan', 6677, 139.69, 35.69],
  ['Hong Kong', 2326, 114.17, 22.3],
  ['Singapore', 3414, 103.85, 1.29],
  ['Australia', 7856, 151.2, -33.9],
  ['New Zealand', 2193, 174.78, -41.29],
];
for (const [name, code, ...site] of SITES)
  await check(`EPSG:${code}, ${name}`, () => checkSystem(`EPSG:${code}`, ...site));

for (const [, code, longitude, latitude, options] of SITES.filter(([, code]) =>
  [32756, 28992, 2263].includes(code),
)) {
  for (const form of ['wkt1', 'wkt2', 'wkt_esri']) {
    const given = String(execFileSync('gdalsrsinfo', ['-o', form, `EPSG:${code}`]));
    await check(`EPSG:${code} as ${form}`, () =>
      checkSystem(`EPSG:${code}`, longitude, latitude, { ...options, given }),
    );
  }
}
const PASTED =
  '+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7 +units=m';
await check('a PROJ string', () => checkSystem(PASTED, 9.18, 48.78));

const local = hall([-400, -600], 1000, 0);
const onMap = gdal(
  'EPSG:32719',
  'EPSG:4326',
  local.points.map(([x, y]) => [x + 345678, y + 6298765]),
);
const SIDECARS = {
  OpenDroneMap: {
    'odm_texturing/a.obj': local.obj,
    'odm_georeferencing/coords.txt': 'WGS84 UTM 19S\n345678 6298765\n',
  },
  Pix4D: {
    '2_densification/3d_mesh/a_simplified_3d_mesh.obj': local.obj,
    '1_initial/params/a_offset.xyz': '345678.000 6298765.000 560.000',
    '1_initial/params/a_wkt.prj': String(execFileSync('gdalsrsinfo', ['-o', 'wkt1', 'EPSG:32719'])),
  },
  ContextCapture: {
    'Data/a/a.obj': local.obj,
    'metadata.xml':
      '<ModelMetadata><SRS>EPSG:32719+5773</SRS><SRSOrigin>345678, 6298765, 560</SRSOrigin></ModelMetadata>',
  },
};
for (const [name, files] of Object.entries(SIDECARS))
  await check(name, () => worstError(files, {}, local.points, onMap));

for (const [longitude, latitude] of [
  [12, 68],
  [-122, 47],
  [151, -34],
  [-70, -53],
]) {
  const plane = `+proj=aeqd +lat_0=${latitude} +lon_0=${longitude} +datum=WGS84`;
  // The model's middle is at (100, -100), and its own north is turned to the east.
  const truth = gdal(
    plane,
    'EPSG:4326',
    local.points.map(([x, y]) => [y + 100, 100 - x]),
  );
  const controlPoints = [0, 2].map((at) => ({
    model: local.points[at],
    longitude: truth[at][0],
    latitude: truth[at][1],
  }));
  const ways = {
    'origin and heading': { origin: { latitude, longitude }, heading: 90, units: 'm' },
    'control points': { controlPoints },
  };
  for (const [name, settings] of Object.entries(ways)) {
    await check(`${name} at ${latitude}, ${longitude}`, () =>
      worstError({ 'a.obj': local.obj }, settings, local.points, truth),
    );
  }
}

if (process.argv.includes('--all')) {
  // One system for each combination of parameters, on its own datum, so that only the projection is compared.
  const kinds = new Map();
  for (const [code, [, text, , area]] of Object.entries((await loadEpsg()).systems)) {
    // Left-handed systems are refused.
    if (text.includes('+axis=swu')) continue;
    kinds.set(text.replace(/=[-\d.e]+/g, '').replace(/\+ellps=\S+/, ''), { code, text, area });
  }
  for (const { code, text, area } of kinds.values()) {
    const [south, west, north, east] = area;
    const crs = `${text} +towgs84=10,20,30`;
    const longitude = west < east ? (west + east) / 2 : west + 0.1;
    await check(`EPSG:${code}, ${text}`, () =>
      checkSystem(crs, longitude + 0.05, (2 * south + north) / 3, { side: 200 }),
    );
  }
}
finish();
