import { openAsBlob } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../errors.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../export/formats.ts';
import { checkSize, MOST_OUTLINE_BYTES } from '../model/limits.ts';
import { fileError } from '../node/files.ts';
import { openFlownFiles } from '../node/flown-files.ts';
import { openModelFiles } from '../node/model-files.ts';
import { openProject, type OpenedProject } from '../node/project-files.ts';
import type { MarksFile } from '../pipeline/import-marks.ts';
import type { Plan } from '../plan/plan.ts';
import { parsePlan } from '../plan/read-plan.ts';
import { isProjectName } from '../project/project-file.ts';
import type { Flown } from '../review/recording.ts';
import { parseOwnAircraft } from '../settings/own-aircraft.ts';
import { parseSettings, type Settings } from '../settings/settings.ts';
import { excerpt } from '../text/decode.ts';
import { parseJsonKeepingNames } from '../text/json.ts';

/** Far more than any settings or plan, and little enough to read at once. */
const MOST_JSON_BYTES = { settings: 20e6, plan: 200e6 };

async function sizeOfFile(path: string): Promise<number> {
  const stats = await stat(path).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  if (stats.isDirectory()) throw fileError('read', path, { code: 'EISDIR' });
  return stats.size;
}

async function readJsonFile(path: string, kind: keyof typeof MOST_JSON_BYTES): Promise<unknown> {
  const size = await sizeOfFile(path);
  if (size > MOST_JSON_BYTES[kind]) {
    const cause = `${basename(path)} has ${Math.round(size / 1e6)} MB, and a ${kind} file may have ${MOST_JSON_BYTES[kind] / 1e6} MB.`;
    throw new InputError(cause, 'Check that it is the right file.');
  }
  const bytes = await readFile(path).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  return parseJsonKeepingNames(bytes, basename(path));
}

export async function readPlanFile(path: string): Promise<Plan> {
  if (!isProjectName(path)) return parsePlan(await readJsonFile(path, 'plan'));
  const { plan } = await openProject(path);
  if (plan) return plan;
  throw new InputError(
    `${basename(path)} holds no plan that is up to date with its settings.`,
    'Plan it first.',
  );
}

export async function readSettingsFile(path: string): Promise<Settings> {
  const json = await readJsonFile(path, 'settings');
  if (typeof json === 'object' && json !== null && !Array.isArray(json)) return parseSettings(json);
  throw new InputError(
    `${basename(path)} does not hold settings.`,
    'Give a JSON object such as { "clearance": 6 }.',
  );
}

export function isPresetFile(name: string): boolean {
  return /\.json$/i.test(name);
}

export async function readPresetFile(path: string): Promise<Settings> {
  return parseOwnAircraft(await readJsonFile(path, 'settings'), basename(path));
}

/** The photos and logs at `paths`, after the flights that the plan's project keeps. */
export async function readFlownFiles(paths: readonly string[], planPath: string): Promise<Flown> {
  const kept = isProjectName(planPath) ? ((await openProject(planPath)).flown ?? []) : [];
  if (paths.length + kept.length === 0)
    throw new InputError('No flight is given.', 'Add the photos, their folder, or a flight log.');
  // The readers' libraries are loaded only by the commands that need them.
  const { readFlown } = await import('../review/read/read-flown.ts');
  const { recordings, skipped } = await readFlown(await openFlownFiles(paths));
  return { recordings: [...kept, ...recordings], skipped };
}

/** A large raster is read only where it is needed. */
export async function openTerrainFile(path: string): Promise<Blob> {
  await sizeOfFile(path);
  return openAsBlob(path);
}

export function readMarksFiles(
  keepOutPaths: readonly string[] = [],
  fencePath?: string,
): Promise<MarksFile[]> {
  async function read(setting: MarksFile['setting'], path: string): Promise<MarksFile> {
    checkSize(basename(path), await sizeOfFile(path), MOST_OUTLINE_BYTES);
    const bytes = await readFile(path).catch((error: unknown) => {
      throw fileError('read', path, error);
    });
    return { setting, name: basename(path), bytes };
  }
  const fences = fencePath === undefined ? [] : [read('geofence', fencePath)];
  return Promise.all([...keepOutPaths.map((path) => read('keepOuts', path)), ...fences]);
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
