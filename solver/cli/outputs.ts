import { join } from 'node:path';
import type { Exported } from '../export/formats.ts';
import { writeFilesWhole } from './files.ts';

const FILES_LISTED = 12;

/** Writes all the files or none, and returns their paths. */
export async function writeInto(folder: string, { files }: Exported): Promise<string[]> {
  const placed = files.map(({ path, content }) => ({ path: join(folder, path), content }));
  await writeFilesWhole(placed);
  return placed.map(({ path }) => path);
}

export function describeWritten(paths: readonly string[], notes: readonly string[]): string {
  const listed = paths.slice(0, FILES_LISTED).map((path) => `Wrote ${path}`);
  const rest = paths.length > FILES_LISTED ? [`and ${paths.length - FILES_LISTED} more files`] : [];
  return [...listed, ...rest, ...notes.map((note) => `Note: ${note}`)].join('\n');
}
