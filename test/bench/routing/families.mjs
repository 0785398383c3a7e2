import { duration, mean, percent, printNote, printTable, printFigures, sum } from '../report.mjs';
import { sharedTool } from '../shared.mjs';
import { NAMES, seeds, sideBySide, trial } from './trial.mjs';

const { families } = await sharedTool('instances.mjs');

const SIZES = [60, 90, 120];
const robotsIn = (results) => sum(results.map(({ robots }) => robots));

export async function compareOnFamilies({ quick }) {
  const count = quick ? 1 : 5;
  const rows = [];
  const [ours, theirs] = [[], []];
  for (const [name, generate] of Object.entries(families)) {
    for (const size of quick ? [60] : SIZES) {
      const results = await sideBySide(seeds(count).map((seed) => generate(size, seed)));
      ours.push(...results.best);
      theirs.push(...results.orienteering);
      rows.push([
        name,
        size,
        ...Object.values(results).map(robotsIn),
        sum(results.best.map(({ lowerBound }) => lowerBound)),
        ...[results.orienteering, results.best].map((runs) =>
          duration(mean(runs.map(({ seconds }) => seconds))),
        ),
      ]);
    }
  }
  const header = [
    'Family',
    'Vertices',
    ...Object.values(NAMES),
    'Lower bound',
    'Algorithm 3 time',
    'best time',
  ];
  printTable(`Robots, summed over ${count} instances a row`, header, rows);
  const saving = 1 - robotsIn(ours) / robotsIn(theirs);
  const worse = ours.filter(({ robots }, index) => robots > theirs[index].robots).length;
  printFigures('Three families', [
    [
      'Total robots against Algorithm 3',
      `${percent(saving)} fewer (${robotsIn(ours)} against ${robotsIn(theirs)})`,
    ],
    ['Instances with more robots than Algorithm 3', `${worse} of ${ours.length}`],
  ]);
}

export async function recoverPlanted({ quick }) {
  const excesses = [];
  for (const size of quick ? [60] : SIZES) {
    for (const seed of seeds(quick ? 2 : 14)) {
      const instance = families.planted(size, seed);
      excesses.push((await trial(instance, 'best')).robots - instance.knownRobots);
    }
  }
  const met = excesses.filter((excess) => excess <= 0).length;
  const share = met / excesses.length;
  printFigures('Planted solutions', [
    ['Instances at the planted count or fewer', `${percent(share)} (${met} of ${excesses.length})`],
  ]);
  printNote(`${excesses.filter((excess) => excess < 0).length} needed fewer robots than were planted.`);
}

export async function proveFleets({ quick }) {
  const rows = [];
  for (const [name, generate] of Object.entries(families)) {
    const results = [];
    for (const size of quick ? [60] : SIZES) {
      for (const seed of seeds(quick ? 1 : 3)) results.push(await trial(generate(size, seed), 'best'));
    }
    rows.push([
      name,
      results.length,
      robotsIn(results),
      sum(results.map(({ lowerBound }) => lowerBound)),
      results.filter(({ robots, lowerBound }) => robots === lowerBound).length,
      duration(sum(results.map(({ cpuSeconds }) => cpuSeconds))),
    ]);
  }
  const header = ['Family', 'Instances', 'Robots', 'Lower bound', 'Proved optimal', 'Processor time'];
  printTable('The default solver against its bound, summed over each family', header, rows);
}
