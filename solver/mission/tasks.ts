// Whole searches as tasks, so that several sectors are searched at once.
import { taskRunner } from '../parallel/task-runner.ts';
import { leastEffort, type EffortOptions } from '../routing/effort/least-effort.ts';
import { solveRouting } from '../routing/solve.ts';
import type { RoutingOptions, RoutingProblem, RoutingSolution, Walk } from '../routing/types.ts';

function searchSector(input: { problem: RoutingProblem; options: RoutingOptions }): Promise<RoutingSolution> {
  return solveRouting(input.problem, input.options);
}

function easeWalks(input: {
  problem: RoutingProblem;
  walks: readonly Walk[];
  options: EffortOptions;
}): Promise<Walk[]> {
  return leastEffort(input.problem, input.walks, input.options);
}

export const missionTasks = { searchSector, easeWalks };
export const runMissionTask = taskRunner(missionTasks);
