import { InputError } from '../errors.ts';
import { excerpt } from '../text/decode.ts';
import { foldName, mayList, mayRead, pathSteps } from './confinement.ts';
import { MODEL_EXTENSIONS, pickMeshPaths } from './extensions.ts';
import type { ModelSource, SourceFile } from './types.ts';

const CHUNK_BYTES = 2 ** 20;

function sourceFile(name: string, data: Uint8Array | Blob): SourceFile {
  const sizeBytes = 'size' in data ? data.size : data.length;
  return {
    name,
    sizeBytes,
    async *chunks() {
      for (let start = 0; start < sizeBytes; start += CHUNK_BYTES) {
        const end = start + CHUNK_BYTES;
        yield 'size' in data
          ? new Uint8Array(await data.slice(start, end).arrayBuffer())
          : data.subarray(start, end);
      }
    },
  };
}

/** A model from dropped files. The mesh files among them are its tiles, and the rest their companions. */
export function memorySource(files: readonly { path: string; data: Uint8Array | Blob }[]): ModelSource {
  const entries = files.map(({ path, data }) => {
    const steps = path.split(/[/\\]/).filter((step) => step !== '' && step !== '.');
    const file = sourceFile(steps.at(-1) ?? '', data);
    return { path: steps.join('/'), folder: steps.slice(0, -1).join('/'), file };
  });
  const meshPaths = pickMeshPaths(entries.map((entry) => entry.path));
  if (meshPaths.length === 0) {
    const cause =
      entries.length === 1
        ? `${excerpt(entries[0].file.name)} is not a model.`
        : 'None of the files is a model.';
    throw new InputError(cause, `Open a file that ends in .${MODEL_EXTENSIONS.join(', .')}.`);
  }

  const resolve = (beside: SourceFile, path: string): string => {
    const folder = entries.find((entry) => entry.file === beside)?.folder;
    return foldName(pathSteps(`./${folder}/${path}`)?.join('/') ?? '..');
  };
  return {
    files: meshPaths.flatMap((path) => entries.find((entry) => entry.path === path)?.file ?? []),
    async companion(beside, path) {
      if (!mayRead(path)) return undefined;
      const wanted = resolve(beside, path);
      return entries.find((entry) => foldName(entry.path) === wanted)?.file;
    },
    async list(beside, folder) {
      if (!mayList(folder)) return [];
      const wanted = resolve(beside, folder);
      const names = entries.filter((entry) => foldName(entry.folder) === wanted).map(({ file }) => file.name);
      return names.filter((name) => mayRead(`./${folder}/${name}`)).sort();
    },
  };
}
