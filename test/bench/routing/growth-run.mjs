// Runs one solver on one generated mission in a process of its own, so that the peak memory is its alone.
//   node growth-run.mjs fleet|effort|survey SIZE
import { leastEffort } from '../../../dist/solver/routing/effort/least-effort.js';
import { problemOfInstance } from '../../../dist/solver/routing/instance.js';
import { solveRouting } from '../../../dist/solver/routing/solve.js';
import { solveSurvey } from '../../../dist/solver/routing/survey/solve-survey.js';
import { mission, MISSION_SETTINGS } from './missions.mjs';
import { pool, seeds } from './trial.mjs';

const HOUR = 3600;
const CALENDAR = { ...MISSION_SETTINGS.default, least: 24 * HOUR, mean: 168 * HOUR, cap: 336 * HOUR };
const LAUNCH_COST = 300;

/** Notes the longest time between two of its ticks. */
function stopwatch() {
  let last = performance.now();
  const watch = {
    longestSeconds: 0,
    tick: () => {
      watch.longestSeconds = Math.max(watch.longestSeconds, (performance.now() - last) / 1000);
      last = performance.now();
    },
  };
  return watch;
}

const [solver, size] = process.argv.slice(2);
const instance = mission(
  Number(size),
  seeds(1)[0],
  solver === 'effort' ? CALENDAR : MISSION_SETTINGS.default,
);
const problem = { ...problemOfInstance(instance), metric: true };
const fleet = (options) => solveRouting(problem, { algorithm: 'best', seed: 1, pool, ...options });
const first = solver === 'effort' ? await fleet({ effort: 0.01 }) : undefined;
const early = { ...problem, depot: { ...problem.depot, earlyShare: 0.1 } };
const solvers = {
  fleet,
  effort: (options) => leastEffort(early, first.walks, { seed: 1, launchCost: LAUNCH_COST, ...options }),
  survey: (options) => solveSurvey(problem, { robots: 2, seed: 1, launchCost: LAUNCH_COST, ...options }),
};

const [began, usage] = [performance.now(), process.cpuUsage()];
// An abort arrives as an event, so it waits as long as a timer does.
const [progress, events] = [stopwatch(), stopwatch()];
const timer = setInterval(events.tick, 10);
await solvers[solver]({ onProgress: progress.tick });
events.tick();
clearInterval(timer);
console.log(
  JSON.stringify({
    seconds: (performance.now() - began) / 1000,
    cpuSeconds: process.cpuUsage(usage).user / 1e6,
    longestSilence: progress.longestSeconds,
    longestBlock: events.longestSeconds,
    megabytes: process.resourceUsage().maxRSS / 1024,
  }),
);
