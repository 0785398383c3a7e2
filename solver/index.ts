// The library. What is exported here keeps working in every later release; every other module is internal.
import { exportPlan as exportVerified } from './export/export-plan.ts';
import type { Exported, ExportFormat } from './export/formats.ts';
import type { Model } from './model/types.ts';
import type { Work } from './parallel/work.ts';
import { Planner as FullPlanner } from './pipeline/planner.ts';
import { Reviewer } from './pipeline/reviewer.ts';
import type { Plan } from './plan/plan.ts';
import { parsePlan } from './plan/read-plan.ts';
import type { FlownFile } from './review/recording.ts';
import { hasGaps, type Review } from './review/review.ts';
import { problemOfInstance } from './routing/instance.ts';
import { solveRouting } from './routing/solve.ts';
import type { RoutingOptions, RoutingSolution } from './routing/types.ts';
import type { Settings } from './settings/settings.ts';
import type { Verification } from './verify/check.ts';
import { verifyPlan } from './verify/verify-plan.ts';

export { openFlownFiles } from './node/flown-files.ts';
export { openModelFiles } from './node/model-files.ts';
export { threadPool } from './node/thread-pool.ts';
export { InfeasibleError, InputError, SkyroundsError, VerificationError } from './errors.ts';
export { memorySource } from './model/memory-source.ts';
export { readModel } from './model/read-model.ts';
export { parsePlan };
export type { ExportFormat, FlownFile, Model, Plan, Review, RoutingSolution, Settings, Verification, Work };

/** Plans missions round one model, and reruns only the stages that a changed setting touches. */
export class Planner {
  // The app's planner has more methods and results, which are free to change.
  readonly #planner: FullPlanner;

  constructor(model: Model) {
    this.#planner = new FullPlanner(model);
  }

  /** A plan that has passed the verifier. Anything less is an error. */
  async plan(settings: Settings = {}, work?: Work): Promise<{ plan: Plan; verification: Verification }> {
    const { plan, verification } = await this.#planner.plan(settings, work);
    return { plan, verification };
  }

  /** Checks any plan against the model. */
  async verify(plan: Plan): Promise<Verification> {
    return this.#planner.verify(parsePlan(plan));
  }
}

/** The files of each format. The plan is checked first, and refused if its routes changed after planning. */
export function exportPlan(
  plan: Plan,
  formats: readonly ExportFormat[],
  options: { name?: string } = {},
): Exported {
  const checked = parsePlan(plan);
  return exportVerified(checked, formats, {
    name: options.name,
    verification: verifyPlan(checked, undefined),
  });
}

/** What photos and logs show was flown of a plan. With `planGaps`, `refly` is a verified plan for any that there are. */
export async function review(
  plan: Plan,
  model: Model,
  files: readonly FlownFile[],
  { planGaps = false, ...work }: Work & { planGaps?: boolean } = {},
): Promise<Review & { refly?: Plan }> {
  const { readFlown } = await import('./review/read/read-flown.ts');
  const reviewer = new Reviewer(model, parsePlan(plan));
  const result = await reviewer.review(await readFlown(files, work), work);
  if (!planGaps || !hasGaps(result.review)) return result.review;
  const { planner, settings } = await reviewer.gapPlanner(result, work);
  return { ...result.review, refly: (await planner.plan(settings, work)).plan };
}

export type SolveOptions = Partial<
  Pick<
    RoutingOptions,
    'algorithm' | 'seed' | 'robots' | 'timeLimitSeconds' | 'pool' | 'signal' | 'onImprovement'
  >
>;

/** Solves a routing instance, given as the parsed JSON of an instance file. */
export async function solve(instance: unknown, options: SolveOptions = {}): Promise<RoutingSolution> {
  return solveRouting(problemOfInstance(instance), {
    ...options,
    algorithm: options.algorithm ?? 'best',
    seed: options.seed ?? 1,
  });
}
