import { useEdits } from '../../state/edits.ts';
import { chooseTool } from '../../state/tools.ts';
import { select, useWorkspace } from '../../state/workspace.ts';
import type { Command } from '../../ui/command.ts';

const history = () => useEdits.temporal.getState();

function dismiss(): void {
  const { tool, camera } = useWorkspace.getState();
  if (tool) chooseTool(undefined);
  else if (camera) useWorkspace.setState({ camera: undefined });
  else select(undefined);
}

export const undoCommand: Command = {
  id: 'undo',
  label: 'Undo',
  shortcut: 'CmdOrCtrl+Z',
  menu: { title: 'Edit', group: 1 },
  textEdit: 'undo',
  run: () => history().undo(),
  isEnabled: () => history().pastStates.length > 0,
};

export const redoCommand: Command = {
  id: 'redo',
  label: 'Redo',
  shortcut: 'CmdOrCtrl+Shift+Z',
  otherShortcut: 'CmdOrCtrl+Y',
  menu: { title: 'Edit', group: 1 },
  textEdit: 'redo',
  run: () => history().redo(),
  isEnabled: () => history().futureStates.length > 0,
};

export const dismissCommand: Command = {
  id: 'dismiss',
  label: 'Leave tool or selection',
  shortcut: 'Escape',
  worksInFields: true,
  run: dismiss,
};
