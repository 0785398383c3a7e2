import { usePlanning } from '../../state/planning.ts';
import { cancelJob } from '../../state/running-job.ts';
import type { Command } from '../../ui/command.ts';
import type { Feature } from '../../ui/feature.ts';
import { planCommand } from '../../ui/shared-commands.ts';
import { PlanningNotices } from './planning-notices.tsx';

const cancelCommand: Command = {
  id: 'cancel',
  label: 'Cancel planning',
  shortcut: 'CmdOrCtrl+.',
  menu: { title: 'Mission', group: 1, order: 1 },
  run: cancelJob,
  isEnabled: () => usePlanning.getState().job !== undefined,
};

export const planningFeature: Feature = {
  commands: [planCommand, cancelCommand],
  SceneNotices: PlanningNotices,
};
