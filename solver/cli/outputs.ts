import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Exported } from '../export/formats.ts';
import { writeFilesWhole } from '../node/files.ts';
import type { Plan } from '../plan/plan.ts';
import { counted } from '../text/counted.ts';

const FILES_LISTED = 12;
const PLAN_FILE = 'plan.json';

/** The ends of the names that exports have. */
const EXPORT_NAME =
  /-(drone-\d+(-sortie-\d+(-part-\d+)?)?\.\w+|notes\.txt|report\.html|map\.kml|(tracks|viewpoints|timetable)\.csv|colmap)$/;

export interface Written {
  files: string[];
  notes: string[];
  warnings: string[];
}

/** One line for each viewpoint and track point, so that the file can be read and compared. */
export function planText(plan: Plan): string {
  const text = JSON.stringify(plan, null, 1);
  const points = /\{\n\s*"(?:t|position)":[^{}]*\}|\[\n[-\d.e+,\s]*\]/g;
  return `${text.replace(points, (point) => point.replace(/\n\s*/g, ' '))}\n`;
}

/** When the folder got this very plan, in milliseconds; undefined if it holds another, or none. */
async function heldSince(folder: string, text: string): Promise<number | undefined> {
  const path = join(folder, PLAN_FILE);
  try {
    const isSame = isDeepStrictEqual(JSON.parse(await readFile(path, 'utf8')), JSON.parse(text));
    return isSame ? (await stat(path)).mtimeMs : undefined;
  } catch {
    return undefined;
  }
}

/** The exports in a folder that are not among `written`, and are from before the plan. */
async function leftovers(
  folder: string,
  written: readonly string[],
  planSince = Infinity,
): Promise<string[]> {
  const own = new Set(written.map((path) => path.split('/')[0]));
  const names = (await readdir(folder)).filter((name) => EXPORT_NAME.test(name) && !own.has(name));
  const times = await Promise.all(
    names.map((name) =>
      stat(join(folder, name)).then(
        ({ mtimeMs }) => mtimeMs,
        () => Infinity,
      ),
    ),
  );
  return names
    .filter((_, index) => times[index] < planSince)
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
}

/** Writes all the files or none, with the plan's own file if it `isNew`. Nothing else in the folder is changed. */
export async function writeInto(
  folder: string,
  { files, notes }: Exported,
  plan: { text: string; isNew: boolean },
): Promise<Written> {
  const planSince = await heldSince(folder, plan.text);
  const all = plan.isNew ? [{ path: PLAN_FILE, content: plan.text }, ...files] : files;
  // A plan's file that stays the same keeps its date, by which its exports are known.
  const changed = planSince === undefined ? all : files;
  await writeFilesWhole(changed.map(({ path, content }) => ({ path: join(folder, path), content })));

  // Missions of two plans are not kept apart from each other, and an old one may ignore a new keep-out volume.
  const old = await leftovers(
    folder,
    all.map(({ path }) => path),
    planSince,
  );
  const warning = `${folder} also holds ${counted(old.length, 'file')} from before this plan. Do not fly or use them: ${old.join(', ')}.`;
  return {
    files: all.map(({ path }) => join(folder, path)),
    notes,
    warnings: old.length > 0 ? [warning] : [],
  };
}

export function describeWritten({ files, notes, warnings }: Written): string {
  const listed = files.slice(0, FILES_LISTED).map((path) => `Wrote ${path}`);
  const rest = files.length > FILES_LISTED ? [`and ${files.length - FILES_LISTED} more files`] : [];
  return [
    ...listed,
    ...rest,
    ...notes.map((note) => `Note: ${note}`),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ].join('\n');
}
