import type { Feature } from '../../ui/feature.ts';
import { deleteSelectionCommand } from '../../ui/shared-commands.ts';
import { dismissCommand, redoCommand, undoCommand } from './commands.ts';

export const editingFeature: Feature = {
  commands: [undoCommand, redoCommand, deleteSelectionCommand, dismissCommand],
};
