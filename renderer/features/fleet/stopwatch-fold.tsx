// Fits the aircraft's settings to the time that one of the plan's sorties really took.
import { Button, NativeSelect } from '@mantine/core';
import { useState } from 'react';
import { dynamicsOfLimits } from '../../../solver/aircraft/flight-time.ts';
import { fitToStopwatch, type StopwatchFit } from '../../../solver/aircraft/stopwatch.ts';
import { describeFailure } from '../../../solver/failure.ts';
import type { Plan } from '../../../solver/plan/plan.ts';
import { sortiesOf, type Sortie } from '../../../solver/plan/track.ts';
import { parseQuantity } from '../../../solver/settings/quantity.ts';
import { replanWith } from '../../state/jobs.ts';
import { usePlanning } from '../../state/planning.ts';
import { useUnits } from '../../state/preferences.ts';
import { useScrollToError } from '../../ui/fields/setting-field.tsx';
import { TypedInput } from '../../ui/fields/typed-input.tsx';
import { Facts, reveal } from '../../ui/parts.tsx';
import { DAY_SECONDS, formatClock, formatMeasure } from '../../ui/quantity.ts';

const MINUTES = { symbol: 'min', size: 60 };

function fitOf(plan: Plan, sortie: Sortie, seconds: number): { fit?: StopwatchFit; refusal?: string } {
  try {
    return { fit: fitToStopwatch(sortie, dynamicsOfLimits(plan.limits), seconds) };
  } catch (error) {
    const { message, remedy } = describeFailure(error);
    return { refusal: `${message} ${remedy}` };
  }
}

function FittedSettings({ fit: { settings, expectedSeconds, fittedSeconds } }: { fit: StopwatchFit }) {
  const units = useUnits();
  const isBusy = usePlanning(({ job }) => job !== undefined);
  return (
    <div ref={reveal} className="stack">
      <Facts
        rows={[
          ['Expected', formatClock(expectedSeconds)],
          ['Once fitted', formatClock(fittedSeconds)],
          ['Acceleration', formatMeasure(settings.acceleration, 'm/s²', units)],
          ['Jerk', formatMeasure(settings.jerk, 'm/s³', units)],
        ]}
      />
      <Button variant="default" disabled={isBusy} onClick={() => void replanWith(settings)}>
        Use these and plan again
      </Button>
    </div>
  );
}

function StopwatchFields({ plan }: { plan: Plan }) {
  // A time belongs to the plan whose sortie was flown, and is dropped with it.
  const [typed, setTyped] = useState<{ plan: Plan; sortie: number; seconds?: number }>();
  const timed = typed?.plan === plan ? typed : { plan, sortie: 0 };
  const sorties = plan.drones.flatMap((drone, index) =>
    sortiesOf(drone).map((points, sortie) => ({ points, label: `Drone ${index + 1}, sortie ${sortie + 1}` })),
  );
  const { fit, refusal } =
    timed.seconds === undefined ? {} : fitOf(plan, sorties[timed.sortie].points, timed.seconds);
  const field = useScrollToError<HTMLDivElement>(refusal);

  function acceptTime(text: string): string | undefined {
    const seconds = parseQuantity(text, 's', MINUTES.size);
    const isTime = seconds !== undefined && seconds > 0 && seconds < DAY_SECONDS;
    if (text !== '' && !isTime) return 'Give minutes and seconds, such as 12:34.';
    return void setTyped({ ...timed, seconds });
  }

  if (sorties.length === 0)
    return <p className="help">This plan never lands, so it has no sortie to time.</p>;
  return (
    <>
      <NativeSelect
        label="Sortie flown"
        data={sorties.map(({ label }, index) => ({ value: String(index), label }))}
        value={timed.sortie}
        onChange={({ currentTarget }) => setTyped({ ...timed, sortie: Number(currentTarget.value) })}
      />
      <div ref={field}>
        <TypedInput
          label="Stopwatch time"
          description="From the start of the mission until the aircraft has landed, in calm air."
          placeholder="such as 12:34"
          text={timed.seconds === undefined ? '' : formatClock(timed.seconds)}
          error={refusal}
          accept={acceptTime}
        />
      </div>
      {fit && <FittedSettings fit={fit} />}
    </>
  );
}

export function StopwatchFold() {
  const plan = usePlanning(({ planned }) => planned?.result.plan);
  const [isOpen, setOpen] = useState(false);
  return (
    <details className="fold" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Fit to a stopwatch</summary>
      <div className="stack">
        <p className="help">
          Plan, fly one sortie and time it. The aircraft's settings are then fitted to that time.
        </p>
        {isOpen && plan && <StopwatchFields plan={plan} />}
      </div>
    </details>
  );
}
