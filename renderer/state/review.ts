// The review of what was flown, which other features draw in place of the plan while its step is open.
import type { Plan } from '../../solver/plan/plan.ts';
import type { Recording } from '../../solver/review/recording.ts';
import type { ReviewResult } from '../../solver/review/review.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { showPlan } from './jobs.ts';
import { useShownPlan } from './plan-status.ts';
import { usePlanning } from './planning.ts';
import { runJob } from './running-job.ts';
import { createWorkspaceStore, useWorkspace } from './workspace.ts';

export const REVIEW_STEP = 'review';

/** A review, with the plan and the flights that it is of. */
export interface Reviewed {
  plan: Plan;
  flown: Recording[];
  result: ReviewResult;
}

export const useReviewed = createWorkspaceStore<{ reviewed?: Reviewed }>({});

/** The latest review, unless the plan or the flights have changed since. */
export function useCurrentReview(): Reviewed | undefined {
  const { reviewed } = useReviewed();
  const isCurrent = usePlanning(
    ({ storedPlan, flown }) => storedPlan?.plan === reviewed?.plan && flown === reviewed?.flown,
  );
  return isCurrent ? reviewed : undefined;
}

/** The review that the scene shows, if it shows one. */
export function useShownReview(): Reviewed | undefined {
  const reviewed = useCurrentReview();
  const isOnStep = useWorkspace(({ step }) => step === REVIEW_STEP);
  return useShownPlan() && isOnStep ? reviewed : undefined;
}

/**
 * The plan for the latest review's gaps is shown and exported in place of the whole plan, which is still what the project
 * keeps. `change` is for a format that refuses it, and leaves the project's settings alone.
 */
export async function planGaps(change: Settings = {}): Promise<void> {
  const { reviewed } = useReviewed.getState();
  const gaps =
    reviewed && (await runJob('gaps', (engine) => engine.planGaps(reviewed.plan, reviewed.result, change)));
  const { storedPlan } = usePlanning.getState();
  if (gaps && storedPlan) showPlan(gaps, storedPlan.settings);
}
