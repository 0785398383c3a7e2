// The commands that several features have a button for.
import { makePlan } from '../state/jobs.ts';
import { canStartJob } from '../state/running-job.ts';
import { deleteSelection } from '../state/selection.ts';
import { useWorkspace } from '../state/workspace.ts';
import { afterTyping, type Command } from './command.ts';

export const planCommand: Command = {
  id: 'plan',
  label: 'Plan',
  shortcut: 'CmdOrCtrl+Enter',
  menu: { title: 'Mission', group: 1, order: -1 },
  run: afterTyping(makePlan),
  isEnabled: canStartJob,
};

export const deleteSelectionCommand: Command = {
  id: 'deleteSelection',
  label: 'Delete selection',
  shortcut: 'Delete',
  otherShortcut: 'Backspace',
  menu: { title: 'Edit', group: 2 },
  run: deleteSelection,
  isEnabled: () => useWorkspace.getState().selection !== undefined,
};
