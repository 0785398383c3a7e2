import type { Plan } from '../../solver/plan/plan.ts';
import { photosOf } from '../state/flight.ts';
import { droneColour } from './colours.ts';
import { Swatch } from './parts.tsx';

export function DroneName({ drone }: { drone: number }) {
  return (
    <span className="drone-name">
      <Swatch colour={droneColour(drone)} />
      Drone {drone + 1}
    </span>
  );
}

/** The drones that shoot a viewpoint. */
export function DroneNames({ plan, viewpoint }: { plan: Plan; viewpoint: number }) {
  const drones = new Set(photosOf(plan)[viewpoint].map(({ drone }) => drone));
  return [...drones].map((drone) => <DroneName key={drone} drone={drone} />);
}
