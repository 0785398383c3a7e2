import { InfeasibleError } from '../errors.ts';
import type { Work } from '../parallel/work.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import type { FlightArea } from './flight-area.ts';
import type { Loop } from './loop.ts';
import type { SearchBudget } from './search-budget.ts';

export const FLEET_SETTINGS = [
  'once',
  'endurance',
  'turnaround',
  'separation',
  'separateBy',
  'timingMargin',
  'drones',
  'algorithm',
  'seed',
  'timeLimit',
] as const;

export type FleetSettings = Pick<ResolvedSettings, (typeof FLEET_SETTINGS)[number]>;

/** Everything that planning a fleet reads. */
export interface FleetTask {
  area: FlightArea;
  /** In seconds, by stop. */
  latency: Float64Array;
  settings: FleetSettings;
  work: Work;
  budget: SearchBudget;
}

/** A loop for each drone, and how they are kept apart. */
export interface FleetLoops {
  loops: Loop[];
  separatedBy: 'distance' | 'timing' | null;
  /** With timing, how far out of step the drones may be. */
  timingMargin?: number;
  /** The drones beyond those that were found to be needed with no separation. */
  addedForSeparation: number;
  warnings: string[];
}

/** The crew's effort is the time in the air, and this much for each launch. */
export const LAUNCH_COST_SECONDS = 300;

/** Latencies for which no fleet was found. The pipeline looks for ones that work, to name in the remedy. */
export class LatenciesUnmet extends InfeasibleError {
  constructor(cause: string) {
    super(cause, 'Give longer latencies, or a smaller separation.', 'minLatency');
  }
}
