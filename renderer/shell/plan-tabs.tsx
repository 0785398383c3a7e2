import { ActionIcon, Tabs } from '@mantine/core';
import { IconChevronDown, IconChevronUp } from '@tabler/icons-react';
import type { TimedPlan } from '../engine/engine.worker.ts';
import { useWorkspace } from '../state/workspace.ts';
import { FEATURES } from './features.ts';
import './plan-tabs.css';

const TABS = FEATURES.flatMap(({ tabs = [] }) => tabs);

export function PlanTabs({ planned }: { planned: TimedPlan }) {
  const chosenId = useWorkspace((workspace) => workspace.planTab);
  const isOpen = useWorkspace((workspace) => workspace.isPlanTabOpen);
  const tabs = TABS.filter(({ needsLatencies }) => !needsLatencies || !planned.plan.once);
  const { id: tab, Content } = tabs.find(({ id }) => id === chosenId) ?? tabs[0];
  const foldLabel = isOpen ? 'Fold this panel away' : 'Unfold this panel';
  return (
    <section className="plan-tabs" aria-label="The plan in detail">
      <Tabs
        value={tab}
        onChange={(chosen) => useWorkspace.setState({ planTab: chosen ?? undefined, isPlanTabOpen: true })}
      >
        <div className="plan-tabs-bar">
          {FEATURES.map(({ TabBarControls }, index) => TabBarControls && <TabBarControls key={index} />)}
          <Tabs.List>
            {tabs.map(({ id, title }) => (
              <Tabs.Tab key={id} value={id}>
                {title}
              </Tabs.Tab>
            ))}
          </Tabs.List>
          <ActionIcon
            aria-label={foldLabel}
            title={foldLabel}
            onClick={() => useWorkspace.setState({ isPlanTabOpen: !isOpen })}
          >
            {isOpen ? <IconChevronDown size={16} /> : <IconChevronUp size={16} />}
          </ActionIcon>
        </div>
        <Tabs.Panel value={tab} className={isOpen ? 'plan-tabs-content' : undefined}>
          {isOpen && <Content planned={planned} />}
        </Tabs.Panel>
      </Tabs>
    </section>
  );
}

/** Holds the room of the tabs while they are being built. */
export function EmptyPlanTabs() {
  const isOpen = useWorkspace((workspace) => workspace.isPlanTabOpen);
  return (
    <div className="plan-tabs">
      <div className="plan-tabs-bar" />
      {isOpen && <div className="plan-tabs-content" />}
    </div>
  );
}
