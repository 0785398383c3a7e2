// ../shared lies beside the checkout, and is no part of it. docs/benchmarks.md says what it holds.
import { existsSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { printNote } from './report.mjs';

export const sharedPath = (path) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** Whether ../shared holds `path`. If not, says that `what` is skipped. */
export function hasShared(path, what) {
  const isThere = existsSync(sharedPath(path));
  if (!isThere) printNote(`Skipped ${what}: it needs ../shared/${path}.`);
  return isThere;
}

/** A module of ../shared/tools, or one without exports if it is not there. */
export async function sharedTool(name) {
  const path = sharedPath(`tools/${name}`);
  return existsSync(path) ? import(pathToFileURL(path)) : {};
}
