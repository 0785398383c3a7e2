// Numbers, times and names as every export writes them.
import { modelExtension } from '../model/extensions.ts';

const MOST_NAME_CHARACTERS = 32;

/** To `decimals` places, and never -0. */
export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

/** Such as `1:05:09`. */
export function clockTime(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  const sign = seconds <= -0.5 ? '-' : '';
  return `${sign}${Math.floor(whole / 3600)}:${twoDigits((whole / 60) % 60)}:${twoDigits(whole % 60)}`;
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
