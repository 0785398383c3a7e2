// Plans of the public buildings against the independent checker. `--all` adds the hard settings on every building,
// and generated buildings with generated settings.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { CLI, HARD_SETTINGS, OBJ_BUILDINGS, TAJ_MAHAL } from '../bench/buildings.mjs';
import { sharedPath } from '../bench/shared.mjs';
import { check, finish, testModule } from './files/tally.mjs';

const { planFaults } = await import(pathToFileURL(sharedPath('tools/check-plan.mjs')));
const isFull = process.argv.includes('--all');
const folder = mkdtempSync(join(tmpdir(), 'skyrounds-plans-'));
const GENERATED = 30;

function checkPlan(path, settings) {
  writeFileSync(join(folder, 'settings.json'), JSON.stringify(settings));
  const flags = ['--settings', join(folder, 'settings.json'), '--out', folder];
  execFileSync(process.execPath, [CLI, 'plan', path, ...flags], { stdio: 'pipe' });
  const plan = JSON.parse(readFileSync(join(folder, 'plan.json'), 'utf8'));
  assert.deepEqual(planFaults(plan, path).slice(0, 3), []);
  assert.ok(settings.paper || plan.limits.separation > 0, 'separation is off');
  assert.ok(settings.paper || settings.endurance === null || plan.limits.endurance > 0, 'batteries are off');
  return `${plan.viewpoints.length} viewpoints, ${plan.drones.length} drones, separated by ${plan.fleet.separatedBy ?? 'nothing'}`;
}

for (const building of OBJ_BUILDINGS) {
  const { file, path, settings } = building;
  // The checker alone takes minutes on the largest plans.
  if (isFull || !/taj|b9|engel/.test(file)) await check(file, () => checkPlan(path, settings));
  if (isFull || file === 'delft-church.obj')
    await check(`${file}, on the move`, () =>
      checkPlan(path, { ...settings, once: true, capture: 'moving' }),
    );
  if (isFull || file === 'delft-church.obj')
    await check(`${file}, hard settings`, () => checkPlan(path, { ...settings, ...HARD_SETTINGS }));
}
await check(`${TAJ_MAHAL.file}, the paper's set-up`, () =>
  checkPlan(TAJ_MAHAL.path, { ...TAJ_MAHAL.settings, paper: true }),
);
await check('the church within its city tile, whose other buildings stay obstacles', () => {
  const settings = { crs: 'EPSG:7415', subjectObjects: ['NL.IMBAG.Pand.0503100000000209-531'] };
  const measured = checkPlan(sharedPath('data/buildings/delft-3dbag-tile.obj'), settings);
  const { model, coverage } = JSON.parse(readFileSync(join(folder, 'plan.json'), 'utf8'));
  const eastings = model.outline.map(([east]) => east);
  assert.ok(Math.max(...eastings) - Math.min(...eastings) < 110, 'the subject is wider than the church');
  assert.ok(coverage.coveredShare >= 0.95, `only ${coverage.coveredShare} is covered`);
  return measured;
});

if (isFull) {
  const { anyBuilding, anySettings, AS_DRAWN, objOf } = await testModule('scenes.ts');
  for (const [index, [blocks, settings]] of fc
    .sample(fc.tuple(anyBuilding, anySettings), { seed: 77, numRuns: GENERATED })
    .entries()) {
    const path = join(folder, 'generated.obj');
    writeFileSync(path, objOf(blocks));
    await check(`generated building ${index + 1}`, () => checkPlan(path, { ...AS_DRAWN, ...settings }));
  }
}
rmSync(folder, { recursive: true });
finish();
