import { formatDuration } from '../../../solver/settings/duration.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { photosOf } from '../../state/flight.ts';
import { useSelectedViewpoint, useViewpoints } from '../../state/selection.ts';
import { DroneNames } from '../../ui/drone-name.tsx';
import { PagedTable, type Column } from '../../ui/paged-table.tsx';
import { formatClock, rounded } from '../../ui/quantity.ts';
import { Meter, ViewpointLink } from '../../ui/table-cells.tsx';

export function ViewpointTable({ planned: { plan, verification, timetable } }: { planned: TimedPlan }) {
  const shown = useViewpoints();
  const selected = useSelectedViewpoint()?.index;
  const { viewpoints } = plan;
  const achieved = verification.achievedLatency;
  const used = (index: number): number => achieved[index] / viewpoints[index].latency;

  function allowed(index: number): string {
    const { latency, requestedLatency, latencySetBy } = viewpoints[index];
    const remark = requestedLatency ? `asked ${formatDuration(requestedLatency)}` : latencySetBy;
    return formatDuration(latency) + (remark ? ` (${remark})` : '');
  }
  const latencyColumns: Column<number>[] = [
    { title: 'Allowed', cell: allowed, rank: (index) => viewpoints[index].latency },
    { title: 'Achieved', cell: (index) => formatDuration(achieved[index]), rank: (index) => achieved[index] },
    {
      title: 'Of its limit',
      cell: (index) => (
        <>
          <Meter share={used(index)} /> {Math.round(100 * used(index))}%
        </>
      ),
      rank: used,
    },
  ];
  const columns: Column<number>[] = [
    {
      title: 'Viewpoint',
      cell: (index) => <ViewpointLink index={index} viewpoints={shown} />,
      rank: (index) => index,
    },
    {
      title: 'Score',
      cell: (index) => rounded(viewpoints[index].score, 1),
      rank: (index) => viewpoints[index].score,
    },
    ...(plan.once ? [] : latencyColumns),
    {
      title: 'Shot by',
      cell: (index) => <DroneNames plan={plan} viewpoint={index} />,
      rank: (index) => photosOf(plan)[index][0]?.drone,
    },
    {
      title: plan.once ? 'Shot at' : 'First shot',
      cell: (index) =>
        Number.isFinite(timetable.firstShot[index])
          ? formatClock(timetable.firstShot[index])
          : 'after the shift',
      rank: (index) => timetable.firstShot[index],
    },
  ];
  return (
    <PagedTable
      label="Viewpoints"
      rows={[...viewpoints.keys()]}
      columns={columns}
      isCurrent={(index) => index === selected}
    />
  );
}
