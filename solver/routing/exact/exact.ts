// The true optimum of a small instance, with holds and shared vertices. When every time is a whole number,
// robots lose nothing by moving at whole times only (Henzinger, Manna and Pnueli 1992), so the search is finite.
import type { Checkpoint } from '../checkpoint.ts';
import { greatestCommonDivisor } from '../divisor.ts';
import { byUrgency, type PreparedProblem } from '../graph.ts';
import type { RoutingProblem, Walk } from '../types.ts';
import { withPassedVertices } from '../walks.ts';
import { StateSearch, type IntegerProblem, type StateCycle } from './state-search.ts';

export const MOST_EXACT_VERTICES = 8;
/** The longest travel time, in units of the greatest common divisor of all times. */
export const LONGEST_EXACT_LEG = 100;
/** Limits are held in 32 bits, with room for a leg on top. */
const LONGEST_EXACT_LIMIT = 1e9;

function unitOf({ travel, latency }: RoutingProblem): number {
  return [...travel, ...latency].reduce(greatestCommonDivisor, 0);
}

/** Why the exact search cannot take a problem, or undefined if it can. */
export function exactObstacle(problem: RoutingProblem): string | undefined {
  const { size, travel, latency } = problem;
  if (problem.depot) return 'it has a depot';
  if (problem.instantVisits) return 'its visits are photos, which a hold does not refresh';
  if (size > MOST_EXACT_VERTICES) return `it has ${size} vertices, and the most is ${MOST_EXACT_VERTICES}`;
  const fraction = [...travel, ...latency].find((value) => !Number.isInteger(value));
  if (fraction !== undefined) return `its times must be whole numbers, and one is ${fraction}`;
  const unit = unitOf(problem);
  const [leg, limit] = [Math.max(...travel), Math.max(...latency)];
  if (leg > LONGEST_EXACT_LEG * unit)
    return `a travel time is ${leg}, and the most is ${LONGEST_EXACT_LEG * unit}`;
  if (limit > LONGEST_EXACT_LIMIT * unit)
    return `a limit is ${limit}, and the most is ${LONGEST_EXACT_LIMIT * unit}`;
  return undefined;
}

/** Vertices at one place, most urgent first. A visit to one is a visit to all. */
function placesOf({ graph }: PreparedProblem): number[][] {
  const { size, time } = graph;
  const places: number[][] = [];
  for (const vertex of byUrgency(graph)) {
    const place = places.find(([other]) => time[vertex * size + other] + time[other * size + vertex] === 0);
    if (place) place.push(vertex);
    else places.push([vertex]);
  }
  return places;
}

/** The walk of the robots that take over one another's roles, from a list in which a repeat is a hold. */
function chainWalk(prepared: PreparedProblem, places: number[][], visits: number[], unit: number): Walk {
  const stops: number[] = [];
  const holds: number[] = [];
  for (const [index, place] of visits.entries()) {
    for (const vertex of places[place]) {
      if (stops.at(-1) === vertex) continue;
      stops.push(vertex);
      holds.push(0);
    }
    if (visits[(index + 1) % visits.length] === place) holds[holds.length - 1] += unit;
  }
  return withPassedVertices(prepared, { stops, holds, offset: 0 });
}

function walksOfStateCycle(
  prepared: PreparedProblem,
  places: number[][],
  { duration, robots }: StateCycle,
  unit: number,
): Walk[] {
  const walks: Walk[] = [];
  const done = new Set<number>();
  for (const [first, { eta }] of robots.entries()) {
    const chain: number[] = [];
    for (let robot = first; !done.has(robot); robot = robots[robot].successor) {
      done.add(robot);
      chain.push(robot);
    }
    if (chain.length === 0) continue;
    const walk = chainWalk(
      prepared,
      places,
      chain.flatMap((robot) => robots[robot].stops.slice(0, -1)),
      unit,
    );
    const period = chain.length * duration;
    for (let turn = 0; turn < chain.length; turn++) {
      const offset = ((((turn * duration - eta) % period) + period) % period) * unit;
      walks.push({ stops: [...walk.stops], holds: [...walk.holds], offset });
    }
  }
  return walks;
}

/** The states that searches may still look at. Each subtracts what it used. */
export interface StateBudget {
  states: number;
}

/**
 * Walks for so many robots that meet the limits of the prepared problem's graph, which may differ from those of its
 * problem and are rounded down to whole units. `none` is a proof that there are no such walks.
 */
export async function exactWalks(
  prepared: PreparedProblem,
  robots: number,
  budget: StateBudget,
  checkpoint: Checkpoint,
): Promise<Walk[] | 'none' | 'undecided'> {
  const { graph, problem } = prepared;
  const places = placesOf(prepared);
  const unit = unitOf(problem);
  const integerProblem: IntegerProblem = {
    size: places.length,
    time: Int32Array.from(
      places.flatMap(([from]) => places.map(([to]) => graph.time[from * graph.size + to] / unit)),
    ),
    limit: Int32Array.from(places, ([vertex]) => Math.min(LONGEST_EXACT_LIMIT, graph.limit[vertex] / unit)),
  };
  if (budget.states <= 0 || integerProblem.limit.includes(0) || !StateSearch.fits(integerProblem, robots))
    return 'undecided';
  const search = new StateSearch(integerProblem, robots);
  const steps = search.run();
  let step = steps.next();
  for (; !step.done && search.work < budget.states; step = steps.next())
    await checkpoint(search.work / budget.states);
  budget.states -= search.work;
  if (!step.done) return 'undecided';
  return step.value ? walksOfStateCycle(prepared, places, step.value, unit) : 'none';
}

export interface ExactResult {
  /** Present if fewer robots than given were found to do. */
  walks?: Walk[];
  lowerBound: number;
}

/** Tries ever smaller fleets below one that is known to do, until one fails or the budget runs out. */
export async function fewestRobots(
  prepared: PreparedProblem,
  known: { robots: number; lowerBound: number },
  budget: StateBudget,
  checkpoint: Checkpoint,
): Promise<ExactResult> {
  let walks: Walk[] | undefined;
  for (let robots = known.robots - 1; robots >= known.lowerBound; robots--) {
    const outcome = await exactWalks(prepared, robots, budget, checkpoint);
    if (outcome === 'none') return { walks, lowerBound: robots + 1 };
    if (outcome === 'undecided') break;
    walks = outcome;
  }
  return { walks, lowerBound: known.lowerBound };
}
