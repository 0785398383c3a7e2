// Time in the air: photos on the move against stopping, against orbits, and against a published planner.
import { threadPool } from '../../dist/solver/node/thread-pool.js';
import { planToFit } from '../../dist/solver/pipeline/plan-to-fit.js';
import { Planner } from '../../dist/solver/pipeline/planner.js';
import { sortiesOf } from '../../dist/solver/plan/track.js';
import { ALL_BUILDINGS, openBuilding } from './buildings.mjs';
import { percent, printTable, sum } from './report.mjs';
import { sharedTool } from './shared.mjs';
import { study, withErrors } from './views/study.mjs';

const SURVEY = {
  once: true,
  reserve: 0,
  aircraft: process.env.AIRCRAFT ?? 'ardupilot',
  origin: { latitude: 52, longitude: 4 },
};
const JUDGED_POINTS = 4000;

/** The worst that the recorded flights missed a viewpoint by, on the move. */
const RECORDED_ERROR = { metres: 0.6, degrees: 5, lostShare: 0 };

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
    planned: sum(result.plan.drones.flatMap(sortiesOf).map((points) => points.at(-1).t - points[0].t)),
  };
}

async function moving({ quick }) {
  const rows = [];
  const wanted = process.env.ONLY?.split(',') ?? (quick ? ['duplex'] : ['']);
  for (const building of ALL_BUILDINGS.filter(({ file }) => wanted.some((name) => file.includes(name)))) {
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

export const benchmarks = { moving };
