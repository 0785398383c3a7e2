import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { duration, printTable, printTargets } from '../report.mjs';
import { sharedTool } from '../shared.mjs';
import { seeds } from './trial.mjs';

const { families } = await sharedTool('instances.mjs');

const TARGET_SECONDS = { 1000: 10, 5000: 60 };
/** What "about" allows. */
const LEEWAY = 1.2;
const RUNNER = fileURLToPath(new URL('large-run.mjs', import.meta.url));

function solveApart(instance) {
  const folder = mkdtempSync(join(tmpdir(), 'skyrounds-'));
  try {
    const file = join(folder, 'instance.json');
    writeFileSync(file, JSON.stringify(instance));
    return ['approximation', 'best'].map((algorithm) =>
      JSON.parse(execFileSync(process.execPath, [RUNNER, file, algorithm])),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function large({ quick }) {
  const [rows, targets] = [[], []];
  for (const size of quick ? [1000] : [1000, 5000]) {
    const runs = (quick ? ['patrol'] : Object.keys(families)).map((name) => {
      const [theirs, ours] = solveApart(families[name](size, seeds(1)[0]));
      const cells = [theirs, ours].map(({ robots, seconds }) => `${robots} in ${duration(seconds)}`);
      rows.push([
        name,
        size,
        ...cells,
        ours.lowerBound,
        duration(ours.cpuSeconds),
        `${Math.round(ours.megabytes)} MB`,
      ]);
      return { ...ours, fewer: ours.robots < theirs.robots };
    });
    const wins = runs.filter(({ fewer }) => fewer).length;
    const [seconds, megabytes] = ['seconds', 'megabytes'].map((key) =>
      Math.max(...runs.map((run) => run[key])),
    );
    targets.push(
      [
        `${size} vertices: fewer robots than Algorithm 1`,
        'all',
        `${wins} of ${runs.length}`,
        wins === runs.length,
      ],
      [
        `${size} vertices: longest time`,
        `about ${TARGET_SECONDS[size]} s`,
        duration(seconds),
        seconds <= LEEWAY * TARGET_SECONDS[size],
      ],
      [`${size} vertices: peak memory`, 'under 1 GB', `${Math.round(megabytes)} MB`, megabytes < 1000],
    );
  }
  printTable(
    'Robots for large instances',
    [
      'Family',
      'Vertices',
      'Algorithm 1',
      'best',
      'Lower bound',
      'Processor time of best',
      'Peak memory of best',
    ],
    rows,
  );
  printTargets('Large instances', targets);
}
