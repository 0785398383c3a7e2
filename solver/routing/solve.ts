import { InputError } from '../errors.ts';
import { seededRandom } from '../random.ts';
import { lowerBound } from './bound/lower-bound.ts';
import { exactObstacle, exactWalks, fewestRobots } from './exact/exact.ts';
import { leastStretchBy } from './fixed-fleet.ts';
import { settingOf, type Graph, type Setting } from './graph.ts';
import { pacer } from './pace.ts';
import { approximation } from './paper/approximation.ts';
import { greedy } from './paper/greedy.ts';
import { LatencyWalks } from './paper/latency-walks.ts';
import { orienteeringGreedy } from './paper/orienteering-greedy.ts';
import { best } from './search/best.ts';
import { solutionOf } from './solution.ts';
import type { RoutingOptions, RoutingProblem, RoutingSolution, Walk } from './types.ts';
import { checkOptions, checkProblem, checkReach } from './validate.ts';
import { robotsOf, walksOf } from './walks.ts';

export type { RoutingOptions } from './types.ts';

/** What `exact` may look at before it gives up, at the default effort. */
const EXACT_STATES = 20_000_000;

function byLatencyWalks(setting: Setting, { seed, robots }: RoutingOptions): Walk[] {
  const algorithm = new LatencyWalks(setting.graph, seed);
  const patrols =
    robots === undefined
      ? algorithm.smallestFleet(
          (tried) => solutionOf(setting.problem, walksOf(setting, tried), 1).stretch <= 1,
        )
      : algorithm.patrols(robots);
  return walksOf(setting, patrols);
}

async function byPaperAlgorithm(setting: Setting, options: RoutingOptions): Promise<Walk[]> {
  const { algorithm, seed, robots } = options;
  const pace = pacer(options.signal, options.onProgress);
  const solve = async (graph: Graph) => {
    await pace(0);
    const random = seededRandom(seed);
    if (algorithm === 'approximation') return approximation(graph, random);
    return (algorithm === 'greedy' ? greedy : orienteeringGreedy)(graph, random, pace);
  };
  if (robots === undefined) return walksOf(setting, await solve(setting.graph));
  return leastStretchBy(setting, robots, async (graph) => {
    const patrols = await solve(graph);
    return robotsOf(patrols) <= robots ? walksOf(setting, patrols) : undefined;
  });
}

async function exact(setting: Setting, options: RoutingOptions, began: number): Promise<RoutingSolution> {
  const { problem } = setting;
  const { seed, robots, signal, effort = 1 } = options;
  const remedy = 'Use the algorithm "best", which takes any instance.';
  const obstacle = exactObstacle(problem);
  if (obstacle)
    throw new InputError(
      `The algorithm "exact" cannot take this instance: ${obstacle}.`,
      remedy,
      'algorithm',
    );
  const tooHard = new InputError(
    'The algorithm "exact" gave up: this instance has too many states.',
    remedy,
    'algorithm',
  );
  const allowance = { states: EXACT_STATES * effort };
  const pace = pacer(signal, options.onProgress);
  const known = await best(setting, { algorithm: 'best', seed, robots, signal }, began);
  signal?.throwIfAborted();
  if (robots === undefined) {
    const { walks = known.walks, lowerBound: proven } = await fewestRobots(setting, known, allowance, pace);
    if (proven < walks.length) throw tooHard;
    return solutionOf(problem, walks, proven);
  }
  const solve = async (graph: Graph): Promise<Walk[] | undefined> => {
    const outcome = await exactWalks({ ...setting, graph }, robots, allowance, pace);
    if (allowance.states <= 0) throw tooHard;
    return typeof outcome === 'string' ? undefined : outcome;
  };
  return solutionOf(problem, await leastStretchBy(setting, robots, solve, known.walks), known.lowerBound);
}

/** Walks that meet every limit with few robots or, given `robots`, that stretch the limits the least. */
export async function solveRouting(
  problem: RoutingProblem,
  options: RoutingOptions,
): Promise<RoutingSolution> {
  const began = performance.now();
  checkProblem(problem);
  checkOptions(problem, options);
  const setting = settingOf(problem);
  checkReach(setting.graph, options.robots !== undefined);
  if (options.algorithm === 'best') return best(setting, options, began);

  options.signal?.throwIfAborted();
  let solution: RoutingSolution;
  if (options.algorithm === 'exact') {
    solution = await exact(setting, options, began);
  } else {
    const walks =
      options.algorithm === 'latency-walks'
        ? byLatencyWalks(setting, options)
        : await byPaperAlgorithm(setting, options);
    solution = solutionOf(problem, walks, walks.length > 1 || options.robots ? lowerBound(setting.graph) : 1);
  }
  options.onImprovement?.(solution);
  options.onProgress?.(1);
  return solution;
}
