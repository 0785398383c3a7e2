// A flag for every setting, made from the settings table.
import { Option, type Command } from 'commander';
import { InputError } from '../errors.ts';
import type { Field } from '../settings/field.ts';
import { parseNumber, parseQuantity } from '../settings/quantity.ts';
import {
  FIELDS,
  flagOf,
  formatQuantity,
  parseSettings,
  SETTING_NAMES,
  type SettingName,
  type Settings,
} from '../settings/settings.ts';
import { excerpt } from '../text/decode.ts';
import { isPresetFile } from './inputs.ts';
import { STRUCTURE_FLAGS } from './structure-flags.ts';

const HEADINGS = {
  model: 'Model:',
  site: 'Site:',
  views: 'Views:',
  freshness: 'Freshness:',
  fleet: 'Fleet:',
};

/** The flag and what follows it, such as `--speed <m/s>`. Undefined for a setting that only a file can hold. */
export function usageOf(name: SettingName): string | undefined {
  const { input }: Field<unknown> = FIELDS[name];
  switch (input.kind) {
    case 'switch':
      return flagOf(name);
    case 'structure':
      return STRUCTURE_FLAGS[name] && `${STRUCTURE_FLAGS[name].flag} <${STRUCTURE_FLAGS[name].form}>`;
    case 'number':
      return `${flagOf(name)} <${input.unit === 's' ? 'duration' : input.unit || 'N'}${input.acceptsNone ? '|none' : ''}>`;
    case 'choice':
      return `${flagOf(name)} <name>`;
    case 'text':
      return `${flagOf(name)} <text>`;
  }
}

export function defaultText(name: SettingName): string | undefined {
  const { input, default: value, otherwise }: Field<unknown> = FIELDS[name];
  if (input.kind === 'number' && typeof value === 'number') return formatQuantity(value, input.unit);
  return typeof value === 'string' ? value : otherwise;
}

export function parseFlag(name: SettingName, text: string): unknown {
  const { input, label }: Field<unknown> = FIELDS[name];
  const structure = STRUCTURE_FLAGS[name];
  const refuse = (expected: string): never => {
    const flag = structure?.flag ?? flagOf(name);
    throw new InputError(`${label}: cannot read "${excerpt(text)}".`, `Give ${flag} ${expected}.`, name);
  };
  if (structure)
    return (
      structure.parse(text) ?? refuse([structure.form, structure.legend].filter(Boolean).join(', where '))
    );
  if (input.kind !== 'number') return text;
  if (input.acceptsNone && text.toLowerCase() === 'none') return null;
  const expected =
    input.unit === 's'
      ? 'a duration such as 90s, 8min or 1.5h'
      : `a number${input.unit && ` in ${input.unit}`}, with a point for decimals`;
  return parseQuantity(text, input.unit) ?? refuse(expected);
}

/** People give these in minutes or hours as often as in seconds. */
const LONG_DURATIONS: readonly SettingName[] = [
  'turnaround',
  'endurance',
  'chargeTime',
  'shift',
  'minLatency',
  'meanLatency',
  'maxLatency',
];

/** A warning for a number that is read in one way, and may well have been meant in another. */
function doubtAbout(name: SettingName, text: string): string | undefined {
  const { input }: Field<unknown> = FIELDS[name];
  const number = input.kind === 'number' ? parseNumber(text) : undefined;
  if (input.kind !== 'number' || number === undefined) return undefined;
  const taken = `${flagOf(name)} ${text.trim()} is taken as ${number}`;
  if (LONG_DURATIONS.includes(name))
    return `${taken} seconds, as it has no unit. For minutes, write ${number}min.`;
  if (input.unit === '%' && number > 0 && number < 1) {
    return `${taken}%. For ${Number((100 * number).toPrecision(6))}%, write that.`;
  }
  return input.whole && /\.\d{3}\s*$/.test(text) ? `${taken}, as the point marks decimals.` : undefined;
}

export interface FlagSettings {
  settings: Settings;
  warnings: string[];
  /** The operator's own preset, where --aircraft names a file. */
  presetFile?: string;
}

/** Adds the flags, and returns a function that gives the settings that were passed. */
export function addSettingFlags(command: Command): () => FlagSettings {
  const given: Record<string, unknown> = {};
  const doubts = new Map<SettingName, string | undefined>();
  for (const name of SETTING_NAMES) {
    const { input, help, step }: Field<unknown> = FIELDS[name];
    const usage = usageOf(name);
    if (!usage) continue;
    const isList = Array.isArray(FIELDS[name].default);
    const fallback = defaultText(name);
    const legend = STRUCTURE_FLAGS[name]?.legend;
    const notes = [
      help,
      legend && `${legend}.`,
      input.kind === 'choice' && `One of ${input.choices.join(', ')}.`,
      name === 'aircraft' && 'Or a FILE.json that calibrate --save wrote.',
      isList && 'May be repeated.',
      fallback && `Default: ${fallback}.`,
    ];
    const option = new Option(usage, notes.filter(Boolean).join(' ')).helpGroup(HEADINGS[step]);
    command.addOption(option).on(`option:${option.name()}`, (text: string) => {
      const value = input.kind === 'switch' || parseFlag(name, text);
      doubts.set(name, doubtAbout(name, text));
      given[name] = isList ? [...((given[name] as unknown[] | undefined) ?? []), value] : value;
    });
  }
  return () => {
    const presetFile =
      typeof given.aircraft === 'string' && isPresetFile(given.aircraft) ? given.aircraft : undefined;
    return {
      settings: parseSettings(presetFile === undefined ? given : { ...given, aircraft: undefined }),
      warnings: [...doubts.values()].filter((doubt) => doubt !== undefined),
      presetFile,
    };
  };
}
