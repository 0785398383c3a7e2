import { useMemo } from 'react';
import { staleWithout } from '../../state/flight.ts';
import { useLostDrone } from '../../state/lost-drone.ts';
import { useShownPlan } from '../../state/plan-status.ts';
import { usePlayback } from '../../state/playback.ts';
import { useViewpoints } from '../../state/selection.ts';
import { useShowsSurvey } from '../../state/survey.ts';

export type ConeColouring =
  | { by: 'latency'; low: number; high: number }
  | { by: 'age' }
  | { by: 'loss'; stale: Set<number> }
  /** In a survey: by the drone that shoots it, which in playback it takes on once it is shot. */
  | { by: 'drone' | 'progress' };

/** What the viewpoints' colours stand for at the moment. The cones and their legend both follow it. */
export function useConeColouring(): ConeColouring {
  const viewpoints = useViewpoints();
  const plan = useShownPlan()?.plan;
  const lostDrone = useLostDrone();
  const hasStarted = usePlayback((playback) => playback.hasStarted);
  const isSurvey = useShowsSurvey();
  return useMemo(() => {
    if (isSurvey) return { by: plan && hasStarted ? 'progress' : 'drone' };
    if (plan && lostDrone !== undefined) {
      return { by: 'loss', stale: new Set(staleWithout(plan, lostDrone).map(({ viewpoint }) => viewpoint)) };
    }
    if (plan && hasStarted) return { by: 'age' };
    const latencies = viewpoints.flatMap(({ latency }) => latency ?? []);
    return { by: 'latency', low: Math.min(...latencies), high: Math.max(...latencies) };
  }, [viewpoints, plan, lostDrone, hasStarted, isSurvey]);
}
