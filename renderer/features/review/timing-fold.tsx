// Fits the aircraft's timing to the logs, and keeps it as the operator's own preset.
import { useEffect, useState } from 'react';
import type { LogFit } from '../../../solver/aircraft/log-fit.ts';
import { describeFailure, type Failure } from '../../../solver/failure.ts';
import { notifyDone } from '../../state/notify.ts';
import { saveOwnAircraft } from '../../state/own-aircraft.ts';
import { usePlanning } from '../../state/planning.ts';
import { useUnits } from '../../state/preferences.ts';
import { useProject } from '../../state/project.ts';
import type { Reviewed } from '../../state/review.ts';
import { TypedInput } from '../../ui/fields/typed-input.tsx';
import { FailureText } from '../../ui/message.tsx';
import { Facts, Note, reveal } from '../../ui/parts.tsx';
import { formatClock, formatCount, formatMeasure } from '../../ui/quantity.ts';

function save(name: string, { settings }: LogFit): undefined {
  if (!name) return;
  saveOwnAircraft(name, { ...usePlanning.getState().storedPlan?.settings, ...settings });
  notifyDone(`${name} is saved`, 'Choose it under Fleet, in My aircraft, for your next plan.');
}

function FittedTiming({ reviewed }: { reviewed: Reviewed }) {
  const units = useUnits();
  const [outcome, setOutcome] = useState<{ of: Reviewed; fit?: LogFit; failure?: Failure }>();
  useEffect(() => {
    useProject
      .getState()
      .project?.engine.call(async (engine) => engine.fitToFlights(reviewed.plan, reviewed.result))
      .then(
        (fit) => setOutcome({ of: reviewed, fit }),
        (error: unknown) => setOutcome({ of: reviewed, failure: describeFailure(error) }),
      );
  }, [reviewed]);

  const { fit, failure } = outcome?.of === reviewed ? outcome : {};
  if (failure) {
    return (
      <Note tone="warn">
        <FailureText failure={failure} />
      </Note>
    );
  }
  if (!fit) return <p className="help">Fitting…</p>;
  const { acceleration, jerk, landingSpeed } = fit.settings;
  return (
    <div ref={reveal} className="stack">
      <Facts
        rows={[
          [`${formatCount(fit.moves, 'move')} took`, formatClock(fit.flownSeconds)],
          ['Expected', formatClock(fit.expectedSeconds)],
          ['Once fitted', formatClock(fit.fittedSeconds)],
          ['Acceleration', formatMeasure(acceleration, 'm/s²', units)],
          ['Jerk', formatMeasure(jerk, 'm/s³', units)],
          ['Landing speed', landingSpeed && formatMeasure(landingSpeed, 'm/s', units)],
        ]}
      />
      <TypedInput
        label="Save as my aircraft"
        placeholder="a name"
        text=""
        accept={(name) => save(name, fit)}
      />
    </div>
  );
}

export function TimingFold({ reviewed }: { reviewed: Reviewed }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details className="fold" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Fit the aircraft to its logs</summary>
      <div className="stack">{isOpen && <FittedTiming reviewed={reviewed} />}</div>
    </details>
  );
}
