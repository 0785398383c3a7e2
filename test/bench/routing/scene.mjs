import { Planner } from '../../../dist/solver/pipeline/planner.js';
import { openBuilding, TAJ_MAHAL } from '../buildings.mjs';
import { duration, mean, printNote, printTable, printFigures } from '../report.mjs';
import { sharedTool } from '../shared.mjs';
import { NAMES, pool, seeds, sideBySide, trial } from './trial.mjs';

const { scene } = await sharedTool('instances.mjs');

const VIEWPOINTS = 109;

/** The paper's own set-up: its viewpoints and latencies round the Taj Mahal, with true flight times. */
async function compareOnTajMahal() {
  const planner = new Planner(await openBuilding(TAJ_MAHAL));
  const results = await planner.compareAlgorithms({ ...TAJ_MAHAL.settings, paper: true }, { pool });
  const rows = results
    .filter(({ refusal }) => !refusal)
    .map(({ algorithm, drones, stretch, seconds }) => [
      NAMES[algorithm] ?? algorithm,
      drones,
      stretch.toFixed(2),
      duration(seconds),
    ]);
  printTable('The Taj Mahal with `--paper`', ['Algorithm', 'Robots', 'Stretch', 'Time'], rows);
}

export async function matchOnScene({ quick }) {
  // Compiles the code and starts the workers, for both sides alike.
  for (const algorithm of ['orienteering', 'best']) await trial(scene(VIEWPOINTS, 1), algorithm);
  const instances = seeds(quick ? 1 : 5).map((seed) => scene(VIEWPOINTS, seed));
  const labels = instances.map((_, index) => `scene ${index + 1}`);
  const results = await sideBySide(instances);
  const { orienteering, best } = results;
  const matches = best.map((run, index) => run.secondsTo(orienteering[index].robots));
  const rows = labels.map((label, index) => [
    label,
    ...Object.values(results).map((runs) => `${runs[index].robots} in ${duration(runs[index].seconds)}`),
    duration(matches[index]),
  ]);
  printTable(
    `Robots for generated scenes of ${VIEWPOINTS} viewpoints`,
    ['Instance', ...Object.values(NAMES), 'best matches Algorithm 3 in'],
    rows,
  );
  const [theirs, ours] = [orienteering, best].map((runs) => mean(runs.map(({ seconds }) => seconds)));
  const ratio = theirs / mean(matches);
  printFigures(`${VIEWPOINTS} viewpoints`, [
    [
      "Time to match Algorithm 3's fleet",
      `1/${ratio.toFixed(0)} (${duration(mean(matches))} against ${duration(theirs)})`,
    ],
    [
      'Time of the default budget',
      `${duration(ours)} (${duration(mean(best.map(({ cpuSeconds }) => cpuSeconds)))} of processor time)`,
    ],
  ]);
  await compareOnTajMahal();
  printNote(
    "The paper's Algorithm 3 took 150 s on its own scene, solving every orienteering problem with Gurobi.",
  );
}
