import { compare, type CompleteSolution, type Goal } from './complete-solution.ts';
import type { SearchParameters } from './parameters.ts';
import type { RoundOutput } from './round.ts';

/** The best solution of a phase so far, and the work that it has used. */
export interface PhaseState {
  incumbent: CompleteSolution;
  spent: number;
  /** The least unserved demand of any attempt to beat the incumbent. */
  leastUnserved: number;
  /** What had been spent when the phase last made progress. */
  gainedAt: number;
  /** And when it found the incumbent. */
  foundAt: number;
}

/** Takes in the results of a round. Returns the one with a new incumbent, if any. */
export function recordRound(
  state: PhaseState,
  goal: Goal,
  outputs: readonly RoundOutput[],
  roundWork: number,
  { stopping, tightening }: SearchParameters,
): RoundOutput | undefined {
  const before = { ...state };
  let leader: RoundOutput | undefined;
  for (const output of outputs) {
    state.spent += Math.max(roundWork, output.work);
    if (!output.found) state.leastUnserved = Math.min(state.leastUnserved, output.unservedDemand);
    if (!output.found || compare(goal, output.found, state.incumbent) >= 0) continue;
    state.incumbent = output.found;
    leader = output;
  }
  if (leader) {
    state.leastUnserved = Infinity;
    state.foundAt = state.spent;
  }
  const gained =
    goal === 'fewer'
      ? leader !== undefined || state.leastUnserved < stopping.progressRatio * before.leastUnserved
      : state.incumbent.stretch < (1 - tightening.leastStep) * before.incumbent.stretch;
  if (gained) state.gainedAt = state.spent;
  return leader;
}

/** Whether to go on trying for one robot fewer. `progress` is past 1 once the phase's own work is done. */
export function isWorthAnotherRound(
  { incumbent, spent, leastUnserved, gainedAt, foundAt }: PhaseState,
  progress: number,
  budget: number,
  stopping: SearchParameters['stopping'],
): boolean {
  const attempted = spent - foundAt;
  const unservedPerRobot = leastUnserved / (incumbent.robots - 1);
  const isNearMiss = unservedPerRobot * Math.sqrt(attempted / budget) < stopping.giveUpAboveDemand;
  if (progress < 1) {
    const isStalled = spent - gainedAt >= stopping.attemptStalledAfter * attempted;
    return isNearMiss || !isStalled || attempted < stopping.leastAttempt * budget;
  }
  const extraWork = spent - spent / progress;
  return isNearMiss && progress < 1 + stopping.extensionShare && extraWork < stopping.mostExtensionWork;
}
