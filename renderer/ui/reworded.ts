// The engine's messages are written once, in metric units and with the command line's flags in brackets.
import type { Unit } from '../../solver/settings/field.ts';
import type { UnitSystem } from '../state/preferences.ts';
import { formatMeasure } from './quantity.ts';

/** Names that the user gave stand in quotes, and are left as they are. */
const QUOTED_FLAGS_OR_MEASURE =
  /"[^"]*"| \(--[^)]*\)|(?<![\w.])(-?\d+(?:\.\d+)?) (m\/s|cm\/px|m)(?![\p{L}\p{N}/])/gu;

/** A message for the app. The metric figure stays beside the imperial one, since a rounded limit may not hold. */
export function reworded(message: string, system: UnitSystem): string {
  return message.replace(QUOTED_FLAGS_OR_MEASURE, (match, figure?: string, unit?: Unit) => {
    if (match.startsWith(' (--')) return '';
    return unit && system === 'imperial'
      ? `${formatMeasure(Number(figure), unit, system)} (${match})`
      : match;
  });
}
