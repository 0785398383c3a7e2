// Small random sites, each against the independent checker and the true ground. `node test/checks/sites.mjs FIRST LAST`
// takes those seeds; with none, a few. A refusal counts as true only if what it says can be shown.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InfeasibleError, InputError } from '../../dist/solver/errors.js';
import { Planner } from '../../dist/solver/pipeline/planner.js';
import { openBuilding, settingsOf } from '../bench/buildings.mjs';
import { sharedTool } from '../bench/shared.mjs';
import { check, finish } from './files/tally.mjs';

const { site } = await sharedTool('sites.mjs');
const { planFaults } = await sharedTool('check-plan.mjs');
const [first = 30, last = 33] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), 'skyrounds-sites-'));

/** A site's sheet rises eastwards from 0 at its west edge, and counts as level beyond its edges. */
function groundOf(obj) {
  const corners = [...(obj.split('o ground')[1] ?? '').matchAll(/^v (\S+) \S+ (\S+)/gm)];
  if (corners.length === 0) return () => 0;
  const [reach, top] = [1, 2].map((field) => Math.max(...corners.map((corner) => Number(corner[field]))));
  return (x) => top * Math.max(0, Math.min(1, (x + reach) / (2 * reach)));
}

function checkAboveGround({ drones }, groundAt, floor = 5) {
  for (const { track } of drones) {
    for (const [index, { position, pad }] of track.entries()) {
      const heightM = position[2] - groundAt(position[0]);
      if (pad) assert(Math.abs(heightM) < 1.5, `a pad is ${heightM.toFixed(1)} m above the ground`);
      const before = track[index - 1];
      if (pad || !before || before.pad) continue;
      for (let share = 0; share <= 1; share += 1 / 32) {
        const [x, , z] = position.map((value, axis) => value + share * (before.position[axis] - value));
        assert(
          z - groundAt(x) >= floor - 0.05,
          `a leg is ${(z - groundAt(x)).toFixed(1)} m above the ground`,
        );
      }
    }
  }
}

/** The settings that a refusal's remedy names. */
function remedyOf({ setting, remedy }) {
  const flags = remedy
    .match(/--(min-latency|mean-latency|endurance|drones) \w+/g)
    ?.flatMap((flag) => flag.split(' '));
  const place = /room is (-?[\d.]+,-?\d+(\.\d)?)/.exec(remedy)?.[1];
  if (setting === 'launch' && place) return settingsOf(['--launch', place]);
  return flags && settingsOf(flags);
}

async function planned(planner, settings, refusals = []) {
  try {
    return { ...(await planner.plan(settings)), refusals };
  } catch (error) {
    if (!(error instanceof InfeasibleError || error instanceof InputError)) throw error;
    const changes = remedyOf(error);
    const isRepeated = refusals.some(({ setting }) => setting === error.setting);
    assert(
      changes && !isRepeated,
      `refused, and the remedy is not shown to work: ${error.message} ${error.remedy}`,
    );
    return planned(planner, { ...settings, ...changes }, [...refusals, error]);
  }
}

for (let seed = first; seed <= last; seed++) {
  await check(`site ${seed}`, async () => {
    const { obj, flags } = site(seed);
    const path = join(folder, 'site.obj');
    writeFileSync(path, obj);
    const [settings, started] = [settingsOf(flags), process.cpuUsage()];
    const { plan, refusals } = await planned(new Planner(await openBuilding({ path })), settings);
    assert.deepEqual(planFaults(plan, path).slice(0, 3), []);
    checkAboveGround(plan, groundOf(obj), settings.floor);
    const refused = refusals.map(({ message }) => `refused (${message}), and then `).join('');
    const cpuSeconds = (process.cpuUsage(started).user / 1e6).toFixed(1);
    return `${cpuSeconds} s, ${refused}${plan.drones.length} drones, kept apart by ${plan.fleet.separatedBy ?? 'nothing'}`;
  });
}
rmSync(folder, { recursive: true });
finish();
