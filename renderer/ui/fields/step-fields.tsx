import type { Step } from '../../../solver/settings/field.ts';
import { FIELDS, SETTING_NAMES, type SettingName } from '../../../solver/settings/settings.ts';
import { useEdits } from '../../state/edits.ts';
import { useWantsSurvey } from '../../state/survey.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { SettingField } from './setting-field.tsx';
import { NOT_FOR_A_SURVEY } from './survey-settings.ts';

function useTypedSettings(step: Step, isMain: boolean): SettingName[] {
  const wantsSurvey = useWantsSurvey();
  return SETTING_NAMES.filter((name) => {
    if (wantsSurvey && NOT_FOR_A_SURVEY.includes(name)) return false;
    const field = FIELDS[name];
    return field.step === step && field.input.kind !== 'structure' && (field.main ?? false) === isMain;
  });
}

/** A step's main settings, but for those that it lays out itself. */
export function MainFields({ step, except = [] }: { step: Step; except?: SettingName[] }) {
  const names = useTypedSettings(step, true).filter((name) => !except.includes(name));
  const choicesFirst = names.toSorted(
    (a, b) => Number(FIELDS[b].input.kind === 'choice') - Number(FIELDS[a].input.kind === 'choice'),
  );
  return choicesFirst.map((name) => <SettingField key={name} name={name} />);
}

export function FoldedFields({ step }: { step: Step }) {
  const names = useTypedSettings(step, false);
  const isUnfolded = useWorkspace((workspace) => workspace.isUnfolded);
  const changed = useEdits(
    ({ settings }) =>
      names.filter((name) => (settings[name] ?? FIELDS[name].default) !== FIELDS[name].default).length,
  );
  if (names.length === 0) return null;
  return (
    <details
      className="fold"
      open={isUnfolded}
      onToggle={({ currentTarget }) => useWorkspace.setState({ isUnfolded: currentTarget.open })}
    >
      <summary>More settings {changed > 0 && <span className="help">· {changed} changed</span>}</summary>
      <div className="stack">
        {isUnfolded && names.map((name) => <SettingField key={name} name={name} />)}
      </div>
    </details>
  );
}
