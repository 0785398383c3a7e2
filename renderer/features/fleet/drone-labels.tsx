import { positionAt } from '../../../solver/plan/track.ts';
import { clockOf } from '../../state/flight-schedule.ts';
import { useShownPlan } from '../../state/plan-status.ts';
import { playbackTime } from '../../state/playback.ts';
import { useLayer } from '../../state/workspace.ts';
import { droneColour } from '../../ui/colours.ts';
import { Anchor } from '../../ui/scene/anchor.tsx';
import { SceneLabel } from '../../ui/scene/scene-label.tsx';
import { DRONES_LAYER } from './drones-layer.tsx';
import './drone-labels.css';

export function DroneLabels() {
  const planned = useShownPlan();
  const isShown = useLayer(DRONES_LAYER);
  if (!planned || !isShown) return null;
  const { plan } = planned;
  return plan.drones.map((drone, index) => (
    <Anchor key={index} at={() => positionAt(drone, clockOf(planned, index, playbackTime()), plan.limits)}>
      <SceneLabel className="drone-label" colour={droneColour(index)} title={`Drone ${index + 1}`}>
        {index + 1}
      </SceneLabel>
    </Anchor>
  ));
}
