import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, dialog, ipcMain, Menu, nativeTheme, protocol, type BrowserWindow } from 'electron';
import type { Notice } from '../renderer/host/desktop-bridge.ts';
import type { WindowState } from '../renderer/host/host.ts';
import { serveApp } from '../solver/node/serve-app.ts';
import { usualCacheFolder } from '../solver/node/tile-cache.ts';
import { TileRoute } from '../solver/node/tile-route.ts';
import { answerRequests } from './answer-requests.ts';
import { NOTICE_CHANNEL } from './channels.ts';
import { systemDialogs } from './dialogs.ts';
import { fileHandlers } from './file-requests.ts';
import { Grants } from './grants.ts';
import { menuTemplate } from './menu-template.ts';
import { APP_SCHEME, APP_URL, GRANTS_PATH } from './origin.ts';
import { ShellState } from './shell-state.ts';
import { createWindow } from './window.ts';

const DIST_FOLDER = fileURLToPath(new URL('..', import.meta.url));
const NOTHING_OPEN: WindowState = { unsaved: false, theme: 'system', menus: [] };

const grants = new Grants();
let window: BrowserWindow | undefined;
let state = NOTHING_OPEN;
/** Kept until the page takes them, because the system may ask before the page is ready. */
let waitingPaths: string[] = [];

function tell(notice: Notice): void {
  window?.webContents.send(NOTICE_CHANNEL, notice);
}

function offerFiles(paths: string[]): void {
  if (paths.length === 0) return;
  waitingPaths = paths;
  tell({ kind: 'files-waiting' });
}

function pathsIn(argv: string[], folder: string): string[] {
  // Unpackaged, the first argument that is no flag is this script.
  const names = argv.slice(1).filter((arg) => !arg.startsWith('-'));
  // Linux file managers may give an address in place of a path.
  const pathOf = (name: string): string =>
    name.startsWith('file://') ? fileURLToPath(name) : resolve(folder, name);
  return names.slice(app.isPackaged ? 0 : 1).map(pathOf);
}

function showMenu(shellState: ShellState): void {
  const template = menuTemplate({
    isMac: process.platform === 'darwin',
    menus: state.menus,
    recent: shellState.recentProjects(),
    run(id, isFromShortcut) {
      tell({ kind: 'command', id, isFromShortcut });
      // Electron flips a ticked item by itself, even when the command changes nothing.
      showMenu(shellState);
    },
    openRecent: (path) => offerFiles([path]),
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

function guardUnsavedWork(guarded: BrowserWindow): void {
  let isHung = false;
  guarded.on('unresponsive', () => (isHung = true));
  guarded.on('responsive', () => (isHung = false));
  guarded.on('close', (event) => {
    // A page that hangs cannot ask, and its work is kept for recovery.
    if (!state.unsaved || isHung) return;
    event.preventDefault();
    tell({ kind: 'close-requested' });
  });
  guarded.webContents.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    state = NOTHING_OPEN;
    const { response } = await dialog.showMessageBox(guarded, {
      type: 'error',
      message: reason === 'oom' ? 'Skyrounds ran out of memory.' : 'Skyrounds stopped unexpectedly.',
      detail: 'Unsaved work is offered on the start screen.',
      buttons: ['Start again', 'Quit'],
    });
    if (response === 0) await guarded.loadURL(APP_URL);
    else guarded.close();
  });
}

async function start(): Promise<void> {
  const tiles = new TileRoute(usualCacheFolder());
  protocol.handle(APP_SCHEME, (request) => {
    if (request.url.startsWith(APP_URL + GRANTS_PATH.slice(1))) return grants.serve(request);
    return tiles.takes(request) ? tiles.serve(request) : serveApp(join(DIST_FOLDER, 'app'), request);
  });
  const shellState = new ShellState(join(app.getPath('userData'), 'shell.json'), app.getPath('documents'));
  const opened = createWindow(DIST_FOLDER, shellState);
  window = opened;
  opened.on('closed', () => {
    window = undefined;
    void shellState.written().then(() => app.quit());
  });
  guardUnsavedWork(opened);
  showMenu(shellState);

  answerRequests(ipcMain, {
    ...fileHandlers(grants, shellState, systemDialogs(opened), (path) => {
      app.addRecentDocument(path);
      showMenu(shellState);
    }),
    takeWaitingFiles: () => (waitingPaths.length > 0 ? grants.add(waitingPaths.splice(0)) : undefined),
    showState(next) {
      state = next;
      nativeTheme.themeSource = state.theme;
      opened.setDocumentEdited(state.unsaved);
      showMenu(shellState);
    },
    closeWindow() {
      state = NOTHING_OPEN;
      opened.close();
    },
  });
  await opened.loadURL(process.argv.includes('--sample') ? `${APP_URL}#sample` : APP_URL);
}

app.setName('Skyrounds');
// Unpackaged, the folder would be Electron's own, shared with every other unpackaged app.
const userData = app.commandLine.getSwitchValue('user-data-dir') || join(app.getPath('appData'), 'Skyrounds');
mkdirSync(userData, { recursive: true });
app.setPath('userData', userData);
// Some releases do not isolate a page that asks for it, and the workers would copy the mesh.
app.commandLine.appendSwitch('enable-features', 'SharedArrayBuffer');
protocol.registerSchemesAsPrivileged([
  { scheme: APP_SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
]);

if (app.requestSingleInstanceLock()) {
  offerFiles(pathsIn(process.argv, process.cwd()));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    offerFiles([path]);
  });
  app.on('second-instance', (_event, argv, folder) => {
    offerFiles(pathsIn(argv, folder));
    if (window?.isMinimized()) window.restore();
    window?.focus();
  });
  // With no listener Electron would quit at once, before the window's place is on disk.
  app.on('window-all-closed', () => undefined);
  // Electron is not ready until this module has finished, so it must not await that.
  app
    .whenReady()
    .then(start)
    .catch((error: unknown) => {
      dialog.showErrorBox('Skyrounds could not start', String(error));
      app.exit(1);
    });
} else {
  app.quit();
}
