import { randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../errors.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a part of its path is not a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  ENAMETOOLONG: 'its name is too long',
};

/** Turns a file system error into one that names the file and the cause. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const remedy = action === 'read' ? 'Check the path.' : 'Choose another place to write to.';
  return new InputError(`Cannot ${action} ${path}: ${CAUSES[code] ?? message}.`, remedy);
}

export interface FileToWrite {
  path: string;
  content: Uint8Array | string;
}

async function writeDraft(draft: string, { path, content }: FileToWrite): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
  const handle = await open(draft, 'wx');
  try {
    await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Writes every file beside its place first, so that a failure leaves earlier output as it was. */
export async function writeFilesWhole(files: readonly FileToWrite[]): Promise<void> {
  const drafts = files.map(({ path }) => join(dirname(path), `.${randomUUID()}.draft`));
  let current = '';
  try {
    for (const [index, file] of files.entries()) {
      current = file.path;
      await writeDraft(drafts[index], file);
    }
    for (const [index, file] of files.entries()) {
      current = file.path;
      await rename(drafts[index], file.path);
    }
  } catch (error) {
    await Promise.allSettled(drafts.map((draft) => rm(draft, { force: true })));
    throw fileError('write', current, error);
  }
}
