import { host } from '../../host/current-host.ts';
import { closeProject, openFiles, openSample } from '../../state/open-project.ts';
import { hasProject } from '../../state/project.ts';
import { saveProject } from '../../state/save-project.ts';
import { afterTyping, type Command } from '../../ui/command.ts';
import { startDrawing } from './outline/outline.ts';

export const openCommand: Command = {
  id: 'open',
  label: 'Open…',
  shortcut: 'CmdOrCtrl+O',
  menu: { title: 'File', group: 1 },
  run: afterTyping(() => openFiles(host.chooseFiles())),
};

export const drawOutlineCommand: Command = {
  id: 'drawOutline',
  label: 'Draw a building on the map…',
  menu: { title: 'File', group: 1 },
  run: afterTyping(startDrawing),
};

export const openSampleCommand: Command = {
  id: 'openSample',
  label: 'Open the sample',
  menu: { title: 'File', group: 1 },
  run: openSample,
};

export const saveCommand: Command = {
  id: 'save',
  label: 'Save',
  shortcut: 'CmdOrCtrl+S',
  menu: { title: 'File', group: 2 },
  run: afterTyping(saveProject),
  isEnabled: hasProject,
};

export const saveAsCommand: Command = {
  id: 'saveAs',
  label: 'Save as…',
  shortcut: 'CmdOrCtrl+Shift+S',
  menu: { title: 'File', group: 2 },
  run: afterTyping(() => saveProject({ askWhere: true })),
  isEnabled: hasProject,
};

export const closeProjectCommand: Command = {
  id: 'closeProject',
  label: 'Close project',
  menu: { title: 'File', group: 3 },
  run: closeProject,
  isEnabled: hasProject,
};
