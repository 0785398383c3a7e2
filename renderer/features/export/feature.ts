import { IconFileExport } from '@tabler/icons-react';
import type { Settings } from '../../../solver/settings/settings.ts';
import { planStatus, type PlanStatus } from '../../state/plan-status.ts';
import type { Planning } from '../../state/planning.ts';
import { hasProject } from '../../state/project.ts';
import { showStep } from '../../state/workspace.ts';
import { afterTyping, type Command } from '../../ui/command.ts';
import type { Feature, StepStatus } from '../../ui/feature.ts';
import { ExportStep } from './export-step.tsx';

export const exportCommand: Command = {
  id: 'export',
  label: 'Export…',
  shortcut: 'CmdOrCtrl+E',
  menu: { title: 'File', group: 2 },
  run: afterTyping(() => showStep('export')),
  isEnabled: hasProject,
};

const STATUSES: Record<PlanStatus, StepStatus> = {
  none: { state: 'to do', summary: '' },
  outdated: { state: 'outdated', summary: '' },
  failed: { state: 'needs attention', summary: '' },
  ready: { state: 'done', summary: 'ready' },
};

function exportStatus({ planned, placement }: Planning, settings: Settings): StepStatus {
  const status = planStatus(planned, settings);
  return status === 'ready' && !placement?.georeference
    ? { state: 'to do', summary: 'not placed' }
    : STATUSES[status];
}

export const exportFeature: Feature = {
  commands: [exportCommand],
  step: {
    id: 'export',
    title: 'Export',
    purpose: 'Write the missions and the crew briefing.',
    icon: IconFileExport,
    Panel: ExportStep,
    status: exportStatus,
    needsPlan: true,
    hasOwnButton: true,
  },
};
