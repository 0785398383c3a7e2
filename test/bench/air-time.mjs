// Time in the air: photos on the move against stopping, against orbits, and against a published planner.
import { readFileSync } from 'node:fs';
import { dynamicsOf } from '../../dist/solver/aircraft/dynamics.js';
import { timePath } from '../../dist/solver/aircraft/moving-time.js';
import { threadPool } from '../../dist/solver/node/thread-pool.js';
import { planToFit } from '../../dist/solver/pipeline/plan-to-fit.js';
import { Planner } from '../../dist/solver/pipeline/planner.js';
import { sortiesOf } from '../../dist/solver/plan/track.js';
import { chosenBuildings, openBuilding, settingsOf, TAJ_MAHAL } from './buildings.mjs';
import { percent, printTable, sum } from './report.mjs';
import { sharedPath, sharedTool } from './shared.mjs';
import { baselineChoices } from './views/orbit-baseline.mjs';
import { scanSeconds } from './views/orbit-time.mjs';
import { study, withErrors } from './views/study.mjs';

const SURVEY = {
  once: true,
  reserve: 0,
  aircraft: 'ardupilot',
  origin: { latitude: 52, longitude: 4 },
};
const JUDGED_POINTS = 4000;

/** The worst that the recorded flights missed a viewpoint by, on the move. */
const RECORDED_ERROR = { metres: 0.6, degrees: 5, lostShare: 0 };

const CLOUD_RANGE_M = 11;

const plannedSeconds = ({ drones }) =>
  sum(drones.flatMap(sortiesOf).map((points) => points.at(-1).t - points[0].t));

/** The seconds in the air of a survey, by its plan and by the independent tool on its exported files. */
async function survey(planner, settings) {
  const { flightTime } = await sharedTool('arducopter-time.mjs');
  const { result, exported } = await planToFit(
    planner,
    settings,
    { formats: ['wpl'] },
    { pool: threadPool() },
  );
  const { acceleration, jerk, acceptanceRadius: radius } = result.plan.limits;
  const flights = exported.files
    .filter(({ path }) => path.endsWith('.waypoints'))
    .map(({ content }) => flightTime(content, { acceleration, jerk, radius }));
  return {
    plan: result.plan,
    flights: flights.length,
    flown: sum(flights.map(({ seconds }) => seconds)),
    planned: plannedSeconds(result.plan),
  };
}

async function moving({ quick }) {
  const rows = [];
  for (const building of chosenBuildings(quick ? 'duplex' : '')) {
    const planner = new Planner(await openBuilding(building));
    const settings = { ...building.settings, ...SURVEY };
    const stopping = await survey(planner, settings);
    const passing = await survey(planner, { ...settings, capture: 'moving' });
    const { judge } = await study(building, JUDGED_POINTS, { ...SURVEY, capture: 'moving' });
    const { viewpoints } = passing.plan;
    rows.push([
      building.file,
      ...[stopping, passing].map(
        ({ plan, flown, flights }) =>
          `${flown.toFixed(0)} s, ${plan.viewpoints.length} photos, ${flights} flights`,
      ),
      percent(passing.flown / stopping.flown, 0),
      percent(passing.flown / passing.planned - 1),
      ...[viewpoints, withErrors(viewpoints, RECORDED_ERROR)].map((poses) =>
        percent(judge.coverage(judge.photos(poses))),
      ),
    ]);
    console.error(`Done: ${rows.at(-1).join('; ')}`);
  }
  const header = [
    'Building',
    'Stopping',
    'Moving',
    'Share of the time',
    'Against its plan',
    'In three photos',
    'With errors',
  ];
  printTable('Surveys on the move', header, rows);
}

/** From the first photo to the last, on both sides. */
async function orbits() {
  const rows = [];
  for (const building of chosenBuildings()) {
    const { sampled, judge, settings, viewsWith } = await study(building, JUDGED_POINTS / 4, {
      ...SURVEY,
      capture: 'moving',
    });
    const dynamics = dynamicsOf(settings, sampled.optics);
    const { scored, path } = await viewsWith({});
    const points = path.map((view) => ({ position: scored[view].position, photo: scored[view] }));
    const ours = timePath(points, { dynamics, stopSeconds: settings.photoTime }).at(-1).arrival;
    const coverage = judge.coverage(judge.photos(scored));

    const known = new Map();
    const secondsOf = (part) =>
      known.get(part) ?? known.set(part, scanSeconds(part, dynamics, sampled.optics.standoffM)).get(part);
    const choices = baselineChoices(sampled, judge);
    const quickest = choices
      .filter((choice) => choice.coverage >= coverage)
      .reduce((least, { parts }) => Math.min(least, sum(parts.map(secondsOf))), Infinity);
    const widest = choices.reduce((most, choice) => Math.max(most, choice.coverage), 0);
    rows.push([
      building.file,
      percent(coverage),
      `${ours.toFixed(0)} s`,
      quickest < Infinity ? `${quickest.toFixed(0)} s` : `never: at most ${percent(widest)}`,
    ]);
    console.error(`Done: ${rows.at(-1).join('; ')}`);
  }
  printTable(
    'Against orbits, on the move',
    ['Building', 'In three photos', 'Skyrounds', 'Orbits and grid'],
    rows,
  );
}

async function marinaBay() {
  const { inLocalFrame, readCloud, readPath, seenShare } = await sharedTool('cloud-coverage.mjs');
  const [path, flown, flags] = ['marina-bay.ply', 'marina-bay-path.csv', 'flags.txt'].map((name) =>
    sharedPath(`data/fc-planner/${name}`),
  );
  const settings = settingsOf([
    ...readFileSync(flags, 'utf8').trim().split(/\s+/),
    '--range',
    String(CLOUD_RANGE_M),
  ]);
  const { plan } = await new Planner(await openBuilding({ path })).plan(settings, { pool: threadPool() });
  const cloud = readCloud(path);
  const publishedSeconds = Number(readFileSync(flown, 'utf8').trim().split('\n').at(-1).split(',')[0]);
  printTable(
    'Marina Bay',
    ['Planner', 'Points seen', 'In the air'],
    [
      [
        'FC-Planner',
        percent(seenShare(cloud, readPath(flown), CLOUD_RANGE_M)),
        `${publishedSeconds.toFixed(0)} s`,
      ],
      [
        'Skyrounds',
        percent(seenShare(inLocalFrame(cloud, plan.modelToLocal), plan.viewpoints, CLOUD_RANGE_M)),
        `${plannedSeconds(plan).toFixed(0)} s`,
      ],
    ],
  );
}

async function movingWatch() {
  const planner = new Planner(await openBuilding(TAJ_MAHAL));
  const rows = [];
  for (const capture of ['stop', 'moving']) {
    const { plan } = await planner.plan({ ...TAJ_MAHAL.settings, capture }, { pool: threadPool() });
    rows.push([
      capture,
      plan.viewpoints.length,
      plan.drones.length,
      plan.fleet.lowerBound,
      plan.fleet.separatedBy,
    ]);
  }
  printTable(
    'The Taj Mahal at the default latencies',
    ['Capture', 'Viewpoints', 'Drones', 'At least', 'Kept apart by'],
    rows,
  );
}

export const benchmarks = { moving, orbits, 'marina-bay': marinaBay, 'moving-watch': movingWatch };
