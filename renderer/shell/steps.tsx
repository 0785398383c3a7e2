import { Button } from '@mantine/core';
import {
  IconAlertTriangleFilled,
  IconArrowRight,
  IconCheck,
  IconRefresh,
  type Icon,
} from '@tabler/icons-react';
import { FIELDS } from '../../solver/settings/settings.ts';
import { useSettings } from '../state/edits.ts';
import { useFailure, usePlanStatus } from '../state/plan-status.ts';
import { usePlanning } from '../state/planning.ts';
import { useUnits } from '../state/preferences.ts';
import { isSettingName, showStep, useWorkspace } from '../state/workspace.ts';
import { CommandButton } from '../ui/command-controls.tsx';
import type { ProjectProps, StepStatus, WorkStep } from '../ui/feature.ts';
import { planCommand } from '../ui/shared-commands.ts';
import { FEATURES } from './features.ts';
import './steps.css';

const STEPS = FEATURES.flatMap(({ step }) => step ?? []);
const AT_FAULT: StepStatus = { state: 'needs attention', summary: 'check' };

const STATE_ICONS: Partial<Record<StepStatus['state'], Icon>> = {
  done: IconCheck,
  outdated: IconRefresh,
  'needs attention': IconAlertTriangleFilled,
};

export function StepRail() {
  const current = useWorkspace((workspace) => workspace.step);
  const planning = usePlanning();
  const settings = useSettings();
  const units = useUnits();
  const faultySetting = useFailure()?.setting;
  const faultyStep = isSettingName(faultySetting) ? FIELDS[faultySetting].step : undefined;
  return (
    <nav className="step-rail" aria-label="Steps">
      {STEPS.map(({ id: step, title, icon: StepIcon, status }) => {
        const { state, summary } = step === faultyStep ? AT_FAULT : status(planning, settings, units);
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

function NextButton({ to }: { to: WorkStep }) {
  const needsPlan = usePlanStatus() !== 'ready' && to.needsPlan;
  if (needsPlan) {
    return (
      <CommandButton command={planCommand} fullWidth>
        Plan the flights
      </CommandButton>
    );
  }
  return (
    <Button
      variant="default"
      fullWidth
      rightSection={<IconArrowRight size={15} />}
      onClick={() => showStep(to.id)}
    >
      Next: {to.title}
    </Button>
  );
}

export function StepPanel(props: ProjectProps) {
  const step = useWorkspace((workspace) => workspace.step);
  const index = STEPS.findIndex(({ id }) => id === step);
  const { title, purpose, Panel, hasOwnButton } = STEPS[index];
  const next = hasOwnButton ? undefined : STEPS.at(index + 1);
  return (
    <section key={step} className="step-panel" aria-label={`${title} step`}>
      <div className="panel-part">
        <div>
          <h2>{title}</h2>
          <p className="help">{purpose}</p>
        </div>
        <Panel {...props} />
      </div>
      {next && (
        <div className="panel-foot">
          <NextButton to={next} />
        </div>
      )}
    </section>
  );
}
