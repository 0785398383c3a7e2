import { Button, NativeSelect } from '@mantine/core';
import { useMemo } from 'react';
import { formatDuration } from '../../../solver/settings/duration.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { staleWithout, type StaleViewpoint } from '../../state/flight.ts';
import { replanWith } from '../../state/jobs.ts';
import { usePlanning } from '../../state/planning.ts';
import { useViewpoints } from '../../state/selection.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { PagedTable, type Column } from '../../ui/paged-table.tsx';
import { formatCount } from '../../ui/quantity.ts';
import { ViewpointLink } from '../../ui/table-cells.tsx';

export function LostDrone({ planned: { plan } }: { planned: TimedPlan }) {
  const lostDrone = useWorkspace((workspace) => workspace.lostDrone ?? 0);
  const isBusy = usePlanning(({ job }) => job !== undefined);
  const shown = useViewpoints();
  const stale = useMemo(() => staleWithout(plan, lostDrone), [plan, lostDrone]);
  const left = plan.drones.length - 1;

  const columns: Column<StaleViewpoint>[] = [
    { title: 'Goes stale', cell: ({ viewpoint }) => <ViewpointLink index={viewpoint} viewpoints={shown} /> },
    { title: 'Allowed', cell: ({ viewpoint }) => formatDuration(plan.viewpoints[viewpoint].latency) },
    {
      title: 'Without that drone',
      cell: ({ worstAge }) =>
        Number.isFinite(worstAge) ? `every ${formatDuration(worstAge)}` : 'never shot',
    },
  ];
  return (
    <div className="tab-split">
      <div className="stack">
        <NativeSelect
          label="What if we lose"
          data={plan.drones.map((_, drone) => ({ value: String(drone), label: `Drone ${drone + 1}` }))}
          value={lostDrone}
          onChange={({ currentTarget }) => useWorkspace.setState({ lostDrone: Number(currentTarget.value) })}
        />
        <p role="status">
          <b>
            {stale.length} of {formatCount(plan.viewpoints.length, 'viewpoint')}
          </b>{' '}
          go stale{left > 0 ? ' if the rest fly on as planned.' : ', and no drone is left.'}
        </p>
        {left > 0 && (
          <Button variant="default" disabled={isBusy} onClick={() => void replanWith({ drones: left })}>
            Replan with {formatCount(left, 'drone')}
          </Button>
        )}
      </div>
      <PagedTable label="Stale viewpoints" rows={stale} columns={columns} />
    </div>
  );
}
