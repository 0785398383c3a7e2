import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { memorySource } from '../model/memory-source.ts';
import type { ModelSource } from '../model/types.ts';
import type { Plan } from '../plan/plan.ts';
import { parseProject } from '../project/project-file.ts';
import type { Recording } from '../review/recording.ts';
import { firstOutdatedStage, type Settings } from '../settings/settings.ts';
import { fileError } from './files.ts';

export interface OpenedProject {
  source: ModelSource;
  settings: Settings;
  /** Left out when the project has none, or its settings have changed since. */
  plan?: Plan;
  flown?: Recording[];
}

export async function openProject(path: string): Promise<OpenedProject> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  const { files, settings, planned, flown } = await parseProject(bytes, basename(path));
  const isCurrent = planned && firstOutdatedStage(planned.settings, settings) === undefined;
  return { source: memorySource(files), settings, flown, plan: isCurrent ? planned.plan : undefined };
}
