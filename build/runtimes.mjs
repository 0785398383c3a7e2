// Finds the two programs that npm does not install: Electron's runtime, and a Chromium for the browser tests.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT } from './set-up.mjs';

const CHROMIUM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const CHROMIUM_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

/**
 * Unlike importing `electron`, this never starts a download.
 * @returns {string | undefined} the path of the executable
 */
export function findElectron() {
  const folder = join(ROOT, 'node_modules', 'electron');
  const record = join(folder, 'path.txt');
  const executable = existsSync(record) && join(folder, 'dist', readFileSync(record, 'utf8'));
  return executable && existsSync(executable) ? executable : undefined;
}

export function hasDisplay() {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** @returns {Promise<string | undefined>} the path of the executable */
export async function findChromium() {
  const { chromium } = await import('playwright-core');
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = CHROMIUM_NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const places = [process.env.CHROMIUM_PATH, chromium.executablePath(), ...onPath, ...CHROMIUM_PLACES];
  return places.find((place) => place && existsSync(place));
}
