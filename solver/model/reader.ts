import { InputError } from '../errors.ts';
import { concatenate, excerpt } from '../text/decode.ts';
import type { PointCloud } from './cloud/point-cloud.ts';
import { checkSize } from './limits.ts';
import type { Outline } from './outlines/outline.ts';
import type { Model, SourceFile } from './types.ts';

/** What one mesh file holds. */
export type MeshPart = Omit<Model, 'name' | 'bounds'>;

export interface CloudPart extends Pick<Model, 'declared' | 'warnings'> {
  cloud: PointCloud;
  /** Set when the points are the centres of a surface model's cells. */
  rasterCellM?: number;
}

export interface OutlinesPart extends Pick<Model, 'declared' | 'warnings'> {
  outlines: Outline[];
}

export type FilePart = MeshPart | CloudPart | OutlinesPart;

export interface ReadContext {
  /** Whether colours and textures are wanted. */
  appearance: boolean;
  /** A file that the mesh file names, by its path from the mesh's folder. */
  companion(path: string): Promise<SourceFile | undefined>;
  /** Awaited between steps of long work. It rejects once the reading is cancelled. */
  pause(): Promise<void>;
  /** Pauses too. `fraction` is of this file's work. */
  report(fraction: number): Promise<void>;
}

export type Reader<Part = MeshPart> = (file: SourceFile, context: ReadContext) => Promise<Part>;

export function cutShort(fileName: string, sign: string): InputError {
  return new InputError(`${fileName} is cut short: ${sign}.`, 'Copy or export it again.');
}

export async function readWhole(file: SourceFile, mostBytes: number): Promise<Uint8Array<ArrayBuffer>> {
  checkSize(file.name, file.sizeBytes, mostBytes);
  const chunks: Uint8Array[] = [];
  for await (const chunk of file.chunks()) chunks.push(chunk);
  return concatenate(chunks);
}

/** The first `length` bytes, or all of a shorter file. */
export async function readHead(file: SourceFile, length: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let read = 0;
  for await (const chunk of file.chunks()) {
    chunks.push(chunk.subarray(0, length - read));
    read += chunk.length;
    if (read >= length) break;
  }
  return concatenate(chunks);
}

/** Libraries report a bad file with errors of any kind. From a parser of our own, such an error is a bug. */
export function byLibrary(read: Reader): Reader {
  return (file, context) =>
    read(file, context).catch(async (error: unknown) => {
      await context.pause();
      if (error instanceof InputError) throw error;
      const detail = excerpt(error instanceof Error ? error.message : String(error), 120);
      throw new InputError(
        `${file.name} is damaged, or uses a feature that is not read (${detail}).`,
        'Export it again.',
      );
    });
}
