import { STAGES, type Stage, type Work } from '../parallel/work.ts';
import { yieldToEventLoop } from '../parallel/yield.ts';
import { resolveSettings, type ResolvedSettings, type Settings } from '../settings/settings.ts';

/** One request to the planner: its settings, its means, and the time that each stage has taken. */
export class Run {
  readonly settings: ResolvedSettings;
  readonly work: Work;
  readonly timings = Object.fromEntries(STAGES.map((stage) => [stage, 0])) as Record<Stage, number>;

  constructor(settings: Settings, work: Work = {}) {
    this.settings = resolveSettings(settings);
    this.work = work;
  }

  /** Announces a step, lets an abort through, and counts the step's time towards its stage. */
  async step<Result>(
    stage: Stage,
    fraction: number,
    compute: () => Result | Promise<Result>,
  ): Promise<Result> {
    const started = performance.now();
    this.work.onProgress?.({ stage, fraction });
    await yieldToEventLoop();
    this.work.signal?.throwIfAborted();
    const result = await compute();
    this.timings[stage] += (performance.now() - started) / 1000;
    return result;
  }
}
