import { spawnSync } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { parseProject } from '../../solver/project/project-file.ts';
import { CHAPEL } from './models.ts';
import { operatorForThisFile } from './operator.ts';

const app = operatorForThisFile();
const results = () => app.region('Results');
let project: { name: string; content: Uint8Array };

beforeAll(async () => {
  await app.open(CHAPEL);
  await app.step('Freshness');
  await app.type('Mean latency', '20');
  await app.plan();
  project = await app.save();
});

it('opens a recent project with its model, settings and plan, after a restart', async () => {
  const before = await results().innerText();
  await app.page.close();
  await app.start();
  await app.button(/^chapel\.skyrounds/).click();
  await app.sees('all checks pass');
  expect(await results().innerText()).toBe(before);
  expect(await app.page.title()).toBe('chapel – Skyrounds');
  await app.step('Freshness');
  await app.holds('Mean latency', '20');
});

it('saves a file from which the command line makes the same plan', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'skyrounds-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, project.name), project.content);
  const run = spawnSync(process.execPath, [
    'dist/solver/cli/main.js',
    'plan',
    join(folder, project.name),
    '--out',
    folder,
  ]);
  expect(run.status).toBe(0);

  const fromApp = (await parseProject(project.content, project.name)).planned?.plan;
  const { viewpoints, drones } = JSON.parse(await readFile(join(folder, 'plan.json'), 'utf8'));
  expect([viewpoints.length, drones.length]).toEqual([fromApp?.viewpoints.length, fromApp?.drones.length]);
});

it.each([
  ['an empty model', 'empty.obj', () => '', /empty\.obj is empty/],
  ['a face with no such vertex', 'bad.obj', () => 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n', /line 4/i],
  ['a file that is no model', 'notes.docx', () => 'Dear crew', /not a model/],
  [
    'a project that is cut short',
    'cut.skyrounds',
    () => project.content.subarray(0, 900),
    /cut\.skyrounds is damaged/,
  ],
  [
    'a project from a newer version',
    'new.skyrounds',
    () => zipSync({ 'project.json': strToU8('{ "format": "skyrounds-project", "version": 99 }') }),
    /newer Skyrounds[^]*Update Skyrounds/,
  ],
])('explains %s, and leaves the open plan untouched', async (_what, name, content, message) => {
  const before = await results().innerText();
  await app.pick({ name, content: content() });
  await app.sees(message, app.page.getByRole('dialog'));
  await app.button('OK').click();
  expect(await results().innerText()).toBe(before);
  expect(await app.page.title()).toBe('chapel – Skyrounds');
});

it('reports a dead worker, restarts it, and plans again', async () => {
  const engines = () => app.page.workers().filter((worker) => worker.url().includes('engine.worker'));
  await expect.poll(() => engines().length).toBe(1);
  await engines()[0].evaluate(() => void setTimeout(() => self.close()));
  await app.sees(
    'The planning engine stopped unexpectedly, and has been restarted.',
    app.page.getByRole('alert'),
  );
  await app.sees('all checks pass', results());
  await app.type('Mean latency', '25');
  await app.plan();
  await app.sees('all checks pass', results());
});

it('asks about unsaved work, and goes on only when told to', async () => {
  await app.menu('File', 'Close project');
  await app.sees('Save your changes?', app.page.getByRole('dialog'));
  await app.button('Cancel').click();
  await app.holds('Mean latency', '25');

  await app.menu('File', 'Close project');
  const file = await app.download(() =>
    app.page.getByRole('dialog').getByRole('button', { name: 'Save', exact: true }).click(),
  );
  expect((await parseProject(file.content, file.name)).settings.meanLatency).toBe(1500);
  await app.sees('Try the sample');
  expect(await app.button('Recover').count()).toBe(0);
});

/** Runs in the page. */
function autosavedCeilings(): Promise<unknown[]> {
  return new Promise((resolve) => {
    const opening = indexedDB.open('skyrounds-drafts');
    opening.addEventListener('success', () => {
      const reading = opening.result.transaction('drafts').objectStore('drafts').getAll();
      reading.addEventListener('success', () =>
        resolve(reading.result.flatMap((stored) => stored.work?.settings.ceiling ?? [])),
      );
    });
  });
}

it('warns before the page is closed, and recovers unsaved work after it has gone without warning', async () => {
  await app.open(project);
  await app.sees('all checks pass');
  await app.step('Site');
  await app.type('Ceiling', '90');

  const warning = app.page.waitForEvent('dialog');
  await app.page.close({ runBeforeUnload: true });
  expect((await warning).type()).toBe('beforeunload');
  await (await warning).dismiss();

  // A second window leaves the autosave alone until the first has ended as a crash would end it.
  const first = app.page;
  await expect.poll(() => first.evaluate(autosavedCeilings)).toEqual([90]);
  await app.start();
  await app.page.waitForTimeout(1500);
  expect(await app.button('Recover').count()).toBe(0);
  await first.close();

  await app.button('Recover').click();
  await app.sees('Outdated', results());
  await app.step('Site');
  await app.holds('Ceiling', '90');
  expect(await app.page.title()).toBe('• chapel – Skyrounds');
});
