import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { duration, printTable } from '../report.mjs';
import { sharedTool } from '../shared.mjs';
import { seeds } from './trial.mjs';

const { families } = await sharedTool('instances.mjs');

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
  const rows = [];
  for (const size of quick ? [1000] : [1000, 5000]) {
    for (const name of quick ? ['patrol'] : Object.keys(families)) {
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
    }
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
}
