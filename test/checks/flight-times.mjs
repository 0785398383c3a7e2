// The flight-time model against ArduCopter's recorded flights, and exported sorties against the independent timing
// tool. `--all` adds every public building.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { stillAirSeconds } from '../../dist/solver/aircraft/flight-time.js';
import { threadPool } from '../../dist/solver/node/thread-pool.js';
import { planToFit } from '../../dist/solver/pipeline/plan-to-fit.js';
import { Planner } from '../../dist/solver/pipeline/planner.js';
import { sortiesOf } from '../../dist/solver/plan/track.js';
import { ALL_BUILDINGS, openBuilding } from '../bench/buildings.mjs';
import { percent, sum } from '../bench/report.mjs';
import { sharedPath, sharedTool } from '../bench/shared.mjs';
import { check, finish } from './files/tally.mjs';

const { flightTime } = await sharedTool('arducopter-time.mjs');
const isFull = process.argv.includes('--all');
const TOLERANCE = 0.03;
const SPEEDS = [2, 5, 10];
const KINDS = { takeoff: 'take-off', waypoint: 'flight', land: 'landing' };
const worstOf = (errors) =>
  errors.reduce((worst, error) => (Math.abs(error) > Math.abs(worst) ? error : worst));

function recordedLegs() {
  const [header, ...lines] = readFileSync(sharedPath('data/flights/all-legs.csv'), 'utf8')
    .trim()
    .split(/\r?\n/);
  const names = header.split(',');
  return lines.map((line) =>
    Object.fromEntries(line.split(',').map((cell, column) => [names[column], cell])),
  );
}

function modelledSeconds(leg) {
  const [from, to] = ['from', 'to'].map((end) =>
    ['x', 'y', 'z'].map((axis) => Number(leg[`${end}_${axis}`])),
  );
  const dynamics = {
    speed: Number(leg.speed_set),
    climbRate: Number(leg.climb_set),
    descentRate: Number(leg.descent_set),
    acceleration: leg.WPNAV_ACCEL / 100,
    jerk: Number(leg.WPNAV_JERK),
    landingSpeed: 0.5,
  };
  return stillAirSeconds(from, to, dynamics, KINDS[leg.kind]);
}

// The model's delays were fitted to the house and the bridge alone.
for (const [role, subjects] of Object.entries({
  fitted: /^(house|bridge)-/,
  'held out': /^(church|montreal)-/,
})) {
  await check(`recorded flights, ${role}`, () => {
    const legs = recordedLegs().filter(
      ({ flight, group, kind, ends, length_m: lengthM }) =>
        subjects.test(flight) &&
        ['export', 'stop'].includes(group) &&
        kind in KINDS &&
        ends === 'stop' &&
        lengthM > 0.05,
    );
    const misses = legs.map((leg) => modelledSeconds(leg) - leg.flown_move_s);
    const errors = [...new Set(legs.map(({ flight }) => flight))].map((name) => {
      const own = legs.filter(({ flight }) => flight === name);
      return sum(own.map(modelledSeconds)) / sum(own.map((leg) => Number(leg.flown_move_s))) - 1;
    });
    assert(Math.abs(worstOf(errors)) <= TOLERANCE, `a flight's legs are off by ${percent(worstOf(errors))}`);
    const spread = Math.sqrt(sum(misses.map((seconds) => seconds ** 2)) / misses.length);
    return `${errors.length} flights, the worst off by ${percent(worstOf(errors))}; ${legs.length} legs, ${spread.toFixed(2)} s RMS`;
  });
}

const work = { pool: threadPool() };
for (const building of ALL_BUILDINGS.filter(({ file }) => isFull || file === 'house-3dsmax.obj')) {
  await check(`ArduCopter sorties of ${building.file}`, async () => {
    const planner = new Planner(await openBuilding(building));
    const base = {
      ...building.settings,
      aircraft: 'ardupilot',
      reserve: 0,
      origin: { latitude: 52, longitude: 4.36 },
    };
    const errors = [];
    for (const flying of [{ speed: 5, once: false }, ...SPEEDS.map((speed) => ({ speed, once: true }))]) {
      const { result, exported } = await planToFit(
        planner,
        { ...base, ...flying },
        { formats: ['wpl'] },
        work,
      );
      for (const [drone, sorties] of result.plan.drones.map(sortiesOf).entries()) {
        for (const [sortie, points] of sorties.entries()) {
          const file = exported.files.find(({ path }) =>
            path.endsWith(`drone-${drone + 1}-sortie-${sortie + 1}.waypoints`),
          );
          errors.push((points.at(-1).t - points[0].t) / flightTime(file.content).seconds - 1);
        }
      }
    }
    assert(Math.abs(worstOf(errors)) <= TOLERANCE, `a sortie is off by ${percent(worstOf(errors))}`);
    return `${errors.length} sorties, the worst off by ${percent(worstOf(errors))}`;
  });
}
finish();
