const SECONDS_PER_UNIT: Record<string, number> = { '': 1, ms: 0.001, s: 1, min: 60, h: 3600, days: 86_400 };

/** Reads `90s`, `8min`, `1.5h`, a stopwatch's `12:34` or a bare number of seconds. Undefined when the text is none of these. */
export function parseDuration(text: string): number | undefined {
  if (/^\d+(:[0-5]\d){1,2}$/.test(text.trim()))
    return text.split(':').reduce((sum, part) => 60 * sum + Number(part), 0);
  const match = /^(-?(?:\d+\.?\d*|\.\d+))\s*(ms|s|min|h|days|)$/i.exec(text.trim());
  return match ? Number(match[1]) * SECONDS_PER_UNIT[match[2].toLowerCase()] : undefined;
}

/** For people to read: `45 s`, `8.5 min`, `2.1 h`. `parseDuration` reads it too. */
export function formatDuration(seconds: number): string {
  if (!Number.isFinite(seconds)) return 'for ever';
  const unit = ['days', 'h', 'min'].find((name) => Math.abs(seconds) >= 2 * SECONDS_PER_UNIT[name]) ?? 's';
  return `${Number((seconds / SECONDS_PER_UNIT[unit]).toFixed(1))} ${unit}`;
}
