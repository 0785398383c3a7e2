import { InputError } from '../errors.ts';
import type { Work } from '../work.ts';
import { MODEL_EXTENSIONS, modelExtension, type ModelExtension } from './extensions.ts';
import { readObj } from './formats/obj.ts';
import { checkCounts, checkSize, MOST_STREAMED_BYTES, MOST_TILES } from './limits.ts';
import { boundsOf } from './measure.ts';
import { mergeParts } from './merge-parts.ts';
import type { ModelPart, ReadContext, Reader } from './reader.ts';
import type { Model, ModelSource, SourceFile } from './types.ts';

export { MODEL_EXTENSIONS };

/** A worker sees a request to cancel only when it returns to its event loop. */
const PAUSE_EVERY_MS = 100;

const READERS: Partial<Record<ModelExtension, () => Promise<Reader>>> = {
  obj: async () => readObj,
};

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
  if (!load) {
    const remedy = `Export it to a file that ends in .${MODEL_EXTENSIONS.join(', .')}.`;
    throw new InputError(`${file.name} is not in a model format that Skyrounds reads.`, remedy);
  }
  if (file.sizeBytes === 0) throw new InputError(`${file.name} is empty.`, 'Copy or export it again.');
  const part = await (await load())(file, context);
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
    parts.push(part);
    done.bytes += file.sizeBytes;
    done.vertices += part.positions.length / 3;
    done.triangles += part.indices.length / 3;
    checkCounts(name, done.vertices, done.triangles);
  }
  const whole = mergeParts(name, parts);
  return { name, ...whole, bounds: boundsOf(whole) };
}
