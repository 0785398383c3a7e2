// The latencies that were achieved. They run from photo to photo, as a plan's do.
import type { Plan } from '../plan/plan.ts';
import type { PlacedFlight } from './place-flight.ts';

export interface AchievedLatency {
  viewpoint: number;
  /** Seconds. */
  limit: number;
  photos: number;
  /** The longest wait between two of its photos. Null where the flights are too few to tell. */
  achieved: number | null;
  /** Null likewise. */
  isMet: boolean | null;
  /** At the last photo of all, it had waited longer than its limit. The flights that follow may just not be given. */
  isOverdue: boolean;
}

export interface Latencies {
  viewpoints: AchievedLatency[];
  met: number;
  exceeded: number;
  /** Viewpoints that were shot once or never. */
  unknown: number;
  overdue: number;
  /** The largest achieved latency over its limit; null if none is known. */
  stretch: number | null;
  /** Whether some flights are on clocks that could not be compared with the others'. */
  hasSeveralClocks: boolean;
}

/** Many cameras give whole seconds. */
const ROUNDING_SECONDS = 1;

/** For each clock, the times of each viewpoint's photos. */
function timesByClock(flights: readonly PlacedFlight[]): Map<number | undefined, number[]>[] {
  const clocks = new Map<string, Map<number | undefined, number[]>>();
  for (const { clock, name, photos } of flights) {
    const key = clock === 'boot' ? `boot ${name}` : clock;
    const times = clocks.get(key) ?? new Map<number | undefined, number[]>();
    for (const { viewpoint, time } of photos) {
      if (viewpoint !== undefined && time !== undefined)
        times
          .set(viewpoint, times.get(viewpoint) ?? [])
          .get(viewpoint)
          ?.push(time);
    }
    if (times.size > 0) clocks.set(key, times);
  }
  return [...clocks.values()];
}

export function achievedLatencies(plan: Plan, flights: readonly PlacedFlight[]): Latencies {
  const clocks = timesByClock(flights);
  const allTimes = clocks.length === 1 ? Float64Array.from([...clocks[0].values()].flat()).sort() : undefined;
  const viewpoints = plan.viewpoints.map(({ latency: limit }, viewpoint): AchievedLatency => {
    const series = clocks.map((times) => (times.get(viewpoint) ?? []).toSorted((a, b) => a - b));
    const waits = series.flatMap((times) => times.slice(1).map((time, index) => time - times[index]));
    const waitingSeconds = allTimes ? allTimes[allTimes.length - 1] - (series[0].at(-1) ?? allTimes[0]) : 0;
    const achieved = waits.length > 0 ? Math.max(...waits) : null;
    const isMet = achieved === null ? null : achieved <= limit + ROUNDING_SECONDS;
    return {
      viewpoint,
      limit,
      photos: series.flat().length,
      achieved,
      isMet,
      isOverdue: waitingSeconds > limit + ROUNDING_SECONDS,
    };
  });
  const stretches = viewpoints.flatMap(({ achieved, limit }) => (achieved === null ? [] : achieved / limit));
  const count = (verdict: boolean | null): number =>
    viewpoints.filter(({ isMet }) => isMet === verdict).length;
  return {
    viewpoints,
    met: count(true),
    exceeded: count(false),
    unknown: count(null),
    overdue: viewpoints.filter(({ isOverdue }) => isOverdue).length,
    stretch: stretches.length > 0 ? Math.max(...stretches) : null,
    hasSeveralClocks: clocks.length > 1,
  };
}
