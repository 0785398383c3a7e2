import { InfeasibleError } from '../errors.ts';
import type { RoutingProblem } from '../routing/types.ts';
import { formatDuration } from '../settings/duration.ts';
import { MOST_DRONES } from '../settings/fields/fleet.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import type { Network } from './network.ts';

export type BatterySettings = Pick<ResolvedSettings, 'endurance' | 'turnaround'>;

/** The solver keeps this far inside every limit, so that sums in another order cannot break one. */
const ROUNDING_SECONDS = 1e-3;

const FEWEST_PADS = 5;

/** Generous, with its share of the flying and the battery changes. */
const DRONE_SECONDS_PER_PHOTO = 22;

/** More pads than the fleet is likely to need. One that needs even more is solved again, for its further pads. */
export function padsToAllowFor(latency: Float64Array, knownFleet = 0): number {
  const estimate = latency.reduce((drones, seconds) => drones + DRONE_SECONDS_PER_PHOTO / seconds, 0);
  return Math.min(MOST_DRONES, Math.max(FEWEST_PADS, Math.ceil(estimate), knownFleet + 1));
}

/** The problem that the solver sees, for a fleet that uses the first `padCount` pads. `latency` is by stop. */
export function routingProblem(
  network: Network,
  latency: Float64Array,
  settings: BatterySettings,
  padCount: number,
): RoutingProblem {
  const { endurance, turnaround } = settings;
  const stops = latency.length;
  const limits = latency.map((seconds) => seconds - ROUNDING_SECONDS);
  if (endurance === null)
    return {
      size: stops,
      travel: network.travelTimes([]),
      latency: limits,
      instantVisits: true,
      metric: true,
    };

  const size = stops + 1;
  const travel = network.travelTimes(network.site?.pads(padCount) ?? []);
  const furthest = Math.max(
    ...limits.map((_, stop) => travel[stops * size + stop] + travel[stop * size + stops]),
  );
  if (furthest > endurance - ROUNDING_SECONDS) {
    // With less than a few photos' worth to spare, a drone could serve no other view on that flight.
    const workable = Math.ceil((1.5 * furthest) / 60);
    throw new InfeasibleError(
      `An endurance of ${formatDuration(endurance)} is too short: the furthest viewpoint takes ${formatDuration(furthest)} there and back.`,
      `Give an endurance of ${workable} min or more (--endurance ${workable}min), or a nearer launch site.`,
      'endurance',
    );
  }
  return {
    size,
    travel,
    latency: Float64Array.of(...limits, Math.max(...limits)),
    depot: { vertex: stops, endurance: endurance - ROUNDING_SECONDS, turnaround },
    instantVisits: true,
    metric: true,
  };
}
