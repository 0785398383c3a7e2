// What `npm start` and `npm test` share. It runs before anything is installed, so it imports only Node's own modules.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a script with this Node, on this terminal.
 * @param {string} script from the root of the checkout
 * @param {string[]} args
 * @returns {number} its exit status
 */
export function runScript(script, args) {
  return spawnSync(process.execPath, [script, ...args], { cwd: ROOT, stdio: 'inherit' }).status ?? 1;
}

/** @param {string} command of npm, which ends this process if it fails */
function npm(command) {
  // On Windows npm is a batch file, which only a shell can run.
  const { status } = spawnSync(`npm ${command}`, { cwd: ROOT, stdio: 'inherit', shell: true });
  if (status === 0) return;
  console.error(`"npm ${command}" failed. Its messages are above.`);
  process.exit(status ?? 1);
}

/** @param {string} path from the root of the checkout */
function readJson(path) {
  return JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
}

function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return (
      existsSync(join(ROOT, manifest)) &&
      readJson(manifest).version === locked[`node_modules/${name}`]?.version
    );
  });
}

export function installAndBuild() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Skyrounds needs Node.js 20.19 or later, and this is ${process.versions.node}.`);
    process.exit(1);
  }
  if (!isInstalled()) {
    console.log('Installing dependencies…');
    npm('ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error');
  }
  console.log('Building…');
  npm('run --silent build');
}
