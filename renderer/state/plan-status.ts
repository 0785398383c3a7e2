// What can be told from the settings and the results together.
import { describeFailure, type Failure } from '../../solver/failure.ts';
import { STAGES, type Stage } from '../../solver/parallel/work.ts';
import { isSameFrame } from '../../solver/project/move-marks.ts';
import { firstOutdatedStage, resolveSettings, type Settings } from '../../solver/settings/settings.ts';
import type { TimedPlan } from '../engine/engine.worker.ts';
import { useEdits } from './edits.ts';
import { usePlanning, type Planning } from './planning.ts';

/** Whether what `made` gave up to and including `stage` is what `settings` would give. */
export function holdsThrough(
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
  if (!holdsThrough(planned, settings, 'verify')) return 'outdated';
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

/** What stands in the way of a plan. */
export function useFailure(): Failure | undefined {
  const conflict = useEdits(({ settings }) => conflictIn(settings));
  return usePlanning((planning) => planning.failure) ?? conflict;
}
