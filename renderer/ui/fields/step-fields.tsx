import type { Step } from '../../../solver/settings/field.ts';
import { FIELDS, SETTING_NAMES, type SettingName } from '../../../solver/settings/settings.ts';
import { useEdits } from '../../state/edits.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { SettingField } from './setting-field.tsx';

function typedSettings(step: Step, isMain: boolean): SettingName[] {
  return SETTING_NAMES.filter((name) => {
    const field = FIELDS[name];
    return field.step === step && field.input.kind !== 'structure' && (field.main ?? false) === isMain;
  });
}

/** A step's main settings, but for those that it lays out itself. */
export function MainFields({ step, except = [] }: { step: Step; except?: SettingName[] }) {
  const names = typedSettings(step, true).filter((name) => !except.includes(name));
  const choicesFirst = names.toSorted(
    (a, b) => Number(FIELDS[b].input.kind === 'choice') - Number(FIELDS[a].input.kind === 'choice'),
  );
  return choicesFirst.map((name) => <SettingField key={name} name={name} />);
}

export function FoldedFields({ step }: { step: Step }) {
  const names = typedSettings(step, false);
  const isUnfolded = useWorkspace((workspace) => workspace.isUnfolded);
  const changed = useEdits(
    ({ settings }) =>
      names.filter((name) => (settings[name] ?? FIELDS[name].default) !== FIELDS[name].default).length,
  );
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
