// Numbers, times and names as every export writes them.
import { modelExtension } from '../model/extensions.ts';
import type { RepeatedLaunch } from '../plan/pattern.ts';
import type { Span } from '../plan/timetable.ts';
import { formatDuration } from '../settings/duration.ts';

const MOST_NAME_CHARACTERS = 32;

/** To `decimals` places, and never -0. */
export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

const SECONDS_PER_DAY = 86_400;

/** Such as `1:05:09`, or after the first day, `day 2 1:05:09`. */
export function clockTime(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  const sign = seconds <= -0.5 ? '-' : '';
  const day = whole >= SECONDS_PER_DAY ? `day ${Math.floor(whole / SECONDS_PER_DAY) + 1} ` : '';
  const hours = Math.floor((whole % SECONDS_PER_DAY) / 3600);
  return `${sign}${day}${hours}:${twoDigits((whole / 60) % 60)}:${twoDigits(whole % 60)}`;
}

/** Such as `12 times, every 0:40:00`. To the second, since an error would add up over a shift. */
export function repeatsText({ count, everySeconds }: RepeatedLaunch): string {
  if (count === 1) return 'once';
  const days = Math.floor(Math.round(everySeconds) / SECONDS_PER_DAY);
  return `${count} times, every ${days > 0 ? `${days} d ` : ''}${clockTime(everySeconds - days * SECONDS_PER_DAY)}`;
}

/** Letters, digits and hyphens only: DJI refuses underscores and dots, and nothing else is safe everywhere. */
export function fileStem(name: string): string {
  const bare = modelExtension(name) ? name.slice(0, name.lastIndexOf('.')) : name;
  const words = bare.normalize('NFC').match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? ['skyrounds'];
  return Array.from(words.join('-')).slice(0, MOST_NAME_CHARACTERS).join('').replace(/-$/, '');
}

/** Plain text in aligned columns. */
export function textTable(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

/** What the times of a timetable count from, and how it goes on. */
export function clockNote({ kind, seconds }: Span): string {
  const notes = {
    survey: 'Times are from the first take-off. No sortie has to wait for its time.',
    shift: 'Times are from the start of the shift.',
    calendar: `Times are from the first take-off. The calendar begins again after ${formatDuration(seconds)}.`,
  };
  return notes[kind];
}
