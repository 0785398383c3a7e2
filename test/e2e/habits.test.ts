import axe from 'axe-core';
import { beforeAll, expect, it } from 'vitest';
import { watchDrawing } from '../../build/app-in-browser.mjs';
import { CHAPEL } from './models.ts';
import { operatorForThisFile } from './operator.ts';

const app = operatorForThisFile({ prepare: (context) => context.addInitScript(watchDrawing) });

async function seriousFindings(): Promise<string[]> {
  // Evaluated through the debugger, since the page's policy allows no injected script.
  if (await app.page.evaluate(() => !('axe' in window))) await app.page.evaluate(axe.source);
  const { violations } = await app.page.evaluate(() =>
    (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ['violations'] }),
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 160)} ${failureSummary}`),
    );
}

/** Presses Tab until the control of that name has the focus. */
async function tabTo(name: RegExp): Promise<void> {
  for (let press = 0; press < 120; press++) {
    await app.page.keyboard.press('Tab');
    const focused = await app.page.evaluate(() => {
      const { ariaLabel, labels, innerText } = document.activeElement as HTMLInputElement;
      return ariaLabel ?? labels?.[0]?.innerText ?? innerText;
    });
    if (name.test(focused)) return;
  }
  throw new Error(`Tab never reaches ${name}.`);
}

const counts = () =>
  app.page.evaluate(() => ({
    ...(window as unknown as { drawing: { draws: number; commits: number } }).drawing,
  }));

beforeAll(() => app.sees('Try the sample'));

it('has no serious accessibility finding on the first screen, and isolates the page', async () => {
  expect(await seriousFindings()).toEqual([]);
  expect(await app.page.evaluate(() => crossOriginIsolated)).toBe(true);
});

it('can mark the model, plan and play from the keyboard alone', async () => {
  await app.open(CHAPEL);
  const { keyboard } = app.page;
  await tabTo(/^Freshness/);
  await keyboard.press('Enter');
  await tabTo(/^Mark a part/);
  await keyboard.press('Enter');
  await keyboard.press('Enter');
  const east = Number(await app.field('East').inputValue());
  await tabTo(/^Drag to move/);
  await keyboard.press('ArrowRight');
  expect(Number(await app.field('East').inputValue())).toBeCloseTo(east + 1, 1);

  await tabTo(/^Photograph every/);
  await keyboard.type('7');
  await app.work(() => keyboard.press('Control+Enter'));
  await app.sees(/Zone 1\s+every 7 min/);
  await app.sees('all checks pass');
  await keyboard.press('Space');
  await app.button('Pause').waitFor();
  await keyboard.press('Space');
  await app.button('Play').waitFor();
});

it('has no serious accessibility finding in any step or tab, in either theme', async () => {
  const steps = ['Model', 'Site', 'Views', 'Freshness', 'Fleet', 'Export'];
  const tabs = ['Timeline', 'Viewpoints', 'Timetable', 'Fleet size', 'Algorithms', 'Lost drone'];
  await app.tab('Fleet size');
  await app.work(() => app.button('Compare fleet sizes').click());
  await app.page.keyboard.press('n');
  const findings: string[] = [];
  for (const theme of ['Dark theme', 'Light theme']) {
    await app.menu('View', theme);
    for (const [index, step] of steps.entries()) {
      await app.step(step);
      if (step !== 'Export') await app.page.getByText('More settings').click();
      await app.tab(tabs[index]);
      findings.push(...(await seriousFindings()));
    }
  }
  await app.page.keyboard.press('F1');
  await app.sees('Ctrl+Enter', app.page.getByRole('dialog', { name: 'Shortcuts and about' }));
  findings.push(...(await seriousFindings()));
  await app.page.keyboard.press('Escape');
  expect([...new Set(findings)]).toEqual([]);
});

it('draws nothing while idle, and plays with no React render for each frame', async () => {
  await app.tab('Timeline');
  await app.page.getByLabel('Playback speed').selectOption('1');
  await app.button('Play').click();
  await app.page.locator('figure[aria-label="Surface age"][aria-busy=false]').waitFor();
  await app.settle();
  const playing = await counts();
  for (let round = 0; round < 5; round++) await app.settle();
  const played = await counts();
  expect(playing.commits).toBeGreaterThan(0);
  expect(played.draws).toBeGreaterThan(playing.draws + 20);
  expect(played.commits).toBe(playing.commits);

  await app.button('Pause').click();
  await app.settle();
  const paused = await counts();
  for (let round = 0; round < 5; round++) await app.settle();
  expect((await counts()).draws).toBe(paused.draws);
});

it('keeps the unit of a field whatever is typed, and shows the stand-off that the plan chose', async () => {
  await app.step('Views');
  expect(await app.field('Stand-off').getAttribute('placeholder')).toBe('12');

  await app.step('Freshness');
  await app.type('Mean latency', '150');
  await app.holds('Mean latency', '150');
  await app.type('Shortest latency', '90s');
  await app.holds('Shortest latency', '1.5');
  await app.type('Shortest latency', '9');
  expect((await app.saved()).settings).toMatchObject({ minLatency: 540, meanLatency: 9000 });
});

it('offers a plan in place of the export, and puts down the tool in hand when it arrives', async () => {
  await app.step('Fleet');
  await app.button('Plan the flights').waitFor();
  await app.step('Freshness');
  await app.button('Mark a part').click();
  await app.plan();
  expect(await app.page.getByText('Click the part of the model').count()).toBe(0);
  await app.step('Fleet');
  await app.button('Next: Export').waitFor();
});

it('darkens the scene too, works in feet, and remembers both', async () => {
  const [lightSky] = await app.picture();
  await app.menu('View', 'Dark theme');
  const [darkSky] = await app.picture();
  expect([lightSky[0] > 200, darkSky[0] < 60]).toEqual([true, true]);

  await app.menu('View', 'Imperial units');
  await app.step('Site');
  await app.holds('Clearance', '16.4');
  await app.type('Ceiling', '400');
  await app.sees(/\d ft/, app.page.locator('.scale-bar'));
  expect((await app.saved()).settings.ceiling).toBeCloseTo(121.92, 6);

  await app.page.close();
  await app.start('#sample');
  await app.sees(/Height\s+2\d\d ft/);
  expect(await app.page.locator('html').getAttribute('data-mantine-color-scheme')).toBe('dark');
});
