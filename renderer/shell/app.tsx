import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { useDeferredValue, useEffect } from 'react';
import { Inspector } from '../marks/inspector.tsx';
import { JobProgress } from '../planning/job-progress.tsx';
import { useShownPlan } from '../planning/status.ts';
import { usePlanning } from '../planning/store.ts';
import { cancelOpening } from '../project/open.ts';
import { StartScreen } from '../project/start-screen.tsx';
import { useProject } from '../project/store.ts';
import { Dock, EmptyDock } from '../results/dock.tsx';
import { PlanSummary } from '../results/plan-summary.tsx';
import { Scene } from '../scene/scene.tsx';
import { reframe } from '../scene/standard-views.ts';
import { StepPanel, StepRail } from '../steps/steps.tsx';
import { Boundary } from './boundary.tsx';
import { Dialogs } from './dialogs.tsx';
import { useScheme } from './preferences.ts';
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
