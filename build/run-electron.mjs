// Runs Electron unpackaged, and says what to do if Linux will not let it make its sandbox.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './set-up.mjs';

const SET_USER_ID = 0o4000;

/** Kernel settings, each with the value at which it keeps user namespaces from ordinary programs. */
const RESTRICTIONS = [
  ['apparmor_restrict_unprivileged_userns', '1'],
  ['unprivileged_userns_clone', '0'],
];

/** @param {string} kernelSettings */
function restrictsNamespaces(kernelSettings) {
  return RESTRICTIONS.some(([name, value]) => {
    const path = join(kernelSettings, name);
    return existsSync(path) && readFileSync(path, 'utf8').trim() === value;
  });
}

/**
 * Without user namespaces, Chromium makes its sandbox with a helper that must run as root. npm cannot set that up.
 * @param {string} helper
 */
function lacksRoot(helper) {
  const file = statSync(helper, { throwIfNoEntry: false });
  return file !== undefined && (file.uid !== 0 || (file.mode & SET_USER_ID) === 0);
}

/** @param {string} helper */
function sandboxRemedy(helper) {
  const quoted = `'${helper.replaceAll("'", String.raw`'\''`)}'`;
  return `This system restricts user namespaces, as Ubuntu 24.04 does, and Electron's sandbox needs them or its helper.
For the desktop window, run these two commands and then npm start again:
  sudo chown root ${quoted}
  sudo chmod 4755 ${quoted}`;
}

/**
 * @param {string} executable
 * @param {string[]} args
 * @param {string} [kernelSettings] the folder that holds them
 * @returns {string | undefined} what went wrong, unless the user ended the app
 */
export function runElectron(executable, args, kernelSettings = '/proc/sys/kernel') {
  // Editors built on Electron set this in their terminals, and it would turn the runtime into plain Node.
  const { ELECTRON_RUN_AS_NODE: _runAsNode, ...env } = process.env;
  const { status, signal } = spawnSync(executable, args, { cwd: ROOT, stdio: 'inherit', env });
  if (status === 0 || signal === 'SIGINT' || signal === 'SIGTERM') return undefined;

  const helper = join(dirname(executable), 'chrome-sandbox');
  if (!restrictsNamespaces(kernelSettings) || !lacksRoot(helper)) return 'Electron could not run';
  console.error(sandboxRemedy(helper));
  return 'Electron could not start its sandbox';
}
