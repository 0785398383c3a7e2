import { parseQuantity } from './quantity.ts';

const SECONDS_PER_UNIT: Record<string, number> = { s: 1, min: 60, h: 3600, days: 86_400 };

/** A bare number is seconds. Undefined when the text is no duration. */
export function parseDuration(text: string): number | undefined {
  return parseQuantity(text, 's');
}

/** For people to read: `45 s`, `8.5 min`, `2.1 h`. `parseDuration` reads it too. */
export function formatDuration(seconds: number): string {
  if (!Number.isFinite(seconds)) return 'for ever';
  const unit = ['days', 'h', 'min'].find((name) => Math.abs(seconds) >= 2 * SECONDS_PER_UNIT[name]) ?? 's';
  return `${Number((seconds / SECONDS_PER_UNIT[unit]).toFixed(1))} ${unit}`;
}
