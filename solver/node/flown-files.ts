import { openAsBlob } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { MOST_FLOWN_FILES, type FlownFile } from '../review/recording.ts';
import { fileError } from './files.ts';

/** A card's photos lie two folders down. Links to folders are not followed. */
const MOST_DEPTH = 6;

async function addFolder(folder: string, depth: number, paths: string[]): Promise<void> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    // A card's system folders may be closed to the operator.
    if (depth > 0) return [];
    throw fileError('read', folder, error);
  });
  for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
    if (paths.length > MOST_FLOWN_FILES) return;
    const path = join(folder, entry.name);
    if (entry.isDirectory() && depth < MOST_DEPTH) await addFolder(path, depth + 1, paths);
    else if (entry.isFile() || (await stat(path).catch(() => undefined))?.isFile()) paths.push(path);
  }
}

/** One that cannot be opened has no bytes, so that it is skipped like any other file that cannot be used. */
async function blobOf(path: string): Promise<Blob> {
  try {
    return await openAsBlob(path);
  } catch {
    return new Blob([]);
  }
}

/** The files at these paths, and all that lie in the folders among them. None is read yet. */
export async function openFlownFiles(given: readonly string[]): Promise<FlownFile[]> {
  const paths: string[] = [];
  for (const path of given) {
    const stats = await stat(path).catch((error: unknown) => {
      throw fileError('read', path, error);
    });
    if (stats.isDirectory()) await addFolder(path, 0, paths);
    else paths.push(path);
  }
  return Promise.all(
    [...new Set(paths)].map(async (path) => ({
      path: path.replaceAll(sep, '/'),
      data: await blobOf(path),
    })),
  );
}
