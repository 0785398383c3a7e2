// Public instances with known optima.
import { seededRandom } from '../../../dist/solver/random.js';
import { heuristicPath } from '../../../dist/solver/routing/orienteering/heuristic.js';
import { pathCost, pathPrize } from '../../../dist/solver/routing/orienteering/problem.js';
import { duration, mean, percent, printTable, printFigures } from '../report.mjs';
import { library, roundedDistances, section, shuffled } from './data.mjs';
import { seeds, trial } from './trial.mjs';

const ORIENTEERING_STEPS_PER_NODE = 200;

export async function pinwheel() {
  const tally = { true: { cases: 0, right: 0 }, false: { cases: 0, right: 0 } };
  for (const { periods, oneRobotSuffices } of library('pinwheel')) {
    const travel = periods.map((_, from) => periods.map((__, to) => Number(from !== to)));
    const { robots, lowerBound } = await trial({ travel, latency: periods }, 'best');
    tally[oneRobotSuffices].cases++;
    if (oneRobotSuffices ? robots === 1 : lowerBound === 2) tally[oneRobotSuffices].right++;
  }
  const row = (measure, { cases, right }) => [measure, `${right} of ${cases}`];
  printFigures('Pinwheel', [
    row('Feasible cases with one robot', tally.true),
    row('Infeasible cases proved to need two', tally.false),
  ]);
}

export async function tsplib({ quick }) {
  const rows = [];
  let single = 0;
  for (const { name, nodes, optimum, text } of library('tsplib').filter(
    ({ nodes }) => nodes <= (quick ? 100 : 1002),
  )) {
    const points = shuffled(section(text, 'NODE_COORD_SECTION', nodes), seeds(1)[0]);
    const run = await trial(
      { travel: roundedDistances(points), latency: points.map(() => 1.02 * optimum) },
      'best',
    );
    if (run.robots === 1) single++;
    const overOptimum = run.robots === 1 ? percent(1.02 * run.stretch - 1, 2) : '';
    rows.push([name, run.robots, overOptimum, duration(run.secondsTo(run.robots)), duration(run.seconds)]);
  }
  const header = [
    'Instance',
    'Robots',
    'Longest latency over the optimal tour',
    'Time to that fleet',
    'Whole time',
  ];
  printTable('TSPLIB, shuffled, every limit 1.02 times the optimal tour', header, rows);
  printFigures('TSPLIB', [['Instances with one robot', `${single} of ${rows.length}`]]);
}

export async function oplib({ quick }) {
  const rows = [];
  const gaps = [];
  for (const { name, nodes, costLimit, optimum, text } of library('oplib').slice(0, quick ? 3 : undefined)) {
    // The depot, which is the first node, is listed twice: as the start and as the finish.
    const points = section(text, 'NODE_COORD_SECTION', nodes);
    const problem = {
      count: nodes + 1,
      cost: Float64Array.from(roundedDistances([points[0], ...points]).flat()),
      prize: Float64Array.from([0, ...section(text, 'NODE_SCORE_SECTION', nodes).flat()]),
      budget: costLimit,
    };
    const began = performance.now();
    const path = heuristicPath(problem, ORIENTEERING_STEPS_PER_NODE * nodes, seededRandom(seeds(1)[0]));
    const seconds = (performance.now() - began) / 1000;
    if (pathCost(problem, path) > costLimit || new Set(path).size < path.length)
      throw new Error(`Faulty path for ${name}`);
    gaps.push(1 - pathPrize(problem, path) / optimum);
    rows.push([name, optimum, pathPrize(problem, path), percent(gaps.at(-1), 2), duration(seconds)]);
  }
  printTable(
    'The orienteering heuristic on OPLib, one run each',
    ['Instance', 'Optimum', 'Found', 'Gap', 'Time'],
    rows,
  );
  printFigures('OPLib', [['Mean gap', percent(mean(gaps), 2)]]);
}
