// Installs the last commit outside the checkout, from `npm pack` and from a git URL, and uses each installation.
// It needs the npm registry, and takes a few minutes.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../build/set-up.mjs';
import { check, finish } from './files/tally.mjs';

const LIBRARY_USE = `
import { memorySource, Planner, readModel, type Plan } from 'skyrounds';

export async function planFor(data: Uint8Array): Promise<Plan> {
  const planner = new Planner(await readModel(memorySource([{ path: 'sample.obj', data }])));
  return (await planner.plan({ viewpoints: 12, quality: 'draft' })).plan;
}

// @ts-expect-error A latency is a number of seconds. Without types, this line would pass.
export const wrong: Parameters<Planner['plan']>[0] = { minLatency: '8min' };
`;
const LIBRARY_RUN = `
import { readFileSync } from 'node:fs';
import { planFor } from './use.js';
console.log((await planFor(readFileSync('node_modules/skyrounds/assets/sample.obj'))).viewpoints.length);
`;

const scratch = mkdtempSync(join(tmpdir(), 'skyrounds-install-'));
const run = (folder, program, ...args) =>
  execFileSync(program, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });

function packedTarball() {
  const clone = join(scratch, 'clone');
  run(scratch, 'git', 'clone', '--quiet', ROOT, clone);
  symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'));
  run(clone, 'npm', 'pack', '--pack-destination', scratch);
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
}

async function servesTheApp(command) {
  const ui = spawn(command, ['ui', '--port', '0', '--no-open']);
  try {
    const [printed] = await Promise.race([once(ui.stdout, 'data'), once(ui, 'exit')]);
    const url = /http:\S+/.exec(String(printed))?.[0];
    assert(url, 'It printed no address.');
    const script = /src="(.+?\.js)"/.exec(await (await fetch(url)).text())?.[1];
    assert(script, 'The page names no script.');
    assert.equal((await fetch(new URL(script, url))).status, 200);
  } finally {
    ui.kill();
  }
}

const SOURCES = {
  'npm pack': packedTarball,
  'a git URL': () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  const folder = join(scratch, `from ${name}`);
  const command = join(folder, 'node_modules/.bin/skyrounds');
  await check(`installs from ${name}`, () => {
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
    run(folder, 'npm', 'install', '--no-audit', '--no-fund', source());
  });
  await check(`skyrounds plan, from ${name}`, () => {
    run(
      folder,
      command,
      'plan',
      'node_modules/skyrounds/assets/sample.obj',
      '--viewpoints',
      '20',
      '--out',
      'mission',
    );
    assert.equal(JSON.parse(readFileSync(join(folder, 'mission/plan.json'), 'utf8')).viewpoints.length, 20);
  });
  await check(`skyrounds ui, from ${name}`, () => servesTheApp(command));
  await check(`the engine as a typed library, from ${name}`, () => {
    writeFileSync(join(folder, 'use.ts'), LIBRARY_USE);
    const options = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--skipLibCheck'];
    run(folder, join(ROOT, 'node_modules/.bin/tsc'), ...options, 'use.ts');
    assert.equal(run(folder, process.execPath, '--input-type=module', '--eval', LIBRARY_RUN).trim(), '12');
  });
}

rmSync(scratch, { recursive: true });
finish();
