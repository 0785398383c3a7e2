import { randomUUID } from 'node:crypto';
import { renameSync } from 'node:fs';
import { mkdir, open, readdir, rm, stat } from 'node:fs/promises';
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

const DRAFT_NAME = /^\.[\da-f-]{36}\.draft$/;
const INTERRUPTS = ['SIGINT', 'SIGTERM'] as const;

/** No run is still writing a draft of this age, so one that was killed left it. */
const ABANDONED_AFTER_MS = 60_000;

async function removeAbandonedDrafts(folder: string): Promise<void> {
  for (const name of (await readdir(folder)).filter((entry) => DRAFT_NAME.test(entry))) {
    const path = join(folder, name);
    if (Date.now() - (await stat(path)).mtimeMs > ABANDONED_AFTER_MS) await rm(path);
  }
}

/** Writes every file beside its place first, so that a failure or Ctrl-C leaves the old set or the new, and no drafts. */
export async function writeFilesWhole(files: readonly FileToWrite[]): Promise<void> {
  const drafts = files.map(({ path }) => join(dirname(path), `.${randomUUID()}.draft`));
  let interrupt: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => void (interrupt = signal);
  for (const signal of INTERRUPTS) process.on(signal, note);
  let current = '';
  try {
    for (const [index, file] of files.entries()) {
      current = file.path;
      await writeDraft(drafts[index], file);
      if (interrupt) return;
    }
    // No signal is handled between these.
    for (const [index, file] of files.entries()) {
      current = file.path;
      renameSync(drafts[index], file.path);
    }
    await Promise.allSettled([...new Set(drafts.map((draft) => dirname(draft)))].map(removeAbandonedDrafts));
  } catch (error) {
    throw fileError('write', current, error);
  } finally {
    await Promise.allSettled(drafts.map((draft) => rm(draft, { force: true })));
    for (const signal of INTERRUPTS) process.off(signal, note);
    if (interrupt) process.kill(process.pid, interrupt);
  }
}
