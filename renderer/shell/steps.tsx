import { Button } from '@mantine/core';
import {
  IconAlertTriangleFilled,
  IconArrowRight,
  IconBuildingBank,
  IconCamera,
  IconCheck,
  IconClockHour4,
  IconDrone,
  IconFileExport,
  IconMap2,
  IconRefresh,
  type Icon,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Placement } from '../../solver/model/types.ts';
import { ExportStep } from '../features/export/export-step.tsx';
import { FreshnessStep } from '../features/freshness/freshness-step.tsx';
import { ModelStep } from '../features/model/model-step.tsx';
import { SiteStep } from '../features/site/site-step.tsx';
import { ViewsStep } from '../features/views/views-step.tsx';
import { useSettings } from '../state/edits.ts';
import { useFailure, usePlanStatus } from '../state/plan-status.ts';
import { usePlanning } from '../state/planning.ts';
import { useUnits } from '../state/preferences.ts';
import type { OpenProject } from '../state/project.ts';
import { showStep, useWorkspace, type WorkStep } from '../state/workspace.ts';
import { CommandButton } from '../ui/command-controls.tsx';
import { FoldedFields, MainFields } from '../ui/fields/step-fields.tsx';
import { stepStates, type StepState } from '../ui/step-status.ts';
import './steps.css';

interface StepProps {
  project: OpenProject;
  placement: Placement;
}

const STEPS: Record<
  WorkStep,
  { title: string; purpose: string; icon: Icon; form(props: StepProps): ReactNode }
> = {
  model: {
    title: 'Model',
    purpose: 'Check that it stands upright at its real size, and say which part to photograph.',
    icon: IconBuildingBank,
    form: ({ project, placement }) => <ModelStep model={project.model} placement={placement} />,
  },
  site: {
    title: 'Site',
    purpose: 'Say where the building is, and where drones may fly.',
    icon: IconMap2,
    form: ({ placement }) => <SiteStep placement={placement} />,
  },
  views: {
    title: 'Views',
    purpose: 'Say how good the photos must be. The viewpoints follow from it.',
    icon: IconCamera,
    form: () => <ViewsStep />,
  },
  freshness: {
    title: 'Freshness',
    purpose:
      'Say how old a photo may get. That limit is its latency: the more a view shows, the shorter it is.',
    icon: IconClockHour4,
    form: () => <FreshnessStep />,
  },
  fleet: {
    title: 'Fleet',
    purpose: 'Choose the aircraft. Plan then finds the fewest that keep every view fresh.',
    icon: IconDrone,
    form: () => (
      <>
        <MainFields step="fleet" />
        <FoldedFields step="fleet" />
      </>
    ),
  },
  export: {
    title: 'Export',
    purpose: 'Write the missions and the crew briefing.',
    icon: IconFileExport,
    form: ({ project }) => <ExportStep project={project} />,
  },
};
const STEP_ORDER = Object.keys(STEPS) as WorkStep[];

const STATE_ICONS: Partial<Record<StepState['state'], Icon>> = {
  done: IconCheck,
  outdated: IconRefresh,
  'needs attention': IconAlertTriangleFilled,
};

export function StepRail() {
  const current = useWorkspace((workspace) => workspace.step);
  const states = stepStates(usePlanning(), useSettings(), useFailure(), useUnits());
  return (
    <nav className="step-rail" aria-label="Steps">
      {STEP_ORDER.map((step) => {
        const { title, icon: StepIcon } = STEPS[step];
        const { state, summary } = states[step];
        const StateIcon = STATE_ICONS[state];
        return (
          <button
            key={step}
            type="button"
            data-state={state}
            aria-current={step === current ? 'step' : undefined}
            onClick={() => showStep(step)}
          >
            <StepIcon size={21} stroke={1.6} aria-hidden />
            <b>{title}</b>
            <small>{state === 'outdated' ? state : summary}</small>
            {StateIcon && (
              <StateIcon className="step-state" size={14} stroke={3} role="img" aria-label={state} />
            )}
          </button>
        );
      })}
    </nav>
  );
}

/** There is nothing to export until a plan is made, so that comes next in its place. */
function Onward({ to }: { to: WorkStep }) {
  const needsPlan = usePlanStatus() !== 'ready' && to === 'export';
  if (needsPlan) {
    return (
      <CommandButton id="plan" fullWidth>
        Plan the flights
      </CommandButton>
    );
  }
  return (
    <Button
      variant="default"
      fullWidth
      rightSection={<IconArrowRight size={15} />}
      onClick={() => showStep(to)}
    >
      Next: {STEPS[to].title}
    </Button>
  );
}

export function StepPanel(props: StepProps) {
  const step = useWorkspace((workspace) => workspace.step);
  const { title, purpose, form } = STEPS[step];
  const next = STEP_ORDER.at(STEP_ORDER.indexOf(step) + 1);
  return (
    <section key={step} className="step-panel" aria-label={`${title} step`}>
      <div className="panel-part">
        <div>
          <h2>{title}</h2>
          <p className="help">{purpose}</p>
        </div>
        {form(props)}
      </div>
      {next && (
        <div className="panel-foot">
          <Onward to={next} />
        </div>
      )}
    </section>
  );
}
