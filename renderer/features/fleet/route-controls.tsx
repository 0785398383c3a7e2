import { NativeSelect } from '@mantine/core';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { flightsOf } from '../../state/flight-schedule.ts';
import { highlight } from '../../state/highlight.ts';
import { useShownPlan } from '../../state/plan-status.ts';
import { useWorkspace, type Highlight } from '../../state/workspace.ts';
import { SpeedButton } from './speed-colours.tsx';

function choicesOf(planned: TimedPlan): { highlight: Highlight; label: string }[] {
  const ofDrones = flightsOf(planned).flatMap((flights, drone) => {
    const sorties = flights.map((_, sortie) => ({
      highlight: { drone, sortie },
      label: `Drone ${drone + 1}, sortie ${sortie + 1}`,
    }));
    return [{ highlight: { drone }, label: `Drone ${drone + 1}` }, ...sorties];
  });
  return [
    { highlight: 'current', label: 'Current sorties' },
    { highlight: 'all', label: 'All flights' },
    ...ofDrones,
  ];
}

export function RouteControls() {
  const planned = useShownPlan();
  const chosen = useWorkspace((workspace) => workspace.highlight);
  if (!planned) return null;
  return (
    <>
      <NativeSelect
        aria-label="Flights to show clearly"
        title="Flights to show clearly"
        data={choicesOf(planned).map((choice) => ({
          value: JSON.stringify(choice.highlight),
          label: choice.label,
        }))}
        value={JSON.stringify(chosen)}
        onChange={({ currentTarget }) => highlight(JSON.parse(currentTarget.value) as Highlight)}
      />
      <SpeedButton />
    </>
  );
}
