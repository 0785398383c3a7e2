import { useShowsSurvey } from './survey.ts';
import { useWorkspace } from './workspace.ts';

export const LOST_DRONE_TAB = 'lost-drone';

/** The drone whose loss is being looked at. The routes and the viewpoints are coloured to show it. */
export function useLostDrone(): number | undefined {
  const isSurvey = useShowsSurvey();
  return useWorkspace(({ planTab, isPlanTabOpen, lostDrone = 0 }) =>
    !isSurvey && isPlanTabOpen && planTab === LOST_DRONE_TAB ? lostDrone : undefined,
  );
}
