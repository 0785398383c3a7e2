import { previewViews } from '../../state/jobs.ts';
import { canStartJob } from '../../state/running-job.ts';
import { currentViewpoints, selectNeighbour } from '../../state/selection.ts';
import { afterTyping, type Command } from '../../ui/command.ts';

const hasViewpoints = (): boolean => currentViewpoints().length > 0;

export const previewViewsCommand: Command = {
  id: 'previewViews',
  label: 'Preview viewpoints',
  menu: { title: 'Mission', group: 1 },
  run: afterTyping(previewViews),
  isEnabled: canStartJob,
};

export const nextViewpointCommand: Command = {
  id: 'nextViewpoint',
  label: 'Next viewpoint',
  shortcut: 'N',
  menu: { title: 'Edit', group: 2 },
  run: () => selectNeighbour(1),
  isEnabled: hasViewpoints,
};

export const previousViewpointCommand: Command = {
  id: 'previousViewpoint',
  label: 'Previous viewpoint',
  shortcut: 'P',
  menu: { title: 'Edit', group: 2 },
  run: () => selectNeighbour(-1),
  isEnabled: hasViewpoints,
};
