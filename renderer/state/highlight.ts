// Which flights the scene shows clearly. It draws the rest faintly.
import { useMemo } from 'react';
import type { Plan, TrackPoint } from '../../solver/plan/plan.ts';
import { sortiesOf } from '../../solver/plan/track.ts';
import { useLostDrone } from './lost-drone.ts';
import { useWorkspace, type DroneOrSortie, type Highlight } from './workspace.ts';

export function highlight(chosen: Highlight): void {
  useWorkspace.setState({ highlight: chosen });
}

/** The track of a drone, or of one of its sorties. */
export function pointsOf({ drones }: Plan, { drone, sortie }: DroneOrSortie): TrackPoint[] {
  return sortie === undefined ? drones[drone].track : sortiesOf(drones[drone])[sortie];
}

function isIn({ drones }: Plan, { drone, sortie }: DroneOrSortie): boolean {
  return drone < drones.length && (sortie === undefined || sortie < sortiesOf(drones[drone]).length);
}

/** The operator's choice, unless a drone is being followed or its loss is being looked at. */
export function useHighlight(plan: Plan | undefined): Highlight {
  const chosen = useWorkspace((workspace) => workspace.highlight);
  const followed = useWorkspace(({ camera }) => (camera?.kind === 'follow' ? camera.drone : undefined));
  const lostDrone = useLostDrone();
  const drone = followed ?? lostDrone;
  return useMemo(() => {
    const isChosen = typeof chosen !== 'string' && chosen.drone === drone;
    const wanted = drone === undefined || isChosen ? chosen : { drone };
    // The scene may draw the last plan for a moment after the next has come.
    return typeof wanted === 'string' || (plan && isIn(plan, wanted)) ? wanted : 'current';
  }, [plan, chosen, drone]);
}
