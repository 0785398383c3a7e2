import { InputError } from '../errors.ts';
import type { Work } from '../parallel/work.ts';
import { excerpt } from '../text/decode.ts';
import { MODEL_EXTENSIONS, modelExtension, type ModelExtension } from './extensions.ts';
import { readObj } from './formats/obj.ts';
import { checkCounts, checkSize, MOST_STREAMED_BYTES, MOST_TILES } from './limits.ts';
import { allFinite, boundsOf } from './measure.ts';
import { mergeParts } from './merge-parts.ts';
import type { ModelPart, ReadContext, Reader } from './reader.ts';
import { readSidecars } from './sidecars.ts';
import { alignTiles } from './tiles.ts';
import type { Model, ModelSource, SourceFile } from './types.ts';

export { MODEL_EXTENSIONS };

/** A worker sees a request to cancel only when it returns to its event loop. */
const PAUSE_EVERY_MS = 100;

const READERS: Record<ModelExtension, () => Promise<Reader>> = {
  obj: async () => readObj,
  stl: async () => (await import('./formats/stl.ts')).readStl,
  ply: async () => (await import('./formats/ply.ts')).readPly,
  glb: async () => (await import('./formats/gltf.ts')).readGltf,
  gltf: () => READERS.glb(),
  json: async () => (await import('./formats/cityjson.ts')).readCityJson,
  cityjson: () => READERS.json(),
  ifc: async () => (await import('./formats/ifc.ts')).readIfc,
};

/** Libraries report a bad file with errors of any kind. From a parser of our own, such an error is a bug. */
const READ_BY_LIBRARY: ModelExtension[] = ['glb', 'gltf', 'ifc'];

function pauser(signal: AbortSignal | undefined): () => Promise<void> {
  let lastPause = performance.now();
  return async () => {
    if (signal && performance.now() - lastPause > PAUSE_EVERY_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
  };
}

/** The same file, which reports how far it has been read. */
function watched(file: SourceFile, onRead: (bytes: number) => Promise<void>): SourceFile {
  return {
    name: file.name,
    sizeBytes: file.sizeBytes,
    async *chunks() {
      let bytes = 0;
      for await (const chunk of file.chunks()) {
        yield chunk;
        bytes += chunk.length;
        await onRead(bytes);
      }
    },
  };
}

async function readPart(file: SourceFile, context: ReadContext): Promise<ModelPart> {
  const extension = modelExtension(file.name);
  const load = extension && READERS[extension];
  if (!extension || !load) {
    const remedy = `Export it to a file that ends in .${MODEL_EXTENSIONS.join(', .')}.`;
    throw new InputError(`${file.name} is not in a model format that Skyrounds reads.`, remedy);
  }
  if (file.sizeBytes === 0) throw new InputError(`${file.name} is empty.`, 'Copy or export it again.');
  const read = await load();
  const part = await read(file, context).catch(async (error: unknown) => {
    await context.pause();
    if (error instanceof InputError || !READ_BY_LIBRARY.includes(extension)) throw error;
    const detail = excerpt(error instanceof Error ? error.message : String(error), 120);
    throw new InputError(
      `${file.name} is damaged, or uses a feature that is not read (${detail}).`,
      'Export it again.',
    );
  });
  if (!allFinite(part.positions)) {
    throw new InputError(`${file.name} has a vertex that is not a finite number.`, 'Export the model again.');
  }
  if (part.indices.length > 0) return part;
  if (part.positions.length === 0) {
    throw new InputError(
      `${file.name} holds no mesh: it has no vertices and no faces.`,
      'Export the model again.',
    );
  }
  throw new InputError(
    `${file.name} has vertices but no faces: it is a point cloud, or is cut short.`,
    'Build a mesh from the points, or copy the file again.',
  );
}

/** A sidecar that names the coordinate system outranks what the file says itself. */
async function withSidecars(part: ModelPart, file: SourceFile, source: ModelSource): Promise<ModelPart> {
  const own = part.declared?.place;
  const beside = await readSidecars(source, file);
  if (!beside || (own?.crs !== undefined && beside.crs === undefined)) return part;
  const hasOffset = beside.offset.some((value) => value !== 0);
  const place = own && !hasOffset ? { ...own, crs: beside.crs, source: beside.source } : beside;
  return { ...part, declared: { ...part.declared, place } };
}

/** Reads a model of one file or several tiles, with what its sidecars say of its place. */
export async function readModel(
  source: ModelSource,
  { signal, onProgress }: Work = {},
  { appearance = false }: { appearance?: boolean } = {},
): Promise<Model> {
  const { files } = source;
  if (files.length === 0 || files.length > MOST_TILES) {
    throw new InputError(`The model has ${files.length} files.`, `Give from 1 to ${MOST_TILES}.`);
  }
  const name = files.length === 1 ? files[0].name : `${files[0].name} and ${files.length - 1} more`;
  const totalBytes = files.reduce((sum, file) => sum + file.sizeBytes, 0);
  checkSize(name, totalBytes, MOST_STREAMED_BYTES);

  const pause = pauser(signal);
  const parts: ModelPart[] = [];
  const done = { bytes: 0, vertices: 0, triangles: 0 };
  for (const file of files) {
    await pause();
    const onRead = (bytes: number): Promise<void> => {
      const fraction = Math.min(1, (done.bytes + bytes) / totalBytes);
      onProgress?.({ stage: 'model', fraction, detail: `reading ${file.name}` });
      return pause();
    };
    const companion = (path: string): Promise<SourceFile | undefined> => source.companion(file, path);
    const part = await readPart(watched(file, onRead), { appearance, companion, pause });
    parts.push(await withSidecars(part, file, source));
    done.bytes += file.sizeBytes;
    done.vertices += part.positions.length / 3;
    done.triangles += part.indices.length / 3;
    checkCounts(name, done.vertices, done.triangles);
  }
  if (files.length > 1) alignTiles(parts, files);
  const whole = mergeParts(name, parts);
  return { name, ...whole, bounds: boundsOf(whole) };
}
