import { useMemo } from 'react';
import { repeatsText } from '../../../solver/export/wording.ts';
import { patternOf, type RepeatedLaunch } from '../../../solver/plan/pattern.ts';
import { spanOf } from '../../../solver/plan/timetable.ts';
import { formatDuration } from '../../../solver/settings/duration.ts';
import { highlight } from '../../state/highlight.ts';
import { seek } from '../../state/playback.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { DroneName } from '../../ui/drone-name.tsx';
import type { PlanProps } from '../../ui/feature.ts';
import { PagedTable, type Column } from '../../ui/paged-table.tsx';
import { Facts } from '../../ui/parts.tsx';
import { formatClock, formatCount } from '../../ui/quantity.ts';

const SPANS = {
  survey: { title: undefined, help: 'Times run from the first take-off.' },
  shift: { title: 'Shift', help: 'Each sortie is listed once, at its first take-off in the shift.' },
  calendar: { title: 'Repeats every', help: 'Times and days run from the first take-off.' },
};

/** Shows the sortie in the scene, at its take-off. */
function SortieLink({ launch: { drone, sortie, takeOff } }: { launch: RepeatedLaunch }) {
  function show(): void {
    highlight({ drone, sortie });
    seek(takeOff);
  }
  return (
    <button
      type="button"
      className="link"
      aria-label={`Sortie ${sortie + 1} of drone ${drone + 1}`}
      onClick={show}
    >
      Sortie {sortie + 1}
    </button>
  );
}

function columnsFor(pattern: RepeatedLaunch[]): Column<RepeatedLaunch>[] {
  const repeats = pattern.some(({ count }) => count > 1);
  return [
    { title: 'Take-off', cell: ({ takeOff }) => formatClock(takeOff), rank: ({ takeOff }) => takeOff },
    { title: 'Drone', cell: ({ drone }) => <DroneName drone={drone} />, rank: ({ drone }) => drone },
    { title: 'Sortie', cell: (launch) => <SortieLink launch={launch} /> },
    { title: 'In the air', cell: ({ takeOff, landing }) => formatDuration(landing - takeOff) },
    repeats
      ? { title: 'Flown', cell: repeatsText }
      : { title: 'Landing', cell: ({ landing }) => formatClock(landing) },
    { title: 'Battery', cell: ({ batteryRule }) => batteryRule },
  ];
}

export function LaunchTimetable({ planned: { plan, timetable } }: PlanProps) {
  const pattern = useMemo(() => patternOf(timetable), [timetable]);
  const chosen = useWorkspace((workspace) => workspace.highlight);
  const span = spanOf(plan);
  const { title, help } = SPANS[span.kind];
  const hasBatteries = plan.limits.endurance !== null;
  const lastFirstShot = Math.max(...timetable.firstShot);
  return (
    <div className="tab-split">
      <div className="stack">
        <Facts
          rows={[
            [title ?? '', title && formatDuration(span.seconds)],
            ['Launches', formatCount(timetable.launches.length)],
            ['Batteries', hasBatteries ? formatCount(timetable.batteries) : 'not planned'],
            ['Charging time', hasBatteries && plan.shift ? formatDuration(plan.shift.chargeTime) : undefined],
            [
              'Every view shot by',
              Number.isFinite(lastFirstShot) ? formatClock(lastFirstShot) : 'after the shift',
            ],
          ]}
        />
        <p className="help">{help}</p>
      </div>
      <PagedTable
        label="Launches"
        rows={pattern}
        columns={columnsFor(pattern)}
        isCurrent={({ drone, sortie }) =>
          typeof chosen !== 'string' && chosen.drone === drone && chosen.sortie === sortie
        }
      />
    </div>
  );
}
