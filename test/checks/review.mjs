// The readers against other programs' answers, and the review command against what the simulator really flew.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stillAirSeconds } from '../../dist/solver/aircraft/flight-time.js';
import { openFlownFiles } from '../../dist/solver/node/flown-files.js';
import { parsePlan } from '../../dist/solver/plan/read-plan.js';
import { seededRandom } from '../../dist/solver/random.js';
import { flightsOf } from '../../dist/solver/review/flights.js';
import { fitToFlights } from '../../dist/solver/review/flown-moves.js';
import { readFlown } from '../../dist/solver/review/read/read-flown.js';
import { sharedPath } from '../bench/shared.mjs';
import { check, finish } from './files/tally.mjs';

const MAIN = fileURLToPath(new URL('../../dist/solver/cli/main.js', import.meta.url));
const CUT_SHORT = 'montreal-export-cut-short';
const FLIGHTS = {
  [CUT_SHORT]: 'montreal-two-buildings.obj',
  'house-export-notes': 'house-3dsmax.obj',
  'house-through-5': 'house-3dsmax.obj',
  'church-export-notes': 'delft-church.obj',
  'church-through-5': 'delft-church.obj',
};
const scratch = mkdtempSync(join(tmpdir(), 'skyrounds-review-'));

const data = (path) => sharedPath(`data/${path}`);
const jsonOf = (path) => JSON.parse(readFileSync(path, 'utf8'));
const read = async (...paths) => readFlown(await openFlownFiles(paths));
const run = (...words) => execFileSync('node', words, { encoding: 'utf8' });
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const turn = (from, to) => Math.abs(((((to - from) % 360) + 540) % 360) - 180);
const near = (value, wanted, within) =>
  assert.ok(Math.abs(value - wanted) <= within, `${value} is not ${wanted}`);

function tableOf(path) {
  const [header, ...lines] = readFileSync(data(path), 'utf8').trim().split(/\r?\n/);
  return lines.map((line) =>
    Object.fromEntries(line.split(',').map((cell, column) => [header.split(',')[column], cell])),
  );
}

const { _about, ...photos } = jsonOf(data('photos/expected.json'));
for (const [name, tags] of Object.entries(photos).filter(([file]) => file.endsWith('.jpg'))) {
  await check(`${name}, against ExifTool`, async () => {
    const [photo] = (await read(data(`photos/${name}`))).recordings[0].photos;
    near(photo.latitude, tags.GPSLatitude, 1e-9);
    near(photo.longitude, tags.GPSLongitude, 1e-9);
    near(photo.altitude, tags.AbsoluteAltitude ?? tags.signedGpsAltitude, 0.001);
    assert.equal(photo.height, tags.RelativeAltitude);
    assert.equal(
      new Date(1000 * photo.time).toISOString().slice(0, 19).replace(/\D/g, ''),
      tags.DateTimeOriginal.replace(/\D/g, ''),
    );
    if ((tags.GimbalYawDegree ?? tags.Yaw) === undefined) return assert.equal(photo.pitch, undefined);
    near(turn(photo.heading, tags.GimbalYawDegree ?? tags.Yaw), 0, 0.1);
    return near(photo.pitch, tags.GimbalPitchDegree ?? tags.Pitch - 90, 0.01);
  });
}

await check('the .MRK', async () => {
  const { rows, first, last } = photos['autel-evo2-rtk.mrk'];
  const found = (await read(data('photos/autel-evo2-rtk.mrk'))).recordings[0].photos;
  assert.equal(found.length, rows);
  for (const [photo, wanted] of [
    [found[0], first],
    [found.at(-1), last],
  ]) {
    assert.deepEqual(
      [photo.latitude, photo.longitude, photo.altitude],
      [wanted.lat, wanted.lon, wanted.ellipsoidHeight],
    );
    near(photo.time, Date.parse(wanted.utc) / 1000, 0.002);
  }
});

const { _about: _aboutLogs, ...logs } = jsonOf(data('logs/expected.json'));
for (const [name, wanted] of Object.entries(logs)) {
  await check(name, async () => {
    const [{ track, photos: found, warnings }] = (await read(data(`logs/${name}`))).recordings;
    const heightOf = (fix) => fix.aboveTakeoffM ?? fix.relativeAlt ?? fix.alt - wanted.home.alt;
    assert.deepEqual([found.length, warnings], [wanted.photos ?? 0, []]);
    for (const [fix, other] of [
      [track[0], wanted.first],
      [track.at(-1), wanted.last],
    ]) {
      near(fix[1], other.lat, 1e-6);
      near(fix[2], other.lon, 1e-6);
      // PX4 sets its home point again as it lands, and Airdata's last two rows have one time.
      near(fix[3], heightOf(other), 0.25);
    }
    near(Math.max(...track.map((fix) => fix[3])), heightOf(wanted.highest), 0.1);
    if (wanted.firstGps) near(track[0][0], wanted.firstGps.timeUtcUsec / 1e6, 0.5);
    if (wanted.firstPhoto) near(turn(found[0].heading, wanted.firstPhoto.gimbalHeading), 0, 0.01);
  });
}

await check('2,000 photos of 12 MB are read in under 10 s', async () => {
  const folder = join(scratch, 'card');
  mkdirSync(folder);
  const header = readFileSync(data('photos/dji-p4rtk-0018.jpg'));
  for (let number = 0; number < 2000; number++) {
    // The rest of each file is a hole, which takes no room on the disk.
    writeFileSync(join(folder, `${number}.JPG`), header);
    truncateSync(join(folder, `${number}.JPG`), 12e6);
  }
  const started = performance.now();
  assert.equal((await read(folder)).recordings[0].photos.length, 2000);
  const seconds = (performance.now() - started) / 1000;
  assert.ok(seconds < 10, `${seconds} s`);
  return `${seconds.toFixed(1)} s`;
});

for (const [flight, building] of Object.entries(FLIGHTS)) {
  const truth = tableOf(`flights/${flight}/photos.csv`);
  const [planPath, model] = [data(`flights/${flight}/plan.json`), data(`buildings/${building}`)];
  for (const given of [
    ['flight.BIN'],
    ['flight.tlog'],
    ...(flight === CUT_SHORT ? [['flight.BIN', 'flight.tlog']] : []),
  ]) {
    await check(`${flight} from ${given.join(' and ')}`, () => {
      const out = join(scratch, flight + given.join());
      const paths = given.map((log) => data(`flights/${flight}/${log}`));
      const review = JSON.parse(run(MAIN, 'review', planPath, model, ...paths, '--json', '--out', out));
      const shot = truth.map(({ viewpoint }) => Number(viewpoint));
      assert.equal(review.photos, truth.length);
      assert.deepEqual(
        review.taken.map(({ viewpoint }) => viewpoint),
        shot,
      );
      assert.deepEqual(
        review.missed,
        [...jsonOf(planPath).viewpoints.keys()].filter((viewpoint) => !shot.includes(viewpoint)),
      );
      const worst = (errorOf) =>
        Math.max(...review.taken.map((photo, index) => errorOf(photo, truth[index])));
      const metres = worst(({ position: [x, y, z] }, real) => Math.hypot(x - real.x, y - real.y, z - real.z));
      const degrees = worst(({ heading, pitch }, real) =>
        Math.max(turn(heading, real.yaw), Math.abs(pitch - real.gimbal_pitch)),
      );
      assert.ok(metres < 0.5 && degrees < 5, `poses are ${metres} m and ${degrees}° off`);
      const found = `${review.photos} photos within ${metres.toFixed(2)} m and ${degrees.toFixed(1)}°, covering ${percent(review.coveredShare)} of ${percent(review.plannedCoveredShare)}`;
      assert.equal(review.refly !== null, review.missed.length > 0);
      if (!review.refly) return found;

      const reflyPath = join(out, 'refly', 'plan.json');
      run(MAIN, 'verify', reflyPath, model);
      run(sharedPath('tools/check-plan.mjs'), reflyPath, model);
      assert.ok(
        review.refly.coveredShare > review.plannedCoveredShare - 0.01,
        `the gaps reach ${percent(review.refly.coveredShare)}`,
      );
      return `${found}; ${review.missed.length} missed, and ${review.refly.viewpoints} more reach ${percent(review.refly.coveredShare)}`;
    });
  }
}

await check(
  "photos of no viewpoint count, aimed by the mission in the .BIN or by the .tlog's gimbal",
  async () => {
    const plan = parsePlan(jsonOf(data(`flights/${CUT_SHORT}/plan.json`)));
    const otherPlan = {
      ...plan,
      viewpoints: plan.viewpoints.map((view) => ({ ...view, position: [0, 0, 99] })),
    };
    const truth = tableOf(`flights/${CUT_SHORT}/photos.csv`);
    for (const log of ['flight.BIN', 'flight.tlog']) {
      const [{ photos: taken }] = flightsOf(
        otherPlan,
        await read(data(`flights/${CUT_SHORT}/${log}`)),
      ).flights;
      assert.equal(taken.length, truth.length);
      for (const [index, { viewpoint, pitch }] of taken.entries()) {
        assert.equal(viewpoint, undefined);
        near(pitch, truth[index].gimbal_pitch, 0.1);
      }
    }
  },
);

await check(
  'damaged and cut copies of real logs give photos of the right viewpoints, and no fault',
  async () => {
    const plan = parsePlan(jsonOf(data(`flights/${CUT_SHORT}/plan.json`)));
    const truth = tableOf(`flights/${CUT_SHORT}/photos.csv`).map(({ viewpoint }) => Number(viewpoint));
    const random = seededRandom(15);
    let fewest = Infinity;
    for (const path of [
      `flights/${CUT_SHORT}/flight.BIN`,
      `flights/${CUT_SHORT}/flight.tlog`,
      'logs/px4-mission.ulg',
    ]) {
      const whole = readFileSync(data(path));
      const fixes = (await readFlown([{ path, data: whole }])).recordings[0].track.length;
      for (let trial = 0; trial < 20; trial++) {
        const bytes = Uint8Array.from(whole.subarray(0, Math.floor(0.9 * whole.length)));
        // A log's first part defines its records, and none can be read without that.
        for (let change = 0; change < 200; change++)
          bytes[Math.floor((0.2 + 0.8 * random()) * bytes.length)] = 256 * random();
        const flown = await readFlown([{ path, data: bytes }]);
        fewest = Math.min(fewest, flown.recordings[0].track.length / fixes);
        if (!path.startsWith('flights')) continue;
        const shot = flightsOf(plan, flown).flights.flatMap((flight) =>
          flight.photos.flatMap(({ viewpoint }) => viewpoint ?? []),
        );
        assert.ok(
          shot.length >= truth.length - 4 && shot.every((viewpoint) => truth.includes(viewpoint)),
          shot.join(),
        );
      }
    }
    assert.ok(fewest > 0.8, percent(fewest));
    return `with a tenth cut off and 200 bytes changed, at least ${percent(fewest)} of the track`;
  },
);

/** By how much the settings miss the time of a flight's legs from stop to stop, its take-off and its landing. */
function errorOn(flight, settings) {
  const kinds = { takeoff: 'take-off', waypoint: 'flight', land: 'landing' };
  const legs = tableOf(`flights/${flight}/legs.csv`).filter(
    (leg) => kinds[leg.kind] && leg.ends === 'stop' && leg.length_m > 0,
  );
  let [modelled, flown] = [0, 0];
  for (const leg of legs) {
    const [from, to] = ['from', 'to'].map((end) =>
      ['x', 'y', 'z'].map((axis) => Number(leg[`${end}_${axis}`])),
    );
    const speeds = {
      speed: Number(leg.speed_set),
      climbRate: Number(leg.climb_set),
      descentRate: Number(leg.descent_set),
    };
    modelled += stillAirSeconds(from, to, { ...speeds, ...settings }, kinds[leg.kind]);
    flown += Number(leg.flown_move_s);
  }
  return modelled / flown - 1;
}

for (const flight of Object.keys(FLIGHTS)) {
  for (const log of ['flight.BIN', 'flight.tlog']) {
    await check(`a fit to ${flight}/${log} predicts the other flights within 3%`, async () => {
      const plan = parsePlan(jsonOf(data(`flights/${flight}/plan.json`)));
      const { flights } = flightsOf(plan, await read(data(`flights/${flight}/${log}`)));
      const wrong = [
        { acceleration: 6, jerk: 20 },
        { acceleration: 0.5, jerk: 0.2 },
      ];
      const [settings, again] = wrong.map(
        (start) => fitToFlights({ ...plan, limits: { ...plan.limits, ...start } }, flights).settings,
      );
      assert.deepEqual(settings, again);
      const others = Object.keys(FLIGHTS).filter((other) => other !== flight && other.includes('export'));
      const errors = others.map((other) => errorOn(other, settings));
      assert.ok(
        errors.every((error) => Math.abs(error) < 0.03),
        errors.map(percent).join(', '),
      );
      return `acceleration ${settings.acceleration} and jerk ${settings.jerk} give ${errors.map(percent).join(', ')}`;
    });
  }
}

rmSync(scratch, { recursive: true });
finish();
