import { earlyShare } from '../aircraft/flight-time.ts';
import { leastEffort } from '../routing/effort/least-effort.ts';
import type { RoutingProblem, Walk } from '../routing/types.ts';
import { LAUNCH_COST_SECONDS, type FleetTask } from './fleet-task.ts';
import { endOfSearch } from './search-budget.ts';

/**
 * Walks that meet the same limits with the least effort for the crew. The paper's algorithms are left as they are, as
 * the baseline, and so is a fixed fleet, whose goal is the freshest views. `timeShare` is of a time limit.
 */
export async function withLeastEffort(
  { area, settings, work, budget }: FleetTask,
  problem: RoutingProblem,
  walks: readonly Walk[],
  timeShare: number,
): Promise<readonly Walk[]> {
  if (!problem.depot || settings.drones !== undefined || settings.algorithm !== 'best') return walks;
  const depot = { ...problem.depot, earlyShare: earlyShare(area.network.dynamics) };
  return leastEffort({ ...problem, depot }, walks, {
    seed: settings.seed,
    launchCost: LAUNCH_COST_SECONDS,
    timeLimitSeconds: budget.take(1, timeShare).timeLimitSeconds,
    signal: endOfSearch(work),
  });
}
