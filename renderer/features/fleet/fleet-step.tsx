import { AIRCRAFT } from '../../../solver/settings/presets.ts';
import { FIELDS } from '../../../solver/settings/settings.ts';
import { useSettings } from '../../state/edits.ts';
import { SettingField } from '../../ui/fields/setting-field.tsx';
import { FoldedFields, MainFields } from '../../ui/fields/step-fields.tsx';
import { Note } from '../../ui/parts.tsx';
import { OwnAircraftFold } from './own-aircraft-fold.tsx';
import { StopwatchFold } from './stopwatch-fold.tsx';

const TIMING_NOTES: Record<string, string | undefined> = {
  unmeasured:
    'Its flight times are unmeasured, so they are cautious guesses. Time a sortie, and fit them below.',
  documented: "Its flight times rest on the autopilot's documented limits, and on no flight.",
  simulated: "Its flight times are fitted to the autopilot's simulator.",
};

/** What the preset's flight times rest on. */
function TimingNote() {
  const { aircraft = FIELDS.aircraft.default, acceleration, jerk } = useSettings();
  const { timing } = AIRCRAFT[aircraft];
  if (acceleration !== undefined && jerk !== undefined) {
    return <Note tone="plain">Its flight times use your own acceleration and jerk.</Note>;
  }
  return <Note tone={timing === 'unmeasured' ? 'warn' : 'plain'}>{TIMING_NOTES[timing]}</Note>;
}

export function FleetStep() {
  return (
    <>
      <SettingField name="aircraft" />
      <TimingNote />
      <MainFields step="fleet" except={['aircraft']} />
      <OwnAircraftFold />
      <StopwatchFold />
      <FoldedFields step="fleet" />
    </>
  );
}
