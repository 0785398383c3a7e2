import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Ask, DesktopBridge, Notice, RequestName } from '../renderer/host/desktop-bridge.ts';
import { channelOf, NOTICE_CHANNEL } from './channels.ts';

function ask<Name extends RequestName>(name: Name): Ask<Name> {
  return (...args) => ipcRenderer.invoke(channelOf(name), ...args);
}

const bridge: DesktopBridge = {
  chooseFiles: ask('chooseFiles'),
  takeWaitingFiles: ask('takeWaitingFiles'),
  recentProjects: ask('recentProjects'),
  openRecent: ask('openRecent'),
  adoptProject: ask('adoptProject'),
  saveProject: ask('saveProject'),
  saveExports: ask('saveExports'),
  showState: ask('showState'),
  closeWindow: ask('closeWindow'),
  // A file that the page made itself has no path.
  grantDropped: (files) =>
    ask('grantDropped')(files.map((file) => webUtils.getPathForFile(file)).filter(Boolean)),
  onNotice(listener) {
    ipcRenderer.on(NOTICE_CHANNEL, (_event, notice: Notice) => listener(notice));
  },
};

contextBridge.exposeInMainWorld('skyroundsDesktop', bridge);
