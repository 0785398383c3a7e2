import { batteryLabel } from '../../../solver/plan/batteries.ts';
import type { Launch } from '../../../solver/plan/launch.ts';
import { formatDuration } from '../../../solver/settings/duration.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { DroneName } from '../../ui/drone-name.tsx';
import { PagedTable, type Column } from '../../ui/paged-table.tsx';
import { Facts } from '../../ui/parts.tsx';
import { formatClock, formatCount } from '../../ui/quantity.ts';

const COLUMNS: Column<Launch>[] = [
  { title: 'Take-off', cell: ({ takeOff }) => formatClock(takeOff), rank: ({ takeOff }) => takeOff },
  { title: 'Drone', cell: ({ drone }) => <DroneName drone={drone} />, rank: ({ drone }) => drone },
  { title: 'Sortie', cell: ({ sortie }) => sortie + 1 },
  { title: 'Landing', cell: ({ landing }) => formatClock(landing) },
  { title: 'In the air', cell: ({ takeOff, landing }) => formatDuration(landing - takeOff) },
  { title: 'Battery', cell: batteryLabel, rank: ({ battery }) => battery },
];

export function LaunchTimetable({ planned: { plan, timetable } }: { planned: TimedPlan }) {
  const hasBatteries = plan.limits.endurance !== null;
  const lastFirstShot = Math.max(...timetable.firstShot);
  return (
    <div className="tab-split">
      <div className="stack">
        <Facts
          rows={[
            ['Shift', plan.shift && formatDuration(plan.shift.length)],
            ['Launches', formatCount(timetable.launches.length)],
            ['Batteries', hasBatteries ? formatCount(timetable.batteries) : 'not planned'],
            ['Charging time', hasBatteries && plan.shift ? formatDuration(plan.shift.chargeTime) : undefined],
            [
              'Every view shot by',
              Number.isFinite(lastFirstShot) ? formatClock(lastFirstShot) : 'after the shift',
            ],
          ]}
        />
        <p className="help">Times run from the start of the shift.</p>
      </div>
      <PagedTable label="Launches" rows={timetable.launches} columns={COLUMNS} />
    </div>
  );
}
