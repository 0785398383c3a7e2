export interface Check {
  /** Such as "Clearance". */
  name: string;
  /** A sentence for each way in which the plan breaks the limit. Empty when it passes. */
  faults: string[];
  /** What was measured, such as "nearest approach 5.4 m, limit 5 m". */
  detail: string;
}

export interface Verification {
  passed: boolean;
  checks: Check[];
  /** The longest time between photos of each viewpoint, in seconds. */
  achievedLatency: number[];
}

/** Long work that pauses now and then, so that its caller can let a cancellation through. */
export type Pausing<Result> = Generator<void, Result>;
