import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { useDeferredValue, useEffect } from 'react';
import { PlanSummary } from '../features/fleet/plan-summary.tsx';
import { Dialogs } from '../features/project/dialogs.tsx';
import { StartScreen } from '../features/project/start-screen.tsx';
import { Inspector } from '../features/views/viewpoint-inspector.tsx';
import { cancelOpening } from '../state/open-project.ts';
import { useShownPlan } from '../state/plan-status.ts';
import { usePlanning } from '../state/planning.ts';
import { useScheme } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { JobProgress } from '../ui/job-progress.tsx';
import { Boundary } from './boundary.tsx';
import { Dock, EmptyDock } from './plan-tabs.tsx';
import { Scene } from './scene/scene.tsx';
import { reframe } from './scene/standard-views.ts';
import { StepPanel, StepRail } from './steps.tsx';
import { theme, themeVariables } from './theme.ts';
import { TopBar } from './top-bar.tsx';

function PlanPanels() {
  const latest = useShownPlan();
  const hasPlan = latest !== undefined;
  // The panels take their room at once, and React then fills them a slice at a time.
  const planned = useDeferredValue(hasPlan) ? latest : undefined;
  useEffect(() => {
    if (hasPlan) reframe();
  }, [hasPlan]);
  return (
    <>
      <div className="side-panel">
        <Inspector />
        {planned ? <PlanSummary planned={planned} /> : hasPlan && <div />}
      </div>
      {planned ? <Dock planned={planned} /> : hasPlan && <EmptyDock />}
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

function Opening() {
  const isOpening = useProject(({ opening }) => opening !== undefined);
  return (
    isOpening && (
      <div className="opening">
        <JobProgress job="open" onCancel={cancelOpening} />
      </div>
    )
  );
}

export function App() {
  return (
    <MantineProvider theme={theme} cssVariablesResolver={themeVariables} forceColorScheme={useScheme()}>
      <TopBar />
      <Boundary what="The workbench" hint="Your work is untouched, and can still be saved.">
        <Workbench />
      </Boundary>
      <Opening />
      <Dialogs />
      <Notifications position="bottom-right" limit={3} />
    </MantineProvider>
  );
}
