import type { Feature } from '../../ui/feature.ts';
import {
  closeProjectCommand,
  drawOutlineCommand,
  openCommand,
  openSampleCommand,
  saveAsCommand,
  saveCommand,
} from './commands.ts';
import { ProjectDialogs } from './dialogs.tsx';

export const projectFeature: Feature = {
  commands: [
    openCommand,
    drawOutlineCommand,
    openSampleCommand,
    saveCommand,
    saveAsCommand,
    closeProjectCommand,
  ],
  Dialogs: ProjectDialogs,
};
