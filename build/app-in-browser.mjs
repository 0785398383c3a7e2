// Opens the built app in a headless Chromium, for the browser tests, the benchmark and the screenshots.
import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { findChromium } from './runtimes.mjs';
import { ROOT } from './set-up.mjs';

/** WebGL is drawn in software, so that every machine draws alike, with or without a graphics card. */
export const SOFTWARE_WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

/** @param {string[]} [moreFlags] */
export async function launchChromium(moreFlags = []) {
  const executablePath = await findChromium();
  if (!executablePath) throw new Error('There is no Chromium. Run npm test once, which installs it.');
  return chromium.launch({ executablePath, args: [...SOFTWARE_WEBGL, ...moreFlags] });
}

/** @param {string} name of a built module that uses Node */
function importBuilt(name) {
  return import(pathToFileURL(join(ROOT, 'dist/solver/node', name)).href);
}

/** @returns {Promise<import('../solver/node/loopback-server.ts').LoopbackServer>} */
export async function serveBuiltApp(appFolder = join(ROOT, 'dist/app')) {
  const [{ listenOnLoopback }, { serveApp }, { TileRoute }] = await Promise.all(
    ['loopback-server.js', 'serve-app.js', 'tile-route.js'].map(importBuilt),
  );
  const cacheFolder = join(tmpdir(), `skyrounds-tiles-${randomUUID()}`);
  const tiles = new TileRoute(cacheFolder);
  const server = await listenOnLoopback(
    (/** @type {Request} */ request) =>
      tiles.takes(request) ? tiles.serve(request) : serveApp(appFolder, request),
    0,
  );
  return {
    ...server,
    close: () => server.close().then(() => rm(cacheFolder, { recursive: true, force: true })),
  };
}

/**
 * Runs in the page before the app does. It counts, in `window.drawing`, WebGL's draw calls, the most of them in one
 * frame, and React's commits, which React reports to any developer tools that it finds.
 */
export function watchDrawing() {
  const drawing = { draws: 0, mostDrawsInFrame: 0, frames: 0, commits: 0 };
  const hook = { supportsFiber: true, inject: () => 1, onCommitFiberRoot: () => drawing.commits++ };
  Object.assign(window, { drawing, __REACT_DEVTOOLS_GLOBAL_HOOK__: hook });

  let frame = { time: document.timeline.currentTime, draws: 0 };
  for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced']) {
    const draw = Reflect.get(WebGL2RenderingContext.prototype, name);
    /**
     * @this {WebGL2RenderingContext}
     * @param {unknown[]} args
     */
    function counted(...args) {
      if (frame.time !== document.timeline.currentTime)
        frame = { time: document.timeline.currentTime, draws: 0 };
      if (frame.draws === 0) drawing.frames++;
      drawing.draws++;
      drawing.mostDrawsInFrame = Math.max(drawing.mostDrawsInFrame, ++frame.draws);
      return draw.apply(this, args);
    }
    Reflect.set(WebGL2RenderingContext.prototype, name, counted);
  }
}
