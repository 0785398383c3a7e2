// Packages the app round a stand-in for Electron's runtime. That tests the configuration and the contents of
// app.asar, and nothing more. Run `npm run build` first.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { launchChromium, serveBuiltApp } from '../../build/app-in-browser.mjs';
import { ROOT } from '../../build/set-up.mjs';
import { check, finish } from './files/tally.mjs';

/** What marks the fuses in Electron's executable, then their version and count. A character for each follows. */
const FUSE_HEADER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08';

const scratch = mkdtempSync(join(tmpdir(), 'skyrounds-asar-'));
const unpacked = join(scratch, 'unpacked');
const read = (path) => readFileSync(join(unpacked, path), 'utf8');
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => statSync(join(folder, path)).isFile())
    .sort();

await check('electron-builder accepts the configuration and writes app.asar', () => {
  const runtime = join(scratch, 'runtime');
  mkdirSync(join(runtime, 'resources'), { recursive: true });
  writeFileSync(join(runtime, 'electron'), FUSE_HEADER + '10110001', { mode: 0o755 });
  const overrides = [`-c.electronDist=${runtime}`, `-c.directories.output=${join(scratch, 'release')}`];
  const args = [
    '--config',
    'build/electron-builder.json',
    '--linux',
    '--dir',
    '--x64',
    '--publish',
    'never',
    ...overrides,
  ];
  execFileSync(process.execPath, ['node_modules/electron-builder/cli.js', ...args], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  const archive = join(scratch, 'release/linux-unpacked/resources/app.asar');
  extractAll(archive, unpacked);
  return `${(statSync(archive).size / 1e6).toFixed(1)} MB`;
});

await check('it sets the fuses that keep the executable from running other code', () => {
  const executable = readFileSync(join(scratch, 'release/linux-unpacked/skyrounds-app'), 'latin1');
  const fuses = Array.from(executable.slice(FUSE_HEADER.length), (state) => state === '1');
  const [runAsNode, , nodeOptions, inspect, , onlyFromAsar, , filePrivileges] = fuses;
  assert.deepEqual([runAsNode, nodeOptions, inspect, filePrivileges], [false, false, false, false]);
  assert.equal(onlyFromAsar, true);
});

await check('it holds the whole page, the shell, the icon and the licence, and nothing else', () => {
  const page = filesIn(join(ROOT, 'dist/app')).map((path) => `dist/app/${path}`);
  const rest = [
    'LICENSE',
    'assets/icon.png',
    'dist/electron/main.mjs',
    'dist/electron/preload.cjs',
    'package.json',
  ];
  assert.deepEqual(filesIn(unpacked), [...page, ...rest].sort());
});

await check("its entry point imports only Electron and Node's own modules", () => {
  const { main } = JSON.parse(read('package.json'));
  execFileSync(process.execPath, ['--check', join(unpacked, main)]);
  const imported = Array.from(read(main).matchAll(/^import .*?["'](.+)["'];$/gm), ([, name]) => name);
  assert.deepEqual([...new Set(imported.filter((name) => !/^(node:|module$)/.test(name)))], ['electron']);
});

await check('its preload script needs only what a sandbox provides', () => {
  const required = Array.from(
    read('dist/electron/preload.cjs').matchAll(/require\(["'](.+?)["']\)/g),
    ([, name]) => name,
  );
  assert.deepEqual(required, ['electron']);
});

await check('the packaged page opens the sample in Chromium', async () => {
  const [server, browser] = await Promise.all([serveBuiltApp(join(unpacked, 'dist/app')), launchChromium()]);
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.goto(`${server.url}#sample`);
    await page.getByText('sample.obj').waitFor({ timeout: 60_000 });
    assert.deepEqual(errors, []);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
});

rmSync(scratch, { recursive: true });
finish();
