import { InputError } from '../errors.ts';
import { seededRandom } from '../random.ts';
import { lowerBound } from './bound/lower-bound.ts';
import { createCheckpoint } from './checkpoint.ts';
import { exactObstacle, exactWalks, fewestRobots } from './exact/exact.ts';
import { leastStretchBy } from './fixed-fleet.ts';
import { prepareProblem, type Graph, type PreparedProblem } from './graph.ts';
import { approximation } from './paper/approximation.ts';
import { greedy } from './paper/greedy.ts';
import { LatencyWalks } from './paper/latency-walks.ts';
import { orienteeringGreedy } from './paper/orienteering-greedy.ts';
import { best } from './search/best.ts';
import { solutionOf } from './solution.ts';
import type { RoutingOptions, RoutingProblem, RoutingSolution, Walk } from './types.ts';
import { algorithmNamed, checkOptions, checkProblem, checkReach } from './validate.ts';
import { robotsOf, walksOf } from './walks.ts';

export type { RoutingOptions } from './types.ts';

/** What `exact` may look at before it gives up, at the default effort. */
const EXACT_STATES = 20_000_000;

function byLatencyWalks(prepared: PreparedProblem, { seed, robots }: RoutingOptions): Walk[] {
  const algorithm = new LatencyWalks(prepared.graph, seed);
  const cycles =
    robots === undefined
      ? algorithm.smallestFleet(
          (tried) => solutionOf(prepared.problem, walksOf(prepared, tried), 1).stretch <= 1,
        )
      : algorithm.cycles(robots);
  return walksOf(prepared, cycles);
}

async function byHeuristic(prepared: PreparedProblem, options: RoutingOptions): Promise<Walk[]> {
  const { algorithm, seed, robots } = options;
  const checkpoint = createCheckpoint(options.signal, options.onProgress);
  const solve = async (graph: Graph) => {
    await checkpoint(0);
    const random = seededRandom(seed);
    if (algorithm === 'approximation') return approximation(graph, random);
    return (algorithm === 'greedy' ? greedy : orienteeringGreedy)(graph, random, checkpoint);
  };
  if (robots === undefined) return walksOf(prepared, await solve(prepared.graph));
  return leastStretchBy(prepared, robots, async (graph) => {
    const cycles = await solve(graph);
    return robotsOf(cycles) <= robots ? walksOf(prepared, cycles) : undefined;
  });
}

async function exact(
  prepared: PreparedProblem,
  options: RoutingOptions,
  began: number,
): Promise<RoutingSolution> {
  const { problem } = prepared;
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
  const budget = { states: EXACT_STATES * effort };
  const checkpoint = createCheckpoint(signal, options.onProgress);
  const known = await best(prepared, { algorithm: 'best', seed, robots, signal }, began);
  signal?.throwIfAborted();
  if (robots === undefined) {
    const { walks = known.walks, lowerBound: proven } = await fewestRobots(
      prepared,
      known,
      budget,
      checkpoint,
    );
    if (proven < walks.length) throw tooHard;
    return solutionOf(problem, walks, proven);
  }
  const solve = async (graph: Graph): Promise<Walk[] | undefined> => {
    const outcome = await exactWalks({ ...prepared, graph }, robots, budget, checkpoint);
    if (budget.states <= 0) throw tooHard;
    return typeof outcome === 'string' ? undefined : outcome;
  };
  return solutionOf(problem, await leastStretchBy(prepared, robots, solve, known.walks), known.lowerBound);
}

/** Walks that meet every limit with few robots or, given `robots`, that stretch the limits the least. */
export async function solveRouting(
  problem: RoutingProblem,
  options: RoutingOptions,
): Promise<RoutingSolution> {
  const began = performance.now();
  checkProblem(problem);
  algorithmNamed(options.algorithm);
  checkOptions(problem, options);
  const prepared = prepareProblem(problem);
  checkReach(prepared.graph, options.robots !== undefined);
  if (options.algorithm === 'best') return best(prepared, options, began);

  options.signal?.throwIfAborted();
  let solution: RoutingSolution;
  if (options.algorithm === 'exact') {
    solution = await exact(prepared, options, began);
  } else {
    const walks =
      options.algorithm === 'latency-walks'
        ? byLatencyWalks(prepared, options)
        : await byHeuristic(prepared, options);
    solution = solutionOf(
      problem,
      walks,
      lowerBound(prepared.graph, options.robots === undefined ? walks.length : Infinity),
    );
  }
  options.onImprovement?.(solution);
  options.onProgress?.(1);
  return solution;
}
