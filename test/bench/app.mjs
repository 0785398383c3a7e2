// The app's speed and memory, measured in a headless Chromium that draws in software.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium, serveBuiltApp, watchDrawing } from '../../build/app-in-browser.mjs';
import { packProject } from '../../dist/solver/project/project-file.js';
import { printFigures } from './report.mjs';

const SAMPLE = readFileSync(new URL('../../assets/sample.obj', import.meta.url));
/** The paper's views on a fine grid, and a short search: the quickest way to a plan of the size to be drawn. */
const LARGE_MISSION = {
  paper: true,
  viewpoints: 1000,
  standoff: 7,
  clearance: 3,
  gridSpacing: 4,
  algorithm: 'best',
  drones: 10,
  timeLimit: 3,
  endurance: 1800,
};
/** Without its compilers, whose output grows as functions are used more, V8 counts only what the app holds. */
const MEMORY_FLAGS = [
  '--enable-blink-features=ForceEagerMeasureMemory',
  '--js-flags=--no-opt --no-maglev --no-sparkplug',
];
const PLAY_MS = 10_000;
const IDLE_MS = 3000;

async function inApp(flags, measure) {
  const [server, browser] = await Promise.all([serveBuiltApp(), launchChromium(flags)]);
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    page.setDefaultTimeout(900_000);
    page.on('filechooser', () => undefined);
    await page.addInitScript(watchDrawing);
    await page.goto(server.url);
    await page.getByText('Try the sample').waitFor();
    await measure(page);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

const button = (page, name) => page.getByRole('button', { name, exact: true });
const counts = (page) => page.evaluate(() => ({ ...window.drawing }));

/** From disk: a file that Playwright hands over as text stays in the page's memory. */
async function openProject(page, name, settings) {
  const folder = mkdtempSync(join(tmpdir(), 'skyrounds-'));
  const path = join(folder, `${name}.skyrounds`);
  writeFileSync(path, packProject({ files: [{ path: 'sample.obj', data: SAMPLE }], settings }));
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.keyboard.press('Control+o')]);
  await chooser.setFiles(path);
  await page.waitForFunction((title) => document.title.startsWith(title) && window.drawing.draws > 0, name);
  await page.waitForTimeout(1500);
  rmSync(folder, { recursive: true });
}

/** The longest task from the press on Plan until the engine has answered, and the longest in showing its answer. */
function planWatchingTasks(page) {
  return page.evaluate(async () => {
    const tasks = [];
    new PerformanceObserver((list) => tasks.push(...list.getEntries())).observe({ type: 'longtask' });
    const answeredAt = await new Promise((resolve) => {
      const watcher = new MutationObserver(() => {
        if (document.querySelector('.plan-tabs, [role=alert]')) resolve(performance.now());
      });
      watcher.observe(document.body, { childList: true, subtree: true });
      setTimeout(() => document.querySelector('button[title^="Plan "]').click());
    });
    // That was the first plan. The last one is shown when the job ends.
    while (document.querySelector('[role=progressbar]'))
      await new Promise((resolve) => setTimeout(resolve, 200));
    await new Promise((resolve) => setTimeout(resolve, 4000));
    const failure = document.querySelector('[role=alert]')?.textContent;
    if (failure) throw new Error(failure);

    const longest = (chosen) => Math.max(0, ...chosen.map(({ duration }) => duration));
    const isPlanning = ({ startTime, duration }) => startTime + duration < answeredAt - 1;
    return {
      planningMs: longest(tasks.filter(isPlanning)),
      showingMs: longest(tasks.filter((task) => !isPlanning(task))),
    };
  });
}

/** The browser reports no task under 50 ms. */
const taskFigure = (ms) => (ms === 0 ? 'under 50 ms' : `${ms.toFixed(0)} ms`);

export const benchmarks = {
  'app-speed': ({ quick }) =>
    inApp([], async (page) => {
      await openProject(
        page,
        'large',
        quick ? { ...LARGE_MISSION, viewpoints: 100, gridSpacing: 8 } : LARGE_MISSION,
      );
      const { planningMs, showingMs } = await planWatchingTasks(page);
      const summary = await page.getByRole('region', { name: 'Results' }).innerText();
      const title = `${/Viewpoints\s+([\d,]+)/.exec(summary)[1]} viewpoints and ${/^\d+/.exec(summary)[0]} drones`;
      const figures = [];
      figures.push(['Longest main-thread task while planning', taskFigure(planningMs)]);
      figures.push([
        'Longest task in then showing the plan, with the canvas resized in software',
        taskFigure(showingMs),
      ]);

      await page.keyboard.press('n');
      await button(page, 'Play').click();
      await page.locator('figure[aria-label="Surface age"][aria-busy=false]').waitFor();
      await page.waitForTimeout(2000);
      const before = await counts(page);
      await page.waitForTimeout(PLAY_MS);
      const after = await counts(page);
      const [frames, commits] = [after.frames - before.frames, after.commits - before.commits];
      figures.push(['Most draw calls in a frame', after.mostDrawsInFrame]);
      figures.push(['React renders in playback', `${commits} in ${frames} frames`]);

      await button(page, 'Pause').click();
      await page.waitForTimeout(2000);
      const paused = await counts(page);
      await page.waitForTimeout(IDLE_MS);
      const idleDraws = (await counts(page)).draws - paused.draws;
      figures.push([`Draw calls in ${IDLE_MS / 1000} s of idling`, idleDraws]);
      printFigures(title, figures);
    }),

  'app-memory': ({ quick }) =>
    inApp(MEMORY_FLAGS, async (page) => {
      await page.evaluate(() => {
        const { prototype } = WebGL2RenderingContext;
        window.liveBuffers = 0;
        for (const [name, change] of Object.entries({ createBuffer: 1, deleteBuffer: -1 })) {
          const original = prototype[name];
          prototype[name] = function (...args) {
            window.liveBuffers += change;
            return original.apply(this, args);
          };
        }
      });
      const models = quick ? 3 : 10;
      const readings = [];
      // Two models come first, so that code that is compiled on first use is not counted as growth.
      for (let model = -1; model <= models; model++) {
        await openProject(page, `model ${model}`, {});
        if (model !== 0 && model !== models) continue;
        const { bytes, buffers } = await page.evaluate(async () => ({
          bytes: (await performance.measureUserAgentSpecificMemory()).bytes,
          buffers: window.liveBuffers,
        }));
        readings.push({ megabytes: bytes / 1e6, buffers, workers: page.workers().length });
      }
      const [first, last] = readings;
      const title = `Opening ${models} models in turn`;
      const figures = [];
      const memory = `${first.megabytes.toFixed(1)} MB to ${last.megabytes.toFixed(1)} MB`;
      figures.push(['Memory of the page and its workers', memory]);
      figures.push(['Graphics buffers', `${first.buffers} to ${last.buffers}`]);
      figures.push(['Workers', `${first.workers} to ${last.workers}`]);
      printFigures(title, figures);
    }),
};
