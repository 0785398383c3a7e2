// The review of what was flown, which other features draw in place of the plan while its step is open.
import type { Plan } from '../../solver/plan/plan.ts';
import type { Recording } from '../../solver/review/recording.ts';
import type { ReviewResult } from '../../solver/review/review.ts';
import { useShownPlan } from './plan-status.ts';
import { usePlanning } from './planning.ts';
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
