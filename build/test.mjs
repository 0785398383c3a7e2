// `npm test`: installs what is missing, Chromium too, builds, and runs every test.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium } from './runtimes.mjs';
import { installAndBuild, runScript } from './set-up.mjs';

const HOW_TO_INSTALL = `The browser tests need Chromium, and it could not be installed. Do one of these, then run npm test again:
  sudo apt-get install chromium           (Debian)
  npx playwright-core install chromium    (any system)
  set CHROMIUM_PATH to the executable of a Chrome, Chromium or Edge`;

async function installChromium() {
  console.log('Installing Chromium for the browser tests…');
  // Debian's package brings the system libraries too, but only root can install it.
  if (process.getuid?.() === 0 && existsSync('/usr/bin/apt-get')) {
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    spawnSync('apt-get', ['update', '-qq'], { stdio: 'inherit', env });
    spawnSync('apt-get', ['install', '-qq', '--no-install-recommends', 'chromium'], {
      stdio: 'inherit',
      env,
    });
  }
  if (!(await findChromium())) runScript('node_modules/playwright-core/cli.js', ['install', 'chromium']);
}

installAndBuild();
if (!(await findChromium())) await installChromium();
if (!(await findChromium())) {
  console.error(HOW_TO_INSTALL);
  process.exit(1);
}
process.exitCode = runScript('node_modules/vitest/vitest.mjs', ['run', ...process.argv.slice(2)]);
