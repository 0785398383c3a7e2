import { InputError } from '../errors.ts';
import { excerpt } from '../text/decode.ts';
import { foldName, mayList, mayRead, pathSteps } from './confinement.ts';
import { MODEL_EXTENSIONS, pickMeshPaths } from './extensions.ts';
import type { ModelSource, SourceFile } from './types.ts';

const CHUNK_BYTES = 2 ** 20;

export function sourceFile(name: string, data: Uint8Array | Blob): SourceFile {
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

  const byPath = new Map(entries.map(({ path, file }) => [path, file]));
  const byFoldedPath = new Map(entries.map(({ path, file }) => [foldName(path), file]));
  const folderOf = new Map(entries.map(({ file, folder }) => [file, folder]));
  const namesIn = new Map(entries.map(({ folder }): [string, string[]] => [foldName(folder), []]));
  for (const { folder, file } of entries) namesIn.get(foldName(folder))?.push(file.name);

  const resolve = (beside: SourceFile, path: string): string =>
    foldName(pathSteps(`./${folderOf.get(beside)}/${path}`)?.join('/') ?? '..');
  return {
    files: meshPaths.flatMap((path) => byPath.get(path) ?? []),
    companion: async (beside, path) => (mayRead(path) ? byFoldedPath.get(resolve(beside, path)) : undefined),
    async list(beside, folder) {
      const names = (mayList(folder) && namesIn.get(resolve(beside, folder))) || [];
      return names.filter((name) => mayRead(`./${folder}/${name}`)).sort();
    },
  };
}
