import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { useDeferredValue, useEffect } from 'react';
import { StartScreen } from '../features/project/start-screen.tsx';
import { useShownPlan } from '../state/plan-status.ts';
import { usePlanning } from '../state/planning.ts';
import { useScheme } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { Boundary } from './boundary.tsx';
import { COMMANDS } from './commands.ts';
import { FEATURES } from './features.ts';
import { Help } from './help.tsx';
import { EmptyPlanTabs, PlanTabs } from './plan-tabs.tsx';
import { Scene } from './scene/scene.tsx';
import { reframe } from './scene/standard-views.ts';
import { StepPanel, StepRail } from './steps.tsx';
import { theme, themeVariables } from './theme.ts';
import { TopBar } from './top-bar.tsx';

function PlanPanels() {
  const latest = useShownPlan();
  const hasPlan = latest !== undefined;
  // Empty panels are laid out first, so that the scene is resized once and React can fill them without blocking.
  const planned = useDeferredValue(hasPlan) ? latest : undefined;
  useEffect(() => {
    if (hasPlan) reframe();
  }, [hasPlan]);
  return (
    <>
      <div className="side-panel">
        {FEATURES.map(({ Inspector }, index) => Inspector && <Inspector key={index} />)}
        {planned
          ? FEATURES.map(({ PlanPanel }, index) => PlanPanel && <PlanPanel key={index} planned={planned} />)
          : hasPlan && <div />}
      </div>
      {planned ? <PlanTabs planned={planned} /> : hasPlan && <EmptyPlanTabs />}
    </>
  );
}

function Workbench() {
  const project = useProject((state) => state.project);
  const placement = usePlanning((planning) => planning.placement);
  if (!project || !placement) return <StartScreen />;
  return (
    <main className="workbench">
      <StepRail />
      <StepPanel key={project.id} project={project} placement={placement} />
      <Scene project={project} placement={placement} />
      <PlanPanels />
    </main>
  );
}

export function App() {
  return (
    <MantineProvider theme={theme} cssVariablesResolver={themeVariables} forceColorScheme={useScheme()}>
      <TopBar />
      <Boundary what="The workbench" hint="Your work is untouched, and can still be saved.">
        <Workbench />
      </Boundary>
      {FEATURES.map(({ Dialogs }, index) => Dialogs && <Dialogs key={index} />)}
      <Help commands={COMMANDS} />
      <Notifications position="bottom-right" limit={3} />
    </MantineProvider>
  );
}
