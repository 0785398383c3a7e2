import { earlyShare } from '../aircraft/flight-time.ts';
import { unlessAborted } from '../routing/checkpoint.ts';
import { leastEffort } from '../routing/effort/least-effort.ts';
import type { RoutingProblem, Walk } from '../routing/types.ts';
import { LAUNCH_COST_SECONDS, type FleetTask } from './fleet-task.ts';
import { endOfSearch } from './search-budget.ts';
import { runMissionTask } from './tasks.ts';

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
  const input = {
    problem: { ...problem, depot },
    walks,
    options: {
      seed: settings.seed,
      launchCost: LAUNCH_COST_SECONDS,
      timeLimitSeconds: budget.secondsFor(timeShare),
    },
  };
  const signal = endOfSearch(work);
  if (!work.pool) return leastEffort(input.problem, walks, { ...input.options, signal });
  return (await unlessAborted(signal, () => runMissionTask(work.pool, 'easeWalks', input))) ?? walks;
}
