import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../errors.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../export/formats.ts';
import { fileError } from '../node/files.ts';
import { openModelFiles } from '../node/model-files.ts';
import { openProject, type OpenedProject } from '../node/project-files.ts';
import type { Plan } from '../plan/plan.ts';
import { parsePlan } from '../plan/read-plan.ts';
import { isProjectName } from '../project/project-file.ts';
import { parseSettings, type Settings } from '../settings/settings.ts';
import { excerpt } from '../text/decode.ts';
import { parseJsonKeepingNames } from '../text/json.ts';

async function readJsonFile(path: string): Promise<unknown> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  return parseJsonKeepingNames(bytes, basename(path));
}

export async function readPlanFile(path: string): Promise<Plan> {
  if (!isProjectName(path)) return parsePlan(await readJsonFile(path));
  const { plan } = await openProject(path);
  if (plan) return plan;
  throw new InputError(
    `${basename(path)} holds no plan that is up to date with its settings.`,
    'Plan it first.',
  );
}

export async function readSettingsFile(path: string): Promise<Settings> {
  const json = await readJsonFile(path);
  if (typeof json === 'object' && json !== null && !Array.isArray(json)) return parseSettings(json);
  throw new InputError(
    `${basename(path)} does not hold settings.`,
    'Give a JSON object such as { "clearance": 6 }.',
  );
}

/** A project with its settings, or a model's files with none. */
export async function openModelOrProject(paths: readonly string[]): Promise<OpenedProject> {
  const isProject = paths.length === 1 && isProjectName(paths[0]);
  return isProject ? openProject(paths[0]) : { source: await openModelFiles(paths), settings: {} };
}

export function parseFormats(list: string): ExportFormat[] {
  const names = list.split(',').map((name) => name.trim().toLowerCase());
  const unknown = names.find((name) => !Object.hasOwn(EXPORT_FORMATS, name));
  if (unknown === undefined) return names as ExportFormat[];
  const remedy = `Give any of ${Object.keys(EXPORT_FORMATS).join(', ')}, with commas between.`;
  throw new InputError(`There is no export format named "${excerpt(unknown)}".`, remedy);
}
