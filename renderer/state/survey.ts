// A survey has no latencies, so the app shows none for it.
import { useEdits } from './edits.ts';
import { useShownPlan } from './plan-status.ts';

/** Whether the settings ask for a survey. Fields follow this. */
export const useWantsSurvey = (): boolean => useEdits(({ settings }) => settings.once === true);

/** Whether the plan on show is a survey or, with none, whether the next will be. Results follow this. */
export function useShowsSurvey(): boolean {
  const planned = useShownPlan();
  const wantsSurvey = useWantsSurvey();
  return planned ? planned.plan.once === true : wantsSurvey;
}
