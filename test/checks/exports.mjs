// Flies the exports of real plans, reads other programs' missions with the same readers, and opens ours in GDAL.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { shiftSchedule } from '../../dist/solver/export/schedule.js';
import { parsePlan } from '../../dist/solver/plan/read-plan.js';
import { CLI } from '../bench/buildings.mjs';
import { sharedPath } from '../bench/shared.mjs';
import { check, finish, testModule } from './files/tally.mjs';

const { faultsOf, FLYABLE, flyExport } = await testModule('export/interpreters/fly-export.ts');
const { readQgcPlan, readWpl } = await testModule('export/interpreters/mavlink.ts');
const { readKmz, readWpml } = await testModule('export/interpreters/wpml.ts');
const { readLitchi } = await testModule('export/interpreters/litchi.ts');

const sample = (path, encoding = 'utf8') => readFileSync(sharedPath(`data/missions/${path}`), encoding);
const commands = ({ items }) => items.map(({ command }) => command);

await check('QGroundControl samples', () => {
  for (const command of [22, 16, 2000, 20])
    assert(commands(readQgcPlan(sample('qgc-plan/qgroundcontrol_sample.plan'))).includes(command));
  assert(commands(readQgcPlan(sample('qgc-plan/gpl/bc.plan'))).includes(177));
  for (const kind of ['survey', 'structured_scan']) {
    const { items } = readQgcPlan(sample(`qgc-plan/qgroundcontrol_sample_with_${kind}.plan`)).file.mission;
    assert(items.some(({ type }) => type === 'ComplexItem'));
  }
});
await check('Mission Planner samples', () => {
  assert.deepEqual(commands(readWpl(sample('wpl/MissionPlanner.waypoints'))), [16, 16, 16, 16, 16]);
  assert(commands(readWpl(sample('wpl/mpmission.txt'))).includes(16));
});
await check('DJI samples', () => {
  for (const [name, count] of Object.entries({ waypoint_v3_test_file: 14, waypointsample: 4 })) {
    const { template, waylines } = readKmz(sample(`dji-wpml/${name}.kmz`, null));
    assert.deepEqual([template.points.length, waylines.points.length], [count, count]);
  }
  for (const [folder, drone] of Object.entries({
    'dji-wpml/m3e-harpia': '77',
    'dji-wpml/m4e-harpia': '99',
    'dji-fly': '68',
  })) {
    for (const file of ['template.kml', 'waylines.wpml'])
      assert.equal(readWpml(sample(`${folder}/${file}`)).fields.droneEnumValue, drone);
  }
  assert.equal(readWpml(sample('dji-fly/waylines.wpml')).points.length, 5);
});
await check('Litchi sample', () =>
  assert.equal(readLitchi(sample('litchi/litchi_wp-waypoints.csv')).length, 52),
);

const PLANS = {
  'a church in EPSG:7415, on short latencies':
    'delft-church.obj --crs EPSG:7415 --viewpoints 40 --min-latency 4min --mean-latency 12min --endurance 12min --max-pitch 30',
  "the paper's set-up, in the south-west":
    'montreal-two-buildings.obj --origin=-33.4,-70.6,560 --heading 40 --paper --viewpoints 30 --shift 1h --max-pitch 30',
};
const scratch = mkdtempSync(join(tmpdir(), 'skyrounds-exports-'));
for (const [index, [name, line]] of Object.entries(PLANS).entries()) {
  const [model, ...flags] = line.split(' ');
  const out = join(scratch, String(index));
  const formats = [...FLYABLE, 'kml'].join();
  execFileSync(process.execPath, [
    CLI,
    'plan',
    sharedPath(`data/buildings/${model}`),
    '--out',
    out,
    '--export',
    formats,
    ...flags,
  ]);
  const plan = parsePlan(JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8')));
  const files = readdirSync(out).map((path) => ({
    path,
    content: readFileSync(join(out, path), path.endsWith('.kmz') ? null : 'utf8'),
  }));

  for (const format of FLYABLE) {
    await check(`${format} of ${name}`, () => {
      const flown = flyExport(plan, format, files, shiftSchedule(plan).startsAt);
      assert.deepEqual(faultsOf(flown, plan), []);
      const { photos, positionM, degrees, seconds } = flown;
      return `${photos} photos within ${(100 * positionM).toFixed(1)} cm, ${degrees.toFixed(2)}° and ${seconds.toFixed(1)} s`;
    });
  }
  await check(`ogrinfo on ${name}`, () => {
    const opened = (path) => String(execFileSync('ogrinfo', ['-ro', '-al', '-q', join(out, path)]));
    const count = (text, shape) => text.match(new RegExp(`^ *${shape}`, 'gm'))?.length;
    const map = opened(files.find(({ path }) => path.endsWith('.kml')).path);
    assert.deepEqual(
      ['POLYGON', 'POINT', 'LINESTRING'].map((shape) => count(map, shape)),
      [1, plan.drones.length, plan.drones.length],
    );
    const pilot = files.find(({ path }) => /-dji-drone.*kmz$/.test(path));
    assert.equal(count(opened(pilot.path), 'POINT'), readKmz(pilot.content).waylines.points.length);
    // DJI Fly's template has no points, so its flown file is checked as XML.
    const fly = files.find(({ path }) => /-dji-fly-.*kmz$/.test(path));
    opened(fly.path);
    const flown = execFileSync('unzip', ['-p', join(out, fly.path), 'wpmz/waylines.wpml']);
    execFileSync('xmllint', ['--noout', '-'], { input: flown });
  });
}
rmSync(scratch, { recursive: true });
finish();
