import type { ReactNode } from 'react';
import { formatDuration, parseDuration } from '../../../solver/settings/duration.ts';
import type { Unit } from '../../../solver/settings/field.ts';
import { parseQuantity } from '../../../solver/settings/quantity.ts';
import { useUnits } from '../../state/preferences.ts';
import { DAY_SECONDS, formatMeasure, rounded, shownUnit } from '../quantity.ts';
import { TypedInput, type FieldLook } from './typed-input.tsx';

export interface QuantityRange {
  unit: Unit;
  min: number;
  max: number;
  whole?: boolean;
}

export const COORDINATE: QuantityRange = { unit: 'm', min: -1e5, max: 1e5 };
export const EXTENT: QuantityRange = { unit: 'm', min: 0.1, max: 1e5 };
export const HEADING: QuantityRange = { unit: 'deg', min: -360, max: 360 };
export const LATENCY: QuantityRange = { unit: 's', min: 10, max: 604_800 };

interface QuantityInputProps extends FieldLook {
  range: QuantityRange;
  value: number | null | undefined;
  /** Decides whether the field counts seconds, minutes or hours. It does not follow `value`, or the unit would change during an edit. */
  typical?: number;
  decimals?: number;
  error?: ReactNode;
  onChange(value: number): void;
  /** Lets the field be emptied. */
  onClear?(): void;
  /** Lets "none" be typed. */
  onNone?(): void;
}

export function QuantityInput({
  range,
  value,
  typical,
  decimals = 2,
  onChange,
  onClear,
  onNone,
  ...look
}: QuantityInputProps) {
  const system = useUnits();
  const { unit, min, max, whole } = range;
  const shown = shownUnit(unit, system, typical);

  function accept(text: string): string | undefined {
    if (text === '' && onClear) return void onClear();
    if (text.toLowerCase() === 'none' && onNone) return void onNone();
    const typed = parseQuantity(text, unit, shown.size);
    const isInRange = typed !== undefined && typed >= min && typed <= max;
    if (isInRange && (!whole || Number.isInteger(typed))) return void onChange(typed);

    const [from, to] = [min, max].map((end) => formatMeasure(end, unit, system));
    const cause = text === '' ? 'This cannot be empty.' : `This cannot be “${text.slice(0, 20)}”.`;
    return `${cause} Give a ${whole ? 'whole number' : 'value'} from ${from} to ${to}${onNone ? ', or none' : ''}.`;
  }

  function textOf(given: number): string {
    // A week is hard to read as 10080 minutes.
    const isDays = unit === 's' && given >= DAY_SECONDS && parseDuration(formatDuration(given)) === given;
    return isDays ? formatDuration(given) : rounded(given / shown.size, decimals);
  }

  const text = value === null ? 'none' : value === undefined ? '' : textOf(value);
  return <TypedInput {...look} text={text} unit={shown.symbol} accept={accept} />;
}
