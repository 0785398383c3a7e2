// The paper's third experiment. Its own 300 instances are not to be had, so these are generated.
import { randomIndex, seededRandom } from '../../../dist/solver/random.js';
import { duration, mean, printNote, printTable, printFigures } from '../report.mjs';
import { startZ3 } from './smt.mjs';
import { check, NAMES, seeds, sideBySide, trial } from './trial.mjs';

const Z3_CAP_SECONDS = 2;

/** 3 to 7 distinct cells of an 8 by 8 grid, with distances rounded up and limits from 4 to 20. */
export function smallInstance(seed) {
  const random = seededRandom(seed);
  const cells = new Set();
  while (cells.size < 3 + (seed % 5)) cells.add(randomIndex(random, 64));
  const points = [...cells].map((cell) => [cell % 8, cell >> 3]);
  const travel = points.map(([x, y]) => points.map(([u, v]) => Math.ceil(Math.hypot(x - u, y - v))));
  return { travel, latency: points.map(() => 4 + randomIndex(random, 17)) };
}

async function solveWithZ3(instances, optima) {
  const z3 = await startZ3();
  const runs = [];
  try {
    await z3.solve(smallInstance(1), 3, Z3_CAP_SECONDS);
    for (const [index, instance] of instances.entries()) {
      const run = await z3.solve(instance, optima[index], Z3_CAP_SECONDS);
      if (run.walks) check(instance, run, 'Z3');
      if (run.walks?.length < optima[index]) throw new Error('Z3 needed fewer robots than "exact".');
      runs.push({ robots: run.walks?.length, seconds: run.seconds });
    }
  } finally {
    z3.stop();
  }
  return runs;
}

export async function smallAgainstZ3({ quick }) {
  const instances = seeds(quick ? 10 : 300).map(smallInstance);
  for (let seed = 1; seed <= 20; seed++) await trial(smallInstance(seed), 'best');
  const results = await sideBySide(instances, [...Object.keys(NAMES), 'exact']);
  const optima = results.exact.map(({ robots }) => robots);
  const z3 = await solveWithZ3(instances, optima);

  const optimal = (runs) => runs.filter(({ robots }, index) => robots === optima[index]).length;
  const meanTime = (runs) => mean(runs.map(({ seconds }) => seconds));
  const rows = Object.entries({ ...results, Z3: z3 }).map(([name, runs]) => [
    NAMES[name] ?? name,
    optimal(runs),
    duration(meanTime(runs)),
  ]);
  printTable(
    `${instances.length} generated instances of 3 to 7 vertices`,
    ['Solver', 'Optimal', 'Mean time'],
    rows,
  );
  const toOptimum = mean(results.best.map((run) => run.secondsTo(run.robots)));
  const [finding, whole] = [meanTime(z3) / toOptimum, meanTime(z3) / meanTime(results.best)];
  printFigures('Small instances', [
    ['best at the optimum', `${optimal(results.best)} of ${instances.length}`],
    [
      'Speed against Z3, to walks for the optimal fleet',
      `${finding.toFixed(0)} times (${duration(toOptimum)})`,
    ],
    [
      'The same, with the proof that no fewer will do, which Z3 is not asked for',
      `${whole.toFixed(0)} times`,
    ],
  ]);
  printNote(
    `Z3 (its WebAssembly build) is told the optimal fleet and stopped after ${Z3_CAP_SECONDS} s. A ` +
      `run that is stopped counts at that time, so the ratios are lower bounds.`,
  );
}
