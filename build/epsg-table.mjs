// Writes assets/epsg.json from the EPSG dataset in PROJ's database. Needs projinfo and sqlite3; takes minutes.
//   node build/epsg-table.mjs [proj.db]
// Ready-made tables give each system one datum shift, often none, which misplaces a site by up to 200 m.
// This one keeps every shift with the area that it serves, so that the choice is the one that PROJ makes.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

const database = process.argv[2] ?? '/usr/share/proj/proj.db';

/** The projections on which proj4 agrees with PROJ, as test/checks/georef.mjs shows. */
const PROJECTIONS =
  /^\+proj=(utm|tmerc|lcc|aea|cass|sterea|stere|somerc|omerc|laea|merc|krovak|poly|nzmg|col_urban) /;
const DATUM_ELLIPSOIDS = { WGS84: 'WGS84', NAD83: 'GRS80', NAD27: 'clrk66' };

function run(command, ...parameters) {
  return execFileSync(command, parameters, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
}

function query(sql) {
  return JSON.parse(run('sqlite3', '-readonly', '-json', database, sql) || '[]');
}

/** Without a datum, which the table gives by place. */
function projectionOf(code) {
  let text;
  try {
    text = run('projinfo', `EPSG:${code}`, '-o', 'PROJ', '-q', '--single-line').trim();
  } catch {
    return undefined;
  }
  if (!PROJECTIONS.test(text) || /\+(hyperbolic|czech|R_A)\b/.test(text)) return undefined;
  return text
    .replace(/ \+(towgs84|nadgrids|geoidgrids|type|no_defs|wktext)\S*/g, '')
    .replace(/\+datum=(\S+)/, (_, datum) => `+ellps=${DATUM_ELLIPSOIDS[datum]}`);
}

/** The seven numbers of +towgs84, or undefined where the operation is more than one Helmert step. */
function helmertOf(pipeline) {
  if (/gridshift|molobadekas|geogoffset|affine|horner|t_epoch/.test(pipeline)) return undefined;
  const steps = pipeline.split('+step').filter((step) => step.includes('+proj=helmert'));
  if (steps.length > 1) return undefined;
  const [step = ''] = steps;
  const value = (name) => Number(new RegExp(`\\+${name}=(\\S+)`).exec(step)?.[1] ?? 0);
  const direction = step.includes('+inv') ? -1 : 1;
  const turn = step.includes('coordinate_frame') ? -1 : 1;
  const rotations = ['rx', 'ry', 'rz'].map((name) => turn * value(name));
  return [...['x', 'y', 'z'].map(value), ...rotations, value('s')].map((number) => direction * number + 0);
}

/** In PROJ's order of preference. */
function shiftsOf(code) {
  const filters = ['--spatial-test', 'intersects', '--grid-check', 'discard_missing', '--hide-ballpark'];
  const output = ['-o', 'PROJ,WKT2:2019', '--single-line'];
  const text = run('projinfo', '-s', `EPSG:${code}`, '-t', 'EPSG:4326', ...filters, ...output);
  return text.split(/^Operation No\. \d+:$/m).flatMap((operation) => {
    const pipeline = /^\+proj=.*/m.exec(operation)?.[0];
    const helmert = pipeline && helmertOf(pipeline);
    const accuracy = /, ([\d.]+) m,/.exec(operation)?.[1];
    const box = [...operation.matchAll(/BBOX\[([^\]]+)\]/g)].at(-1)?.[1];
    if (!helmert || accuracy === undefined || !box) return [];
    return { area: box.split(',').map(Number), accuracyM: Number(accuracy), helmert };
  });
}

const systems = {};
const datumCodes = new Set();
for (const { code, name, datum, ...area } of query(`
  SELECT p.code, p.name, p.geodetic_crs_code AS datum,
    min(south_lat) AS south, min(west_lon) AS west, max(north_lat) AS north, max(east_lon) AS east
  FROM projected_crs p
  JOIN usage u ON u.object_table_name = 'projected_crs' AND u.object_auth_name = 'EPSG' AND u.object_code = p.code
  JOIN extent e ON e.auth_name = u.extent_auth_name AND e.code = u.extent_code
  WHERE p.auth_name = 'EPSG' AND NOT p.deprecated GROUP BY p.code`)) {
  const projection = projectionOf(code);
  if (!projection) continue;
  systems[code] = [name, projection, datum, Object.values(area)];
  datumCodes.add(datum);
}

const datums = {};
for (const code of datumCodes) {
  const names = query(`
    SELECT d.name FROM geodetic_crs g JOIN geodetic_datum d ON d.auth_name = 'EPSG' AND d.code = g.datum_code
    WHERE g.auth_name = 'EPSG' AND g.code = ${code}
    UNION SELECT a.alt_name FROM geodetic_crs g JOIN alias_name a
      ON a.table_name = 'geodetic_datum' AND a.auth_name = 'EPSG' AND a.code = g.datum_code AND a.source = 'ESRI'
    WHERE g.auth_name = 'EPSG' AND g.code = ${code}`);
  datums[code] = { names: names.map(({ name }) => name), shifts: shiftsOf(code) };
}

const compounds = query(`
  SELECT code, horiz_crs_code, vertical_crs_code FROM compound_crs WHERE auth_name = 'EPSG' AND NOT deprecated`)
  .filter((row) => row.horiz_crs_code in systems)
  .map((row) => [row.code, [row.horiz_crs_code, row.vertical_crs_code]]);

const heightUnits = query(`
  SELECT v.code, u.conv_factor FROM vertical_crs v
  JOIN axis a ON a.coordinate_system_auth_name = 'EPSG' AND a.coordinate_system_code = v.coordinate_system_code
  JOIN unit_of_measure u ON u.auth_name = 'EPSG' AND u.code = a.uom_code
  WHERE v.auth_name = 'EPSG' AND a.orientation = 'up'`).map((row) => [row.code, row.conv_factor]);

const [{ value: version }] = query(`SELECT value FROM metadata WHERE key = 'EPSG.VERSION'`);
const table = {
  source:
    `Derived by build/epsg-table.mjs from the EPSG Geodetic Parameter Dataset ${version}, which IOGP ` +
    `owns. Terms: https://epsg.org/terms-of-use.html`,
  systems,
  datums,
  compounds: Object.fromEntries(compounds),
  heightUnits: Object.fromEntries(heightUnits),
};

// One entry a line, so that a new release of the dataset makes a readable difference.
const entries = (group) => Object.entries(group).map(([key, value]) => `"${key}":${JSON.stringify(value)}`);
const groups = Object.entries(table).map(([name, group]) =>
  typeof group === 'string'
    ? `"${name}":${JSON.stringify(group)}`
    : `"${name}":{\n${entries(group).join(',\n')}\n}`,
);
writeFileSync(new URL('../assets/epsg.json', import.meta.url), `{\n${groups.join(',\n')}\n}\n`);
