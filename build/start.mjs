// `npm start`: installs what is missing, builds, and opens the app on the sample building.
import { spawnSync } from 'node:child_process';
import { runElectron } from './run-electron.mjs';
import { findElectron, hasDisplay } from './runtimes.mjs';
import { installAndBuild, ROOT, runScript } from './set-up.mjs';

const DOWNLOAD_TIMEOUT_MS = 300_000;

/** @returns {string | undefined} why the desktop window could not be opened */
function runDesktopApp() {
  if (!hasDisplay()) return 'There is no display for a desktop window';
  if (!findElectron()) {
    console.log("Downloading Electron's runtime…");
    const options = { cwd: ROOT, timeout: DOWNLOAD_TIMEOUT_MS };
    spawnSync(process.execPath, ['node_modules/electron/install.js'], options);
  }
  const electron = findElectron();
  if (!electron) return "Electron's runtime could not be downloaded";
  return runElectron(electron, ['dist/electron/main.mjs', '--sample']);
}

installAndBuild();
const args = process.argv.slice(2);
const obstacle = args.includes('--browser') ? 'You asked for --browser' : runDesktopApp();
if (obstacle) {
  console.log(`${obstacle}, so the same app opens in your browser.`);
  const uiArgs = args.filter((arg) => arg !== '--browser');
  process.exitCode = runScript('dist/solver/cli/main.js', ['ui', '--sample', ...uiArgs]);
}
