// How the default solver uses the exact search: for as long as a budget lasts, and never failing.
import { createCheckpoint, type Checkpoint } from '../checkpoint.ts';
import {
  exactObstacle,
  exactWalks,
  fewestRobots,
  MOST_EXACT_VERTICES,
  type ExactResult,
  type StateBudget,
} from '../exact/exact.ts';
import { fewestRobotsRounded } from '../exact/rounded.ts';
import { leastStretchBy } from '../fixed-fleet.ts';
import type { Graph, PreparedProblem } from '../graph.ts';
import type { Walk } from '../types.ts';

export function isSmall({ problem }: PreparedProblem): boolean {
  return problem.size <= MOST_EXACT_VERTICES && !problem.depot;
}

/** A budget of states that drops to zero when the search is aborted or out of time. */
function budgetUntilOver(states: number, isOver: () => boolean): [StateBudget, Checkpoint] {
  const budget = { states };
  const yieldToEventLoop = createCheckpoint();
  const checkpoint: Checkpoint = async (fraction) => {
    await yieldToEventLoop(fraction);
    if (isOver()) budget.states = 0;
  };
  return [budget, checkpoint];
}

/** Lowers the number of robots and raises the lower bound, as far as the budget of states allows. */
export function closeGap(
  prepared: PreparedProblem,
  known: { robots: number; lowerBound: number },
  states: { whole: number; rounded: number },
  isOver: () => boolean,
): Promise<ExactResult> {
  return exactObstacle(prepared.problem)
    ? fewestRobotsRounded(prepared, known, ...budgetUntilOver(states.rounded, isOver))
    : fewestRobots(prepared, known, ...budgetUntilOver(states.whole, isOver));
}

/** Walks for a fixed fleet that stretch the limits no more than `known` do. */
export async function lessStretched(
  prepared: PreparedProblem,
  robots: number,
  known: Walk[],
  states: number,
  isOver: () => boolean,
): Promise<Walk[]> {
  if (exactObstacle(prepared.problem)) return known;
  const limits = budgetUntilOver(states, isOver);
  const solve = async (graph: Graph): Promise<Walk[] | undefined> => {
    const outcome = await exactWalks({ ...prepared, graph }, robots, ...limits);
    return typeof outcome === 'string' ? undefined : outcome;
  };
  return leastStretchBy(prepared, robots, solve, known);
}
