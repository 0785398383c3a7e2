import { InfeasibleError, InputError } from '../errors.ts';
import { ALGORITHMS, type Algorithm } from '../settings/choices.ts';
import { formatDuration } from '../settings/duration.ts';
import { robotsNeeded, ROUNDING, roundTripTime, targetsOf, type Graph } from './graph.ts';
import type { DepotProblem, RoutingOptions, RoutingProblem } from './types.ts';

/** A matrix of this many vertices takes 800 MB. */
export const MOST_VERTICES = 10_000;
export const MOST_ROBOTS = 10_000;
/** Times outside this range would overflow or vanish in sums and ratios. */
const LONGEST_TIME = 1e15;
const SHORTEST_LIMIT = 1e-15;

function isTime(value: number): boolean {
  return value >= 0 && value <= LONGEST_TIME;
}

export function checkSize(size: number): void {
  if (Number.isInteger(size) && size >= 1 && size <= MOST_VERTICES) return;
  throw new InputError(`The instance has ${size} vertices.`, `Give from 1 to ${MOST_VERTICES}.`);
}

function checkDepot({ size, depot }: RoutingProblem): void {
  if (!depot) return;
  const { vertex, endurance, turnaround, earlyShare = 0 } = depot;
  if (!Number.isInteger(vertex) || vertex < 0 || vertex >= size) {
    throw new InputError(
      `The depot is vertex ${vertex}, which does not exist.`,
      `Give one from 0 to ${size - 1}.`,
    );
  }
  if (size === 1) throw new InputError('The depot is the only vertex.', 'Add a vertex to visit.');
  if (!isTime(endurance) || endurance === 0) {
    throw new InputError(`The endurance is ${endurance}.`, 'Give a time above zero.', 'endurance');
  }
  if (!isTime(turnaround)) {
    throw new InputError(`The turnaround is ${turnaround}.`, 'Give a time of zero or more.', 'turnaround');
  }
  if (!(earlyShare >= 0 && earlyShare < 1)) {
    throw new InputError(`The early share is ${earlyShare}.`, 'Give a share from 0 to under 1.');
  }
}

export function checkProblem(problem: RoutingProblem): void {
  const { size, travel, latency } = problem;
  checkSize(size);
  if (latency.length !== size || travel.length !== size * size) {
    throw new InputError(
      `There are ${latency.length} latency limits and ${travel.length} travel times for ${size} vertices.`,
      'Give one limit for each vertex and one travel time for each ordered pair.',
    );
  }
  checkDepot(problem);
  for (const [vertex, limit] of latency.entries()) {
    if (vertex === problem.depot?.vertex || (isTime(limit) && limit >= SHORTEST_LIMIT)) continue;
    throw new InputError(
      `The latency limit of vertex ${vertex} is ${limit}.`,
      'Give a time above zero and up to 1e15.',
    );
  }
  for (let index = 0; index < travel.length; index++) {
    if (isTime(travel[index])) continue;
    throw new InputError(
      `The travel time from vertex ${Math.floor(index / size)} to vertex ${index % size} is ${travel[index]}.`,
      'Give a time from zero to 1e15.',
    );
  }
}

export function algorithmNamed(name: string): Algorithm {
  const algorithm = ALGORITHMS.find((known) => known === name);
  if (algorithm) return algorithm;
  throw new InputError(`There is no algorithm "${name}".`, `Choose from ${ALGORITHMS.join(', ')}.`);
}

export function checkOptions(
  { size }: RoutingProblem,
  options: Pick<RoutingOptions, 'robots' | 'timeLimitSeconds' | 'effort' | 'start'>,
): void {
  const { robots, timeLimitSeconds, effort, start = [] } = options;
  const stranger = start
    .flatMap((walk) => walk.stops)
    .find((stop) => !(Number.isInteger(stop) && stop >= 0 && stop < size));
  if (stranger !== undefined) {
    throw new InputError(
      `A walk to start from stops at vertex ${stranger}, which does not exist.`,
      'Give walks of the same problem.',
    );
  }
  if (robots !== undefined && !(Number.isInteger(robots) && robots >= 1 && robots <= MOST_ROBOTS)) {
    throw new InputError(
      `The number of robots is ${robots}.`,
      `Give a whole number from 1 to ${MOST_ROBOTS}.`,
    );
  }
  if (timeLimitSeconds !== undefined && !(timeLimitSeconds > 0 && timeLimitSeconds < Infinity)) {
    throw new InputError(`The time limit is ${timeLimitSeconds} s.`, 'Give a time above zero, such as 10s.');
  }
  if (effort !== undefined && !(effort > 0 && effort < Infinity)) {
    throw new InputError(`The effort is ${effort}.`, 'Give a number above zero; 1 is the default.');
  }
}

/** Checks a problem that must have a depot, whose endurance may be infinite, and returns it with a finite one. */
export function checkedDepotProblem(problem: RoutingProblem, launchCost: number): DepotProblem {
  if (!problem.depot)
    throw new InputError('The problem has no depot.', 'Give the vertex where sorties start.');
  if (!isTime(launchCost)) {
    throw new InputError(`The cost of a launch is ${launchCost} s.`, 'Give a time of zero or more.');
  }
  const depot = { ...problem.depot, endurance: Math.min(problem.depot.endurance, LONGEST_TIME) };
  checkProblem({ ...problem, depot });
  return { ...problem, depot };
}

/** Throws if some vertex is beyond the endurance, or too urgent for any fleet that changes batteries. */
export function checkReach(graph: Graph, fleetIsFixed: boolean): void {
  const { depot, limit, turnaround } = graph;
  if (depot < 0) return;
  const targets = targetsOf(graph);
  const farthest = targets.reduce((a, b) => (roundTripTime(graph, b) > roundTripTime(graph, a) ? b : a));
  if (roundTripTime(graph, farthest) > limit[depot] * ROUNDING) {
    const trip = roundTripTime(graph, farthest) - turnaround;
    throw new InfeasibleError(
      `The trip from the depot to vertex ${farthest} and back takes ${formatDuration(trip)}, and the ` +
        `endurance is ${formatDuration(limit[depot] - turnaround)}.`,
      `Raise the endurance to ${Math.ceil(trip)}s or more, or move the depot nearer.`,
      'endurance',
    );
  }
  for (const vertex of fleetIsFixed ? [] : targets) {
    if (robotsNeeded(roundTripTime(graph, vertex), limit[vertex]) <= MOST_ROBOTS) continue;
    throw new InfeasibleError(
      `A limit of ${limit[vertex]} s on vertex ${vertex} would take more than ${MOST_ROBOTS} robots.`,
      `Raise it; one robot can keep to ${Math.ceil(roundTripTime(graph, vertex))}s.`,
    );
  }
}
