export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)}%`;

export function duration(seconds) {
  return seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${seconds.toFixed(1)} s`;
}

export function printTable(title, header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}

/** Each row is `[measure, figure]`. */
export function printFigures(title, rows) {
  printTable(title, ['Measure', 'Figure'], rows);
}

export function printNote(text) {
  console.log(`\n${text}`);
}
