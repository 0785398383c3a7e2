import { NativeSelect, Switch } from '@mantine/core';
import { useEffect, useRef } from 'react';
import { MISSION_ALGORITHMS } from '../../../solver/settings/choices.ts';
import type { Field } from '../../../solver/settings/field.ts';
import {
  FIELDS,
  resolveSettings,
  type SettingName,
  type Settings,
} from '../../../solver/settings/settings.ts';
import { changeSettings, useEdits } from '../../state/edits.ts';
import { isCurrentThrough, useFailure } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { useUnits } from '../../state/preferences.ts';
import { useWantsSurvey } from '../../state/survey.ts';
import { rounded, shownUnit } from '../quantity.ts';
import { reworded } from '../reworded.ts';
import { choiceLabel } from './choice-labels.ts';
import { QuantityInput } from './quantity-input.tsx';
import { SURVEY_WORDING } from './survey-settings.ts';
import { TypedInput } from './typed-input.tsx';

/** Settings that decide each other: giving one clears the other. */
const CLEARS: Partial<Record<SettingName, Settings>> = {
  standoff: { gsd: undefined },
  gsd: { standoff: undefined },
};

const USUAL: Partial<Record<SettingName, unknown>> = resolveSettings({});

/** The cause and remedy of what is wrong with a setting, if anything is. */
export function useSettingError(name: SettingName): string | undefined {
  const failure = useFailure();
  const system = useUnits();
  return failure?.setting === name ? reworded(`${failure.message} ${failure.remedy}`, system) : undefined;
}

/** The stand-off or resolution of the viewpoints on show, while they are those that the settings give. */
function useDerivedRange(name: SettingName): number | undefined {
  const isRange = name === 'standoff' || name === 'gsd';
  const made = usePlanning(({ views, planned }) => (isRange ? (views ?? planned) : undefined));
  const isCurrent = useEdits(({ settings }) => isCurrentThrough(made, settings, 'views'));
  if (!made || !isCurrent) return undefined;
  return name === 'gsd' ? made.result.gsd : made.result.standoffM;
}

/** The value that is used while a setting is left out, once it is known. */
function useFallback(name: SettingName): unknown {
  const inUse = useDerivedRange(name);
  const guessed = usePlanning(
    ({ placement }) => (name === 'up' || name === 'units') && placement?.guessed[name],
  );
  const resolved = useEdits(({ settings: { aircraft, paper, meanLatency, rtk, timingMargin } }) => {
    const mean = meanLatency === undefined ? {} : { meanLatency, minLatency: meanLatency };
    return FIELDS[name].otherwise && resolveSettings({ aircraft, paper, rtk, timingMargin, ...mean })[name];
  });
  return guessed || (inUse ?? resolved);
}

function Control({ name, error }: { name: SettingName; error: string | undefined }) {
  const field: Field<unknown> = FIELDS[name];
  const { input, label, help, otherwise = '' } = { ...field, ...(useWantsSurvey() && SURVEY_WORDING[name]) };
  const chosen = useEdits(({ settings }) => settings[name]);
  const value = chosen === undefined ? field.default : chosen;
  const fallback = useFallback(name);
  const guessWord = usePlanning(({ placement }) => (placement?.isStated ? 'From the file' : 'Guessed'));
  const system = useUnits();
  const set = (given: unknown): void =>
    changeSettings({ ...(given === undefined ? {} : CLEARS[name]), [name]: given });
  // A field has room for the usual case alone. The manual gives the exceptions, which follow a semicolon.
  const [usually] = otherwise.split(';');
  const look = { label, description: help, error };

  switch (input.kind) {
    case 'number': {
      const typical = Number(USUAL[name] ?? 0);
      const shown = shownUnit(input.unit, system, typical);
      // Feet come from converting metres, and would otherwise show as 393.701.
      const decimals = shown.symbol.startsWith('ft') ? 1 : 3;
      const figure =
        typeof fallback === 'number' ? rounded(fallback / shown.size, Math.min(decimals, 2)) : undefined;
      return (
        <QuantityInput
          {...look}
          description={input.acceptsNone ? `${help} Type none for no limit.` : help}
          range={input}
          value={value as number | null | undefined}
          typical={typical}
          decimals={decimals}
          placeholder={fallback === null ? 'none' : (figure ?? usually)}
          onChange={set}
          onClear={() => set(undefined)}
          onNone={input.acceptsNone ? () => set(null) : undefined}
        />
      );
    }
    case 'choice': {
      const offered = name === 'algorithm' && value !== 'exact' ? MISSION_ALGORITHMS : input.choices;
      const choices = offered.map((choice) => ({ value: choice, label: choiceLabel(name, choice) }));
      const fallbackLabel = fallback === undefined ? usually : choiceLabel(name, String(fallback));
      const automatic = {
        value: '',
        label: `${otherwise === 'guessed' ? guessWord : 'Default'}: ${fallbackLabel}`,
      };
      return (
        <NativeSelect
          {...look}
          data={field.default === undefined ? [automatic, ...choices] : choices}
          value={(value as string | undefined) ?? ''}
          onChange={({ currentTarget }) => set(currentTarget.value || undefined)}
        />
      );
    }
    case 'switch':
      return (
        <Switch
          {...look}
          checked={value === true}
          onChange={({ currentTarget }) => set(currentTarget.checked)}
        />
      );
    case 'text':
      return (
        <TypedInput
          {...look}
          text={(value as string | undefined) ?? ''}
          placeholder={otherwise}
          accept={(text) =>
            field.schema.safeParse(text).success ? void set(text || undefined) : 'That is too long.'
          }
        />
      );
    case 'structure':
      return null;
  }
}

/** Scrolls its element into view when an error appears there. */
export function useScrollToError<Element extends HTMLElement>(error: string | undefined) {
  const element = useRef<Element>(null);
  useEffect(() => {
    if (error) element.current?.scrollIntoView({ block: 'nearest' });
  }, [error]);
  return element;
}

/** The control for one entry of FIELDS. */
export function SettingField({ name }: { name: SettingName }) {
  const error = useSettingError(name);
  const element = useScrollToError<HTMLDivElement>(error);
  return (
    <div ref={element}>
      <Control name={name} error={error} />
    </div>
  );
}
