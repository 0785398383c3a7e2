// What plans cost the crew, by the independent tool, and what separation costs in drones.
import { threadPool } from '../../dist/solver/node/thread-pool.js';
import { Planner } from '../../dist/solver/pipeline/planner.js';
import { HARD_SETTINGS, OBJ_BUILDINGS, openBuilding } from './buildings.mjs';
import { percent, printFigures, printTable, sum } from './report.mjs';
import { sharedTool } from './shared.mjs';

const HOUR = 3600;
const { LAUNCH_COST, perHour, perPeriod } = await sharedTool('crew-effort.mjs');

async function plannerOf(building) {
  const planner = new Planner(await openBuilding(building));
  return async (settings) =>
    (await planner.plan({ ...building.settings, ...settings }, { pool: threadPool() })).plan;
}

const named = (name) => OBJ_BUILDINGS.find(({ file }) => file === name);

async function effort() {
  const house = perHour(await (await plannerOf(named('house-3dsmax.obj')))({}));
  const planChurch = await plannerOf(named('delft-church.obj'));
  const calendar = perHour(await planChurch({ minLatency: 24 * HOUR, meanLatency: 168 * HOUR }));
  const survey = perPeriod((await planChurch({ once: true })).drones[0]);
  const surveyEffort = survey.air + LAUNCH_COST * survey.launches;
  printFigures("The crew's effort", [
    ['House, defaults: photos over those needed', `${(house.photos / house.photosNeeded).toFixed(2)} times`],
    ['House, defaults: effort an hour', `${house.effort.toFixed(0)} s`],
    ['Church, a survey: effort', `${surveyEffort.toFixed(0)} s`],
    ['Church, daily to weekly: launches a day', (24 * calendar.launches).toFixed(2)],
    [
      "Church, daily to weekly: a day's effort over the survey's",
      percent((24 * calendar.effort) / surveyEffort, 0),
    ],
  ]);
}

async function separation({ quick }) {
  const rows = [];
  for (const building of OBJ_BUILDINGS.filter(({ file }) => !quick || file === 'delft-church.obj')) {
    const plan = await plannerOf(building);
    for (const [name, limits] of Object.entries({ defaults: {}, hard: HARD_SETTINGS })) {
      const free = await plan({ ...limits, separation: null });
      const { drones, fleet, viewpoints } = await plan(limits);
      const counts = [viewpoints.length, free.drones.length, drones.length, fleet.lowerBound];
      rows.push([building.file, name, ...counts, fleet.separatedBy ?? '']);
    }
  }
  const header = [
    'Building',
    'Settings',
    'Viewpoints',
    'Drones, not kept apart',
    'Kept apart',
    'At least',
    'By',
  ];
  printTable('What separation costs', header, rows);
  printFigures('In all', [
    ['Drones added', `${sum(rows.map((row) => row[4] - row[3]))} to ${sum(rows.map((row) => row[3]))}`],
  ]);
}

export const benchmarks = { effort, separation };
