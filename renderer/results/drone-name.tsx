import type { Plan } from '../../solver/plan/plan.ts';
import { photosOf } from '../playback/flight.ts';
import { droneColour } from '../scene/colours.ts';
import { Swatch } from '../scene/legends.tsx';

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
