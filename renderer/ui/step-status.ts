import type { Stage } from '../../solver/parallel/work.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { isCurrentThrough } from '../state/plan-status.ts';
import type { StepStatus } from './feature.ts';

/** The state of a step whose result, `made`, comes from the stages up to `stage`. */
export function resultState(
  made: { settings: Settings } | undefined,
  settings: Settings,
  stage: Stage,
): StepStatus['state'] {
  if (!made) return 'to do';
  return isCurrentThrough(made, settings, stage) ? 'done' : 'outdated';
}
