import { join } from 'node:path';
import { BrowserWindow, nativeTheme, screen } from 'electron';
import { isAppUrl } from './origin.ts';
import { restrictSession } from './restrict-session.ts';
import type { ShellState } from './shell-state.ts';

/** A sandboxed window, where it last stood, that can show nothing but the app. */
export function createWindow(distFolder: string, shellState: ShellState): BrowserWindow {
  const remembered = shellState.windowOn(screen.getAllDisplays().map((display) => display.workArea));
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    ...(remembered?.bounds ?? { width: Math.min(1500, width), height: Math.min(940, height) }),
    minWidth: 1024,
    minHeight: 640,
    title: 'Skyrounds',
    icon: join(distFolder, '../assets/icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#161a21' : '#ffffff',
    webPreferences: {
      preload: join(distFolder, 'electron/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spelling checker would download dictionaries.
      spellcheck: false,
    },
  });
  if (remembered?.maximized) window.maximize();
  window.on('close', () => shellState.rememberWindow(window.getNormalBounds(), window.isMaximized()));

  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => {
    if (!isAppUrl(event.url)) event.preventDefault();
  });
  restrictSession(webContents.session);
  return window;
}
