import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { duration, printTable } from '../report.mjs';

const RUNNER = fileURLToPath(new URL('growth-run.mjs', import.meta.url));

export function growth({ quick }) {
  const rows = ['fleet', 'effort', 'survey'].flatMap((solver) =>
    (quick ? [300] : [300, 3000]).map((size) => {
      const result = JSON.parse(execFileSync(process.execPath, [RUNNER, solver, String(size)]));
      const times = [result.seconds, result.cpuSeconds, result.longestSilence, result.longestBlock];
      return [solver, size, ...times.map(duration), `${Math.round(result.megabytes)} MB`];
    }),
  );
  printTable(
    'Growth on generated missions with a depot',
    [
      'Solver',
      'Vertices',
      'Time',
      'Processor time',
      'Longest without progress',
      'Longest deaf to an abort',
      'Peak memory',
    ],
    rows,
  );
}
