import { open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { InputError } from '../errors.ts';
import { foldName, mayList, mayRead, pathSteps } from '../model/confinement.ts';
import { MESH_EXTENSIONS, MODEL_EXTENSIONS, modelExtension, pickMeshPaths } from '../model/extensions.ts';
import type { ModelSource, SourceFile } from '../model/types.ts';
import { fileError } from './files.ts';

const CHUNK_BYTES = 2 ** 20;
/** Tiles lie as deep as `Data/<tile>/<tile>.obj`. */
const MOST_TILE_DEPTH = 2;

function diskFile(path: string, name: string, sizeBytes: number): SourceFile {
  return {
    name,
    sizeBytes,
    async *chunks() {
      try {
        const handle = await open(path);
        yield* handle.createReadStream({ highWaterMark: CHUNK_BYTES });
      } catch (error) {
        throw fileError('read', path, error);
      }
    },
  };
}

/** The files of a folder and of its subfolders, level by level. Links are not followed. */
async function* filesByLevel(folder: string): AsyncGenerator<string[]> {
  let level = [''];
  for (let depth = 0; depth <= MOST_TILE_DEPTH; depth++) {
    const files: string[] = [];
    const deeper: string[] = [];
    for (const prefix of level) {
      for (const entry of await readdir(join(folder, prefix), { withFileTypes: true })) {
        const isOtherJson = /(?<!\.city|\.geo|tileset)\.json$/i.test(entry.name);
        if (entry.isFile() && !isOtherJson) files.push(prefix + entry.name);
        if (entry.isDirectory() && !entry.name.startsWith('.')) deeper.push(`${prefix}${entry.name}/`);
      }
    }
    yield files;
    level = deeper;
  }
}

/** The topmost meshes; or, when there are none, the topmost models of other kinds. */
async function findTiles(folder: string): Promise<string[]> {
  for (const extensions of [MESH_EXTENSIONS, MODEL_EXTENSIONS]) {
    for await (const files of filesByLevel(folder)) {
      const tiles = pickMeshPaths(files, extensions);
      if (tiles.some((tile) => modelExtension(tile) === 'b3dm')) {
        throw new InputError(
          `${folder} holds 3D Tiles, but no tileset.json.`,
          'Give the JSON file at the top of the tiles.',
        );
      }
      if (tiles.length > 0) return tiles.map((tile) => join(folder, tile));
    }
  }
  throw new InputError(
    `${folder} holds no model.`,
    `Give a file that ends in .${MODEL_EXTENSIONS.join(', .')}.`,
  );
}

/** Models made on Windows name their files in any case, so each step falls back on a name that folds alike. */
async function locate(folder: string, path: string): Promise<string | undefined> {
  let place = folder;
  for (const step of pathSteps(path) ?? []) {
    const exists = await stat(join(place, step)).catch(() => undefined);
    const names = exists ? [step] : await readdir(place).catch(() => []);
    const name = names.find((candidate) => foldName(candidate) === foldName(step));
    if (name === undefined) return undefined;
    place = join(place, name);
  }
  return realpath(place).catch(() => undefined);
}

async function companionOf(folder: string, path: string): Promise<SourceFile | undefined> {
  const real = mayRead(path) ? await locate(folder, path) : undefined;
  if (!real || !mayRead(relative(folder, real))) return undefined;
  const status = await stat(real).catch(() => undefined);
  return status?.isFile() ? diskFile(real, basename(real), status.size) : undefined;
}

async function namesIn(folder: string, path: string): Promise<string[]> {
  const real = mayList(path) ? await locate(folder, path) : undefined;
  if (!real || !mayList(relative(folder, real))) return [];
  const names = await readdir(real).catch(() => []);
  return names.filter((name) => mayRead(`./${path}/${name}`)).sort();
}

/** Opens a mesh file, several tiles, or a folder of tiles, as one model. */
export async function openModelFiles(paths: readonly string[]): Promise<ModelSource> {
  const folders = new Map<SourceFile, string>();
  const opened = new Set<string>();
  const add = async (path: string): Promise<void> => {
    const status = await stat(path);
    if (status.isDirectory()) {
      for (const tile of await findTiles(path)) await add(tile);
      return;
    }
    if (!status.isFile())
      throw new InputError(`${path} is not a regular file.`, 'Save the model to a file first.');
    const real = await realpath(path);
    if (opened.has(real)) return;
    opened.add(real);
    folders.set(diskFile(path, basename(path), status.size), await realpath(dirname(path)));
  };
  for (const path of paths) {
    await add(path).catch((error: unknown) => {
      throw error instanceof InputError ? error : fileError('read', path, error);
    });
  }
  return {
    files: [...folders.keys()],
    async companion(beside, path) {
      const folder = folders.get(beside);
      return folder === undefined ? undefined : companionOf(folder, path);
    },
    async list(beside, path) {
      const folder = folders.get(beside);
      return folder === undefined ? [] : namesIn(folder, path);
    },
  };
}
