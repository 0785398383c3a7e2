// Settings are always metric. These are the conversions to and from what people read and type.
import { formatDuration } from '../../solver/settings/duration.ts';
import type { Unit } from '../../solver/settings/field.ts';
import type { UnitSystem } from '../state/preferences.ts';

export interface ShownUnit {
  symbol: string;
  /** How many of the setting's own unit make one of this. */
  size: number;
}

const FOOT_M = 0.3048;

const IMPERIAL: Partial<Record<Unit, ShownUnit>> = {
  m: { symbol: 'ft', size: FOOT_M },
  'm/s': { symbol: 'ft/s', size: FOOT_M },
  'm/s²': { symbol: 'ft/s²', size: FOOT_M },
  'm/s³': { symbol: 'ft/s³', size: FOOT_M },
  'cm/px': { symbol: 'in/px', size: 2.54 },
};
const SYMBOLS: Partial<Record<Unit, string>> = { deg: '°', 'deg/s': '°/s' };

/** The unit of a duration suits `value`. */
export function shownUnit(unit: Unit, system: UnitSystem, value = 0): ShownUnit {
  if (unit === 's' && value >= 7200) return { symbol: 'h', size: 3600 };
  if (unit === 's' && value >= 120) return { symbol: 'min', size: 60 };
  return (system === 'imperial' && IMPERIAL[unit]) || { symbol: SYMBOLS[unit] ?? unit, size: 1 };
}

export function rounded(value: number, decimals: number): string {
  return String(Number(value.toFixed(decimals)));
}

/** To three figures or so: `73.1 m`, `0.42 cm/px`, `8 min`. */
export function formatMeasure(value: number, unit: Unit, system: UnitSystem): string {
  if (unit === 's') return Number.isFinite(value) ? formatDuration(value) : 'never';
  const { symbol, size } = shownUnit(unit, system);
  const shown = value / size;
  const text = rounded(shown, Math.abs(shown) >= 100 ? 0 : Math.abs(shown) >= 10 ? 1 : 2);
  return ['', '°', '%'].includes(symbol) ? text + symbol : `${text} ${symbol}`;
}

export function formatArea(squareMetres: number, system: UnitSystem): string {
  const { symbol, size } = shownUnit('m', system);
  return `${formatCount(Math.round(squareMetres / size ** 2))} ${symbol}²`;
}

export function formatCount(count: number, noun?: string, plural = `${noun}s`): string {
  const digits = count.toLocaleString('en');
  return noun ? `${digits} ${count === 1 ? noun : plural}` : digits;
}

/** Rounded down, so that "100%" means all. */
export function formatShare(share: number): string {
  return `${Math.floor(share * 1000 + 1e-6) / 10}%`;
}

export const DAY_SECONDS = 86_400;

/** `4:05`, `1:04:05` or `Day 2, 1:04:05`. */
export function formatClock(seconds: number): string {
  const sinceStart = Math.round(seconds);
  const [days, whole] = [Math.floor(sinceStart / DAY_SECONDS), sinceStart % DAY_SECONDS];
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const pad = (part: number): string => String(part).padStart(2, '0');
  const clock = `${sinceStart >= 3600 ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}`;
  return days > 0 ? `Day ${days + 1}, ${clock}` : clock;
}

/** The largest of 1, 2 and 5 times a power of ten that is no more than `value`. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((multiple) => multiple * power <= value) ?? 1);
}
