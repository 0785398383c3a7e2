// Which results are current, given the settings as they now are.
import { describeFailure, type Failure } from '../../solver/failure.ts';
import { STAGES, type Stage } from '../../solver/parallel/work.ts';
import { isSameFrame } from '../../solver/project/move-marks.ts';
import { firstOutdatedStage, resolveSettings, type Settings } from '../../solver/settings/settings.ts';
import type { TimedPlan } from '../engine/engine.worker.ts';
import { useEdits } from './edits.ts';
import { usePlanning, type Planning } from './planning.ts';

/** Whether `settings` would give the same result as `made` has, for every stage up to and including `stage`. */
export function isCurrentThrough(
  made: { settings: Settings } | undefined,
  settings: Settings,
  stage: Stage,
): boolean {
  if (!made) return false;
  const outdated = firstOutdatedStage(made.settings, settings);
  return outdated === undefined || STAGES.indexOf(outdated) > STAGES.indexOf(stage);
}

export type PlanStatus = 'none' | 'outdated' | 'failed' | 'ready';

export function planStatus(planned: Planning['planned'], settings: Settings): PlanStatus {
  if (!planned) return 'none';
  if (!isCurrentThrough(planned, settings, 'verify')) return 'outdated';
  return planned.result.verification.passed ? 'ready' : 'failed';
}

export function usePlanStatus(): PlanStatus {
  const planned = usePlanning((planning) => planning.planned);
  return useEdits(({ settings }) => planStatus(planned, settings));
}

/** The latest plan, unless the model has since been turned or scaled, or other viewpoints are being previewed. */
export function shownPlan({ planned, placement, views }: Planning): TimedPlan | undefined {
  return !views && isSameFrame(planned?.result.plan.modelToLocal, placement?.modelToLocal)
    ? planned?.result
    : undefined;
}

export const useShownPlan = (): TimedPlan | undefined => usePlanning(shownPlan);

export function shownPreview({
  views,
  placement,
}: Planning): NonNullable<Planning['views']>['result'] | undefined {
  return isSameFrame(views?.frame, placement?.modelToLocal) ? views?.result : undefined;
}

const conflicts = new WeakMap<Settings, Failure | undefined>();

/** How the settings contradict each other, if they do. */
export function conflictIn(settings: Settings): Failure | undefined {
  if (!conflicts.has(settings)) {
    try {
      resolveSettings(settings);
      conflicts.set(settings, undefined);
    } catch (error) {
      conflicts.set(settings, describeFailure(error));
    }
  }
  return conflicts.get(settings);
}

/** Why there can be no plan: the last failure, or a conflict among the settings. */
export function useFailure(): Failure | undefined {
  const conflict = useEdits(({ settings }) => conflictIn(settings));
  return usePlanning((planning) => planning.failure) ?? conflict;
}

/** Allows for rounding in the times. */
export const meetsLimits = (stretch: number): boolean => stretch <= 1 + 1e-6;
