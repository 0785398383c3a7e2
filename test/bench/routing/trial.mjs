import { threadPool } from '../../../dist/solver/node/thread-pool.js';
import { problemOfInstance } from '../../../dist/solver/routing/instance.js';
import { solveRouting } from '../../../dist/solver/routing/solve.js';
import { hasShared, sharedTool } from '../shared.mjs';

const { walkFaults } = await sharedTool('check-walks.mjs');

/** The search was tuned on seeds below this. */
const FIRST_SEED = 7001;

export const pool = threadPool();
export const seeds = (count) => Array.from({ length: count }, (_, index) => FIRST_SEED + index);

export const NAMES = {
  approximation: 'Algorithm 1',
  greedy: 'Simple greedy',
  orienteering: 'Algorithm 3',
  best: 'best',
};

let hasChecker;

export function check(instance, solution, who) {
  hasChecker ??= hasShared('tools/check-walks.mjs', 'the independent check of each solution');
  if (!hasChecker) return;
  const [fault] = walkFaults(instance, solution);
  if (fault) throw new Error(`${who} gave a faulty solution: ${fault}`);
}

/** Solves an instance, and notes the time to each improvement. */
export async function timed(instance, algorithm, options = {}) {
  const problem = problemOfInstance(instance);
  const began = performance.now();
  const usage = process.cpuUsage();
  const elapsed = () => (performance.now() - began) / 1000;
  const improvements = [];
  const onImprovement = ({ robots }) => improvements.push({ robots, seconds: elapsed() });
  const solution = await solveRouting(problem, { algorithm, seed: 1, pool, onImprovement, ...options });
  const seconds = elapsed();
  const secondsTo = (robots) => improvements.find((step) => step.robots <= robots)?.seconds ?? Infinity;
  const cpuSeconds = process.cpuUsage(usage).user / 1e6;
  return { ...solution, problem, seconds, cpuSeconds, secondsTo };
}

/** As `timed`, and throws unless the independent checker passes the solution. */
export async function trial(instance, algorithm, options) {
  const result = await timed(instance, algorithm, options);
  check(instance, result, algorithm);
  return result;
}

/** The results of each algorithm on each instance, by algorithm. */
export async function sideBySide(instances, algorithms = Object.keys(NAMES)) {
  const results = Object.fromEntries(algorithms.map((algorithm) => [algorithm, []]));
  for (const instance of instances) {
    for (const algorithm of algorithms) results[algorithm].push(await trial(instance, algorithm));
  }
  return results;
}
