import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Exported } from '../export/formats.ts';
import { writeFilesWhole } from '../node/files.ts';
import { counted } from '../text/counted.ts';

const FILES_LISTED = 12;

const MISSION_FILE = /-drone-\d+-sortie-\d+\b/;

/** Missions of two plans are not kept apart from each other, so one left over from a larger fleet is a danger. */
async function leftoverNotes(folder: string, { files }: Exported): Promise<string[]> {
  const written = new Set(files.map(({ path }) => path));
  const names = await readdir(folder).catch(() => []);
  const leftover = names.filter((name) => MISSION_FILE.test(name) && !written.has(name)).sort();
  if (leftover.length === 0) return [];
  return [
    `${folder} also holds ${counted(leftover.length, 'mission file')} from before, such as ${leftover[0]}. ` +
      'Never fly the missions of two plans together.',
  ];
}

/** Writes all the files or none. Returns their paths, and what to tell the operator. */
export async function writeInto(
  folder: string,
  exported: Exported,
): Promise<{ files: string[]; notes: string[] }> {
  const { files, notes } = exported;
  const placed = files.map(({ path, content }) => ({ path: join(folder, path), content }));
  await writeFilesWhole(placed);
  return {
    files: placed.map(({ path }) => path),
    notes: [...notes, ...(await leftoverNotes(folder, exported))],
  };
}

export function describeWritten(paths: readonly string[], notes: readonly string[]): string {
  const listed = paths.slice(0, FILES_LISTED).map((path) => `Wrote ${path}`);
  const rest = paths.length > FILES_LISTED ? [`and ${paths.length - FILES_LISTED} more files`] : [];
  return [...listed, ...rest, ...notes.map((note) => `Note: ${note}`)].join('\n');
}
