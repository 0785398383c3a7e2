// Colours the routes by the speed at which they are flown.
import { Button } from '@mantine/core';
import { IconGauge } from '@tabler/icons-react';
import { distance, type Vec3 } from '../../../solver/geometry/vector.ts';
import type { Plan } from '../../../solver/plan/plan.ts';
import { positionAt } from '../../../solver/plan/track.ts';
import { pointsOf } from '../../state/highlight.ts';
import { useShownPlan } from '../../state/plan-status.ts';
import { useUnits } from '../../state/preferences.ts';
import { createWorkspaceStore, type DroneOrSortie } from '../../state/workspace.ts';
import { rampColour, VIRIDIS } from '../../ui/colours.ts';
import { formatMeasure } from '../../ui/quantity.ts';
import { Legend, RampBar } from '../../ui/scene/legend.tsx';

const PIECES_PER_LEG = 8;

export const useSpeedColours = createWorkspaceStore({ isOn: false });

/** The flights in short pieces, as pairs of points with a colour for each. Speeds are those in still air. */
export function piecesBySpeed(
  plan: Plan,
  flights: DroneOrSortie[],
): { positions: number[]; colours: number[] } {
  const { limits } = plan;
  const [positions, colours]: number[][] = [[], []];
  for (const flight of flights) {
    const drone = plan.drones[flight.drone];
    const points = pointsOf(plan, flight);
    for (const [leg, to] of points.slice(1).entries()) {
      const from = points[leg];
      if (distance(from.position, to.position) === 0) continue;
      const seconds = (to.t - from.t) / PIECES_PER_LEG;
      const at = (piece: number): Vec3 => positionAt(drone, from.t + piece * seconds - drone.offset, limits);
      for (let piece = 0; piece < PIECES_PER_LEG; piece++) {
        const [start, end] = [at(piece), at(piece + 1)];
        const speed = (distance(start, end) / seconds) * (1 + limits.reserve);
        const colour = rampColour(VIRIDIS, speed / limits.speed).toArray();
        positions.push(...start, ...end);
        colours.push(...colour, ...colour);
      }
    }
  }
  return { positions, colours };
}

export function SpeedButton() {
  const isOn = useSpeedColours((state) => state.isOn);
  return (
    <Button
      variant={isOn ? 'filled' : 'default'}
      px={7}
      aria-label="Colour the routes by speed"
      title="Colour the routes by speed"
      aria-pressed={isOn}
      onClick={() => useSpeedColours.setState({ isOn: !isOn })}
    >
      <IconGauge size={16} />
    </Button>
  );
}

export function SpeedLegend() {
  const isOn = useSpeedColours((state) => state.isOn);
  const mostSpeed = useShownPlan()?.plan.limits.speed;
  const units = useUnits();
  if (!isOn || mostSpeed === undefined) return null;
  return (
    <Legend title="Speed in still air">
      <RampBar ramp={VIRIDIS} ends={[0, mostSpeed].map((speed) => formatMeasure(speed, 'm/s', units))} />
    </Legend>
  );
}
