// Quantities as people type them. The app and the command line both read them here.
import type { Unit } from './field.ts';

const FOOT_M = 0.3048;

function spellings(...groups: [size: number, names: string][]): Map<string, number> {
  return new Map(groups.flatMap(([size, names]) => names.split(' ').map((name) => [name, size])));
}

/** For each unit of a setting, what may follow a number, in lower case, and how many of the unit that is. */
const SUFFIXES: Record<Unit, Map<string, number>> = {
  s: spellings(
    [0.001, 'ms'],
    [1, 's sec secs second seconds'],
    [60, 'm min mins minute minutes'],
    [3600, 'h hr hrs hour hours'],
    [86_400, 'd day days'],
    [604_800, 'w week weeks'],
  ),
  m: spellings(
    [1, 'm metre metres meter meters'],
    [0.01, 'cm'],
    [0.001, 'mm'],
    [1000, 'km'],
    [FOOT_M, "ft foot feet '"],
    [0.0254, 'in inch inches "'],
  ),
  mm: spellings([1, 'mm']),
  deg: spellings([1, '° o deg degree degrees']),
  'deg/s': spellings([1, '°/s deg/s']),
  'm/s': spellings(
    [1, 'm/s mps'],
    [FOOT_M, 'ft/s fps'],
    [1 / 3.6, 'km/h kph'],
    [0.44704, 'mph'],
    [1852 / 3600, 'kn kt knots'],
  ),
  'm/s²': spellings([1, 'm/s2 m/s^2 m/s/s'], [FOOT_M, 'ft/s2 ft/s^2']),
  'm/s³': spellings([1, 'm/s3 m/s^3 m/s/s/s'], [FOOT_M, 'ft/s3 ft/s^3']),
  'cm/px': spellings([1, 'cm/px cm cm/pixel'], [0.1, 'mm/px mm mm/pixel'], [2.54, 'in/px in']),
  px: spellings([1, 'px pixels']),
  '%': spellings([1, '%']),
  '': spellings(),
};

/** The compatibility form has plain digits for ² and ³, which few keyboards have. */
function plain(text: string): string {
  return text.normalize('NFKC').trim().toLowerCase().replaceAll('−', '-');
}

/** With a point or a comma for decimals. `1,500` has two meanings, so it is no number. */
export function parseNumber(text: string): number | undefined {
  const digits = plain(text);
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(digits)) return undefined;
  return /^[-+]?(\d+\.?\d*|\d+,\d+|\.\d+)(e[-+]?\d+)?$/.test(digits)
    ? Number(digits.replace(',', '.'))
    : undefined;
}

function parseOne(text: string, unit: Unit, bareSize: number): number | undefined {
  const [, digits = '', suffix = ''] = /^([-+]?[\d.,]+(?:e[-+]?\d+)?)\s*(.*)$/.exec(text) ?? [];
  const [number, size] = [parseNumber(digits), suffix === '' ? bareSize : SUFFIXES[unit].get(suffix)];
  return number === undefined || size === undefined ? undefined : number * size;
}

/**
 * Reads a number, with any unit after it: `8 min`, `15ft`, `2,5`. A duration may also be `1h 30min`, or a stopwatch's
 * `12:34`. A bare number counts `bareSize` of the setting's own unit. Undefined when the text is no such thing.
 */
export function parseQuantity(given: string, unit: Unit, bareSize = 1): number | undefined {
  const text = plain(given);
  if (unit !== 's') return parseOne(text, unit, bareSize);
  if (/^\d+(:[0-5]\d){1,2}$/.test(text))
    return text.split(':').reduce((sum, part) => 60 * sum + Number(part), 0);
  if (!/^(\d+ ?[a-z]+ ?){2,3}$/.test(text)) return parseOne(text, unit, bareSize);
  const parts = (text.match(/\d+ ?[a-z]+/g) ?? []).map((part) => parseOne(part, unit, bareSize) ?? NaN);
  const seconds = parts.reduce((sum, part) => sum + part, 0);
  return Number.isNaN(seconds) ? undefined : seconds;
}
