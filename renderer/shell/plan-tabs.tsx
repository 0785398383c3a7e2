import { ActionIcon, Tabs } from '@mantine/core';
import { IconChevronDown, IconChevronUp } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { TimedPlan } from '../engine/engine.worker.ts';
import { AlgorithmTable } from '../features/comparisons/algorithm-table.tsx';
import { FleetChart } from '../features/comparisons/fleet-chart.tsx';
import { LaunchTimetable } from '../features/fleet/launch-timetable.tsx';
import { LostDrone } from '../features/lost-drone/lost-drone.tsx';
import { Transport } from '../features/playback/playback-controls.tsx';
import { Timeline } from '../features/playback/timeline.tsx';
import { ViewpointTable } from '../features/views/viewpoint-table.tsx';
import { useWorkspace, type DockTab } from '../state/workspace.ts';
import '../ui/results.css';

const TABS: Record<DockTab, { title: string; Content(props: { planned: TimedPlan }): ReactNode }> = {
  timeline: { title: 'Timeline', Content: Timeline },
  viewpoints: { title: 'Viewpoints', Content: ViewpointTable },
  timetable: { title: 'Timetable', Content: LaunchTimetable },
  fleet: { title: 'Fleet size', Content: FleetChart },
  algorithms: { title: 'Algorithms', Content: AlgorithmTable },
  lost: { title: 'Lost drone', Content: LostDrone },
};

export function Dock({ planned }: { planned: TimedPlan }) {
  const tab = useWorkspace((workspace) => workspace.dockTab);
  const isOpen = useWorkspace((workspace) => workspace.isDockOpen);
  const { Content } = TABS[tab];
  const foldLabel = isOpen ? 'Fold this panel away' : 'Unfold this panel';
  return (
    <section className="dock" aria-label="The plan in detail">
      <Tabs
        value={tab}
        onChange={(chosen) => useWorkspace.setState({ dockTab: chosen as DockTab, isDockOpen: true })}
      >
        <div className="dock-bar">
          <Transport />
          <Tabs.List>
            {Object.entries(TABS).map(([value, { title }]) => (
              <Tabs.Tab key={value} value={value}>
                {title}
              </Tabs.Tab>
            ))}
          </Tabs.List>
          <ActionIcon
            aria-label={foldLabel}
            title={foldLabel}
            onClick={() => useWorkspace.setState({ isDockOpen: !isOpen })}
          >
            {isOpen ? <IconChevronDown size={16} /> : <IconChevronUp size={16} />}
          </ActionIcon>
        </div>
        <Tabs.Panel value={tab} className={isOpen ? 'dock-content' : undefined}>
          {isOpen && <Content planned={planned} />}
        </Tabs.Panel>
      </Tabs>
    </section>
  );
}

/** Holds the dock's room while it is being built. */
export function EmptyDock() {
  const isOpen = useWorkspace((workspace) => workspace.isDockOpen);
  return (
    <div className="dock">
      <div className="dock-bar" />
      {isOpen && <div className="dock-content" />}
    </div>
  );
}
