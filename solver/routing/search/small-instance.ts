// How the default solver uses the exact search: for as long as a budget lasts, and never failing.
import {
  exactObstacle,
  exactWalks,
  fewestRobots,
  MOST_EXACT_VERTICES,
  type Allowance,
  type Verdict,
} from '../exact/exact.ts';
import { fewestRobotsRounded } from '../exact/rounded.ts';
import { leastStretchBy } from '../fixed-fleet.ts';
import type { Graph, Setting } from '../graph.ts';
import { pacer, type Pace } from '../pace.ts';
import type { Walk } from '../types.ts';

/** The states that may be looked at, at the default effort. Where times must be rounded, less is to be gained. */
const STATES = 2_000_000;
const STATES_IF_ROUNDED = 300_000;

export function isSmall({ problem }: Setting): boolean {
  return problem.size <= MOST_EXACT_VERTICES && !problem.depot;
}

/** An allowance that runs out at once when the search is over. */
function budget(states: number, isOver: () => boolean): [Allowance, Pace] {
  const allowance = { states };
  const yieldToEventLoop = pacer();
  const pace: Pace = async (fraction) => {
    await yieldToEventLoop(fraction);
    if (isOver()) allowance.states = 0;
  };
  return [allowance, pace];
}

/** Closes the gap between a fleet and the bound, from both sides, as far as the budget allows. */
export function closeGap(
  setting: Setting,
  known: { robots: number; lowerBound: number },
  effort: number,
  isOver: () => boolean,
): Promise<Verdict> {
  return exactObstacle(setting.problem)
    ? fewestRobotsRounded(setting, known, ...budget(STATES_IF_ROUNDED * effort, isOver))
    : fewestRobots(setting, known, ...budget(STATES * effort, isOver));
}

/** Walks for a fixed fleet that stretch the limits no more than `known` do. */
export async function lessStretched(
  setting: Setting,
  robots: number,
  known: Walk[],
  effort: number,
  isOver: () => boolean,
): Promise<Walk[]> {
  if (exactObstacle(setting.problem)) return known;
  const limits = budget(STATES * effort, isOver);
  const solve = async (graph: Graph): Promise<Walk[] | undefined> => {
    const outcome = await exactWalks({ ...setting, graph }, robots, ...limits);
    return typeof outcome === 'string' ? undefined : outcome;
  };
  return leastStretchBy(setting, robots, solve, known);
}
