import { createCheckpoint, type Checkpoint } from './checkpoint.ts';

/** Reading the clock costs about as much as a small step. */
const STEPS_BETWEEN_CHECKS = 32;

export interface StepRunnerOptions {
  /** Ends the search by this time, if its work is not done sooner. Results then vary. */
  timeLimitSeconds?: number;
  /** An aborted search resolves with its best so far, which is valid. */
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
}

/** Runs the phases of a search on the calling thread, each for a count of work or its share of a time limit. */
export class StepRunner {
  /** How much of the whole search is done. */
  fraction = 0;

  private readonly options: StepRunnerOptions;
  private readonly checkpoint: Checkpoint;
  private readonly began = performance.now();
  private readonly milliseconds: number;

  constructor(options: StepRunnerOptions) {
    this.options = options;
    this.checkpoint = createCheckpoint(undefined, options.onProgress);
    this.milliseconds = 1000 * (options.timeLimitSeconds ?? Infinity);
  }

  get isAborted(): boolean {
    return this.options.signal?.aborted === true;
  }

  /** Whether the search is aborted, or has used more than `share` of its time limit. */
  isPast(share: number): boolean {
    return this.isAborted || performance.now() - this.began > share * this.milliseconds;
  }

  /** Reports that a fraction of the whole search is done, and lets an abort arrive. */
  reach(fraction: number): Promise<void> {
    this.fraction = Math.max(this.fraction, fraction);
    return this.checkpoint(this.fraction);
  }

  /** The options for another solver that runs as the phase from now to the fraction `until`. */
  optionsUntil(until: number): StepRunnerOptions {
    const { signal, timeLimitSeconds, onProgress } = this.options;
    const from = this.fraction;
    const millisecondsLeft = Math.max(1, this.began + until * this.milliseconds - performance.now());
    return {
      signal,
      timeLimitSeconds: timeLimitSeconds === undefined ? undefined : millisecondsLeft / 1000,
      onProgress: (fraction) => onProgress?.(Math.min(until, from + fraction * (until - from))),
    };
  }

  /**
   * A phase that ends at the fraction `until` of the whole search. `step` is told how far the phase is, from
   * 0 to 1, and returns the work that it did.
   */
  async run(work: number, until: number, step: (progress: number) => number): Promise<void> {
    const from = this.fraction;
    const start = performance.now();
    const span = this.began + until * this.milliseconds - start;
    let done = 0;
    let progress = 0;
    while (progress < 1 && !this.isPast(until)) {
      for (let steps = 0; steps < STEPS_BETWEEN_CHECKS; steps++) done += step(progress);
      progress = Math.min(1, Math.max(done / work, (performance.now() - start) / span));
      await this.reach(from + progress * (until - from));
    }
  }
}

/** A value that moves from `first` to `last` by a steady ratio, as a temperature does in annealing. */
export function geometric(first: number, last: number, progress: number): number {
  return first * (last / first) ** progress;
}
