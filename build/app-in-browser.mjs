// Opens the built app in a headless Chromium, for the browser tests, the benchmark and the screenshots.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { findChromium } from './runtimes.mjs';
import { ROOT } from './set-up.mjs';

/** WebGL is drawn in software, so that every machine draws alike, with or without a graphics card. */
const FLAGS = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-background-networking'];

/** @param {string[]} [moreFlags] */
export async function launchChromium(moreFlags = []) {
  const executablePath = await findChromium();
  if (!executablePath) throw new Error('There is no Chromium. Run npm test once, which installs it.');
  return chromium.launch({ executablePath, args: [...FLAGS, ...moreFlags] });
}

/** @param {string} name of a built module of the command line */
function importBuilt(name) {
  return import(pathToFileURL(join(ROOT, 'dist/solver/cli', name)).href);
}

/** @returns {Promise<import('../solver/cli/loopback-server.ts').LoopbackServer>} */
export async function serveBuiltApp() {
  const [{ listenOnLoopback }, { serveApp }] = await Promise.all(
    ['loopback-server.js', 'serve-app.js'].map(importBuilt),
  );
  return listenOnLoopback((/** @type {Request} */ request) => serveApp(join(ROOT, 'dist/app'), request), 0);
}
