// The page with the desktop shell's own file handling behind it. Only Electron's dialogs and channels are stood in for.
import { mkdtempSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { answerRequests } from '../../electron/answer-requests.ts';
import { channelOf } from '../../electron/channels.ts';
import { fileHandlers } from '../../electron/file-requests.ts';
import { Grants } from '../../electron/grants.ts';
import { APP_URL, GRANTS_PATH } from '../../electron/origin.ts';
import { ShellState } from '../../electron/shell-state.ts';
import type { Notice, RequestName } from '../../renderer/host/desktop-bridge.ts';
import type { WindowState } from '../../renderer/host/host.ts';
import { listenOnLoopback } from '../../solver/node/loopback-server.ts';
import { serveApp } from '../../solver/node/serve-app.ts';
import { parseProject } from '../../solver/project/project-file.ts';
import { PAINTED_CHAPEL, shareOfColour } from './models.ts';
import { operatorForThisFile } from './operator.ts';

const folder = mkdtempSync(join(tmpdir(), 'skyrounds-'));
const projectPath = join(folder, 'Église St Anne.skyrounds');
const grants = new Grants();
const shellState = new ShellState(join(folder, 'shell.json'), folder);
const shell = {
  timesAskedWhere: 0,
  isClosed: false,
  waiting: [] as string[],
  state: undefined as WindowState | undefined,
};

const listeners = new Map<string, (event: { senderFrame: { url: string } }, ...args: unknown[]) => unknown>();
const dialogs = {
  filesToOpen: async () => [join(folder, 'odm_texturing', 'painted.obj')],
  projectToWrite: async () => (shell.timesAskedWhere++, projectPath),
  folderToWrite: async () => folder,
};
answerRequests(
  { handle: (channel, listener) => void listeners.set(channel, listener) },
  {
    ...fileHandlers(grants, shellState, dialogs, () => undefined),
    takeWaitingFiles: () => (shell.waiting.length > 0 ? grants.add(shell.waiting.splice(0)) : undefined),
    showState: (state) => void (shell.state = state),
    closeWindow: () => void (shell.isClosed = true),
  },
);

/** Electron may not isolate the page, so here it has to plan without shared shellState. */
async function serve(request: Request): Promise<Response> {
  const response = await (request.url.includes(GRANTS_PATH)
    ? grants.serve(request)
    : serveApp('dist/app', request));
  response.headers.delete('Cross-Origin-Opener-Policy');
  return response;
}

interface BridgedWindow {
  askShell(name: string, args: unknown[]): Promise<unknown>;
  hear(notice: Notice): void;
}

const app = operatorForThisFile({
  serve: () => listenOnLoopback(serve, 0),
  async prepare(context) {
    await context.exposeFunction('askShell', (name: RequestName, args: unknown[]) =>
      listeners.get(channelOf(name))?.({ senderFrame: { url: APP_URL } }, ...args),
    );
    await context.addInitScript(() => {
      const page = window as unknown as BridgedWindow;
      const onNotice = (listener: BridgedWindow['hear']) => (page.hear = listener);
      const get = (_: object, name: string) =>
        name === 'onNotice' ? onNotice : (...args: unknown[]) => page.askShell(name, args);
      Object.assign(window, { skyroundsDesktop: new Proxy({}, { get }) });
    });
  },
});

const tell = (notice: Notice) =>
  app.page.evaluate((told) => void (window as unknown as BridgedWindow).hear(told), notice);
const choose = (id: string, isFromShortcut = false) => tell({ kind: 'command', id, isFromShortcut });
const menuItem = (id: string) =>
  shell.state?.menus
    .flatMap(({ entries }) => entries)
    .find((entry) => typeof entry !== 'string' && entry.id === id);
const savedSettings = async () => (await parseProject(await readFile(projectPath), projectPath)).settings;

beforeAll(async () => {
  for (const name of ['odm_texturing', 'odm_georeferencing']) await mkdir(join(folder, name));
  for (const { name, content } of PAINTED_CHAPEL)
    await writeFile(join(folder, 'odm_texturing', name), content);
  await writeFile(join(folder, 'odm_georeferencing', 'coords.txt'), 'WGS84 UTM 31N\n500000 5761038\n');
});
afterAll(async () => {
  await shellState.written();
  await rm(folder, { recursive: true });
});

it('opens one mesh from the native menu, and finds its texture and sidecar on disk', async () => {
  expect(await app.page.getByRole('navigation', { name: 'Menus' }).count()).toBe(0);
  await expect.poll(() => menuItem('save')).toMatchObject({ isEnabled: false });
  await choose('open');
  await app.sceneIsDrawn();
  expect(shareOfColour(await app.picture(), 0)).toBeGreaterThan(0.05);
  await app.step('Site');
  await app.sees(/At 52\.000\d*, 3\.000/);
  await expect.poll(() => menuItem('save')).toMatchObject({ isEnabled: true });
});

it('asks where to save only the first time', async () => {
  for (const ceiling of [100, 90]) {
    await app.type('Ceiling', String(ceiling));
    await expect.poll(() => shell.state?.unsaved).toBe(true);
    await choose('save');
    await expect.poll(() => shell.state?.unsaved).toBe(false);
    expect(await savedSettings()).toEqual({ capture: 'moving', ceiling });
  }
  expect(shell.timesAskedWhere).toBe(1);
  expect(await app.page.title()).toBe('Église St Anne – Skyrounds');
});

it("gives the menu's Cmd+Z to text that is being typed, and to nothing behind a dialog", async () => {
  await app.field('Ceiling').press('End');
  await app.page.keyboard.type('5');
  await app.holds('Ceiling', '905');
  await choose('undo', true);
  await app.holds('Ceiling', '90');
  await app.page.keyboard.press('Enter');

  await choose('help');
  await expect.poll(() => app.page.locator('[role=dialog]:focus-within').count()).toBe(1);
  await choose('undo', true);
  await app.button('Close').click();
  await app.holds('Ceiling', '90');

  await choose('undo', true);
  await app.holds('Ceiling', '100');
  await choose('redo', true);
  await app.holds('Ceiling', '90');
});

it('writes each export into a folder of its own', async () => {
  await app.plan();
  await app.step('Export');
  for (const name of ['Église St Anne missions', 'Église St Anne missions 2']) {
    await app.button('Export 2 formats').click();
    await app.sees(`${name}.`, app.region('Export step'));
    expect(
      (await readdir(join(folder, name), { recursive: true })).filter((path) => path.endsWith('.kmz')),
    ).not.toEqual([]);
  }
});

it('keeps the window open until unsaved work has been dealt with', async () => {
  await tell({ kind: 'close-requested' });
  await app.button('Cancel').click();
  expect(shell.isClosed).toBe(false);
  await tell({ kind: 'close-requested' });
  await app.page.getByRole('dialog').getByRole('button', { name: 'Save', exact: true }).click();
  await expect.poll(() => shell.isClosed).toBe(true);
});

it('opens the project that the system hands it, though the model and its sidecar are gone', async () => {
  for (const name of ['odm_texturing', 'odm_georeferencing'])
    await rm(join(folder, name), { recursive: true });
  await app.page.close();
  shell.waiting = [projectPath];
  await app.start('#sample');
  await app.sees('all checks pass');
  expect(shareOfColour(await app.picture(), 0)).toBeGreaterThan(0.01);
  await app.step('Site');
  await app.sees(/At 52\.000\d*, 3\.000/);

  await choose('closeProject');
  await app.sees('Église St Anne.skyrounds', app.page.getByRole('group', { name: 'Recent projects' }));
});
