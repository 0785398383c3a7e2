import { InfeasibleError } from '../errors.ts';
import { LatenciesUnmet, type FleetTask } from '../mission/fleet-task.ts';
import { planFleet } from '../mission/fleet.ts';
import { SearchBudget } from '../mission/search-budget.ts';
import { expectedDrones } from '../mission/workload.ts';
import { formatDuration } from '../settings/duration.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { counted } from '../text/counted.ts';

const FACTORS = [1.5, 2, 3, 4, 6, 15, 60, 360];

/** Larger fleets take long to keep apart, and are no use as advice. */
const LARGEST_SUGGESTED_FLEET = 12;

/** Plans again with ever longer latencies, so that the remedy names values that were seen to work. */
export async function withWorkableLatencies(
  failure: LatenciesUnmet,
  task: FleetTask,
  settings: ResolvedSettings,
): Promise<InfeasibleError> {
  const { area, latency, work } = task;
  for (const factor of FACTORS) {
    work.onProgress?.({ stage: 'mission', fraction: 1, detail: 'Looking for latencies that can be met' });
    const longer = latency.map((seconds) => seconds * factor);
    if (expectedDrones(area.network, longer) > LARGEST_SUGGESTED_FLEET) continue;
    const budget = new SearchBudget(settings.timeLimit, work.finishEarly);
    // Distance is quick to try, and gives a plan that is easy to fly.
    const byDistance = { ...task.settings, separateBy: 'distance' as const };
    const easier = {
      ...task,
      settings: byDistance,
      latency: longer,
      budget,
      work: { ...work, onProgress: undefined },
    };
    try {
      const { loops } = await planFleet(easier, (_, compute) => compute());
      if (loops.length > LARGEST_SUGGESTED_FLEET) continue;
      const [least, mean, most] = [settings.minLatency, settings.meanLatency, settings.maxLatency].map(
        (seconds) => seconds * factor,
      );
      const hasCap = settings.maxLatency !== 2 * settings.meanLatency;
      const [capText, capFlag] = hasCap
        ? [`, up to ${formatDuration(most)}`, ` --max-latency ${most}s`]
        : ['', ''];
      const hasOwn = [...settings.zones, ...settings.viewpointEdits].some((mark) => mark.latency);
      const remedy =
        `Latencies ${factor} times as long can be met, by ${counted(loops.length, 'drone')}. ` +
        `Give a shortest latency of ${formatDuration(least)} and a mean of ${formatDuration(mean)}${capText} ` +
        `(--min-latency ${least}s --mean-latency ${mean}s${capFlag})` +
        (hasOwn ? ', and lengthen those of the zones and viewpoints alike.' : '.');
      return new InfeasibleError(failure.message, remedy, 'minLatency');
    } catch (error) {
      if (!(error instanceof LatenciesUnmet)) throw error;
    }
  }
  return new InfeasibleError(
    failure.message,
    'Fix the fleet at one drone (--drones 1) to see the latencies that it can meet.',
    'minLatency',
  );
}
