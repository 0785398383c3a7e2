import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { answerRequests } from '../../electron/answer-requests.ts';
import { channelOf } from '../../electron/channels.ts';
import { fileHandlers, type Dialogs, type Handlers } from '../../electron/file-requests.ts';
import { Grants } from '../../electron/grants.ts';
import { APP_URL, GRANTS_PATH } from '../../electron/origin.ts';
import { ShellState } from '../../electron/shell-state.ts';
import { InputError } from '../../solver/errors.ts';

const BYTES = Uint8Array.of(110, 101, 119);
let folder: string;
let grants: Grants;
let shellState: ShellState;

function handlersSavingTo(name: string | undefined) {
  const dialogs = {
    filesToOpen: async () => [],
    projectToWrite: async () => name && join(folder, name),
    folderToWrite: async () => join(folder, 'site'),
  };
  return fileHandlers(grants, shellState, dialogs, () => undefined);
}

beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'skyrounds-'));
  await mkdir(join(folder, 'site'));
  const files = {
    'site/a.obj': 'mesh',
    'site/a.mtl': 'paint',
    'private.txt': 'private',
    'old.skyrounds': 'old',
  };
  for (const [path, content] of Object.entries(files)) await writeFile(join(folder, path), content);
  grants = new Grants();
  shellState = new ShellState(join(folder, 'shell.json'), folder);
});
afterEach(async () => {
  await shellState.written();
  await rm(folder, { recursive: true });
});

describe('a grant', () => {
  const get = (path: string) => grants.serve(new Request(new URL(GRANTS_PATH + path, APP_URL)));

  it('serves the mesh and what lies beside it, and nothing further out', async () => {
    const { token } = grants.add([join(folder, 'site/a.mtl'), join(folder, 'site/a.obj')]);
    expect(await (await get(`${token}/names`)).json()).toEqual(['a.obj']);
    expect(await (await get(`${token}/0`)).text()).toBe('mesh');
    expect(await (await get(`${token}/0?companion=a.mtl`)).text()).toBe('paint');
    expect((await get(`${token}/0?companion=../private.txt`)).status).toBe(204);
    expect((await get(`${token}/1`)).status).toBe(404);
    expect((await get('unknown/0')).status).toBe(404);
  });

  it('says so when its file has gone', async () => {
    const response = await get(`${grants.add([join(folder, 'gone.skyrounds')]).token}/project`);
    expect([response.status, (await response.json()).message]).toEqual([
      422,
      expect.stringContaining('no such file'),
    ]);
  });
});

describe('saving', () => {
  it('never writes over a project that was picked but could not be read', async () => {
    const { token } = grants.add([join(folder, 'old.skyrounds')]);
    expect(await handlersSavingTo(undefined).saveProject(BYTES, 'old', token)).toBeUndefined();
    expect(await readFile(join(folder, 'old.skyrounds'), 'utf8')).toBe('old');
  });

  it('adds the extension, unless that would replace a file that the dialog did not ask about', async () => {
    expect(await handlersSavingTo('new').saveProject(BYTES, 'new', undefined)).toMatchObject({
      name: 'new.skyrounds',
    });
    await expect(handlersSavingTo('old').saveProject(BYTES, 'old', undefined)).rejects.toThrow(
      /already exists/,
    );
    expect(await readFile(join(folder, 'old.skyrounds'), 'utf8')).toBe('old');
  });

  it('writes no export if a name leads out of its folder', async () => {
    const files = ['a.plan', '../../b.plan'].map((path) => ({ path, content: '' }));
    await expect(handlersSavingTo(undefined).saveExports(files, 'missions')).rejects.toThrow(InputError);
    expect((await readdir(join(folder, 'site'))).sort()).toEqual(['a.mtl', 'a.obj']);
  });
});

describe('a dialog', () => {
  function dialogsPicking(path: string) {
    return {
      filesToOpen: vi.fn<Dialogs['filesToOpen']>(async () => [path]),
      projectToWrite: vi.fn<Dialogs['projectToWrite']>(async () => undefined),
      folderToWrite: vi.fn<Dialogs['folderToWrite']>(async () => folder),
    };
  }

  it('opens beside the last model, and the next export where the last one went', async () => {
    const site = join(folder, 'site');
    const dialogs = dialogsPicking(join(site, 'a.obj'));
    const handlers = fileHandlers(grants, shellState, dialogs, () => undefined);
    for (let time = 0; time < 2; time++) {
      await handlers.chooseFiles();
      await handlers.saveExports([{ path: 'a.plan', content: '' }], 'missions');
    }
    await handlers.saveProject(BYTES, 'north/south', undefined);
    expect(dialogs.filesToOpen.mock.calls).toEqual([[folder], [site]]);
    expect(dialogs.folderToWrite.mock.calls).toEqual([[site], [folder]]);
    expect(dialogs.projectToWrite.mock.calls).toEqual([[join(site, 'north-south.skyrounds')]]);
  });

  it('opens there in the next run too, unless the folder has gone', async () => {
    shellState.rememberFolder('open', join(folder, 'site'));
    await shellState.written();
    const nextRun = new ShellState(join(folder, 'shell.json'), folder);
    expect(nextRun.lastFolder('open')).toBe(join(folder, 'site'));
    await rm(join(folder, 'site'), { recursive: true });
    expect(nextRun.lastFolder('open')).toBe(folder);
  });
});

describe('the shell state', () => {
  const LAPTOP = { x: 0, y: 0, width: 1440, height: 900 };
  const MONITOR = { x: 1440, y: 0, width: 1920, height: 1080 };

  it('keeps the window where it was, unless that screen has gone', async () => {
    const bounds = { x: 1600, y: 40, width: 1300, height: 800 };
    shellState.rememberWindow(bounds, true);
    await shellState.written();
    const nextRun = new ShellState(join(folder, 'shell.json'), folder);
    expect(nextRun.windowOn([LAPTOP, MONITOR])).toEqual({ bounds, maximized: true });
    expect(nextRun.windowOn([LAPTOP])).toBeUndefined();
  });

  it('lists each recent project once, the latest first, and opens no other path', () => {
    for (const name of ['a', 'b', 'a']) shellState.rememberProject(join(folder, `${name}.skyrounds`));
    expect(shellState.recentProjects().map(({ name }) => name)).toEqual(['a.skyrounds', 'b.skyrounds']);
    expect(() => handlersSavingTo(undefined).openRecent(join(folder, 'private.txt'))).toThrow(InputError);
  });

  it('starts afresh from a damaged file', () => {
    expect(new ShellState(join(folder, 'private.txt'), folder).recentProjects()).toEqual([]);
  });
});

it("answers only the app's own page, and sends a failure back with its remedy", async () => {
  const handle = vi.fn<Parameters<typeof answerRequests>[0]['handle']>();
  answerRequests({ handle }, handlersSavingTo(undefined) as Handlers);
  const [, listener] = handle.mock.calls.find(([channel]) => channel === channelOf('grantDropped')) ?? [];
  expect(await listener?.({ senderFrame: { url: APP_URL } }, [])).toMatchObject({
    failure: { remedy: 'Save it to disk first.' },
  });
  await expect(listener?.({ senderFrame: { url: 'skyrounds://app.example/' } }, [])).rejects.toThrow(
    /not the app/,
  );
  await expect(listener?.({ senderFrame: null }, [])).rejects.toThrow(/not the app/);
});
