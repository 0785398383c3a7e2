import type { Pool } from './pool.ts';

/** The stages of planning, in the order that data flows through them. */
export const STAGES = ['model', 'site', 'views', 'routes', 'routing', 'mission', 'verify'] as const;
export type Stage = (typeof STAGES)[number];

export interface Progress {
  stage: Stage;
  /** From 0 to 1 within the stage. */
  fraction: number;
  /** A few words for the operator, such as "3 drones so far". */
  detail?: string;
}

/** What every long computation accepts. Aborting rejects with the signal's reason. */
export interface Work {
  /** Defaults to the calling thread. */
  pool?: Pool;
  signal?: AbortSignal;
  /** Ends the default solver's search, and goes on to a checked plan with the best fleet that it has found. */
  finishEarly?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}
