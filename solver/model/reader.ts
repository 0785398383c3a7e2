import { InputError } from '../errors.ts';
import { concatenate } from '../text/decode.ts';
import { checkSize } from './limits.ts';
import type { Model, SourceFile } from './types.ts';

/** What one mesh file holds. */
export type ModelPart = Omit<Model, 'name' | 'bounds'>;

export interface ReadContext {
  /** Whether colours and textures are wanted. */
  appearance: boolean;
  /** A file that the mesh file names, by its path from the mesh's folder. */
  companion(path: string): Promise<SourceFile | undefined>;
  /** Awaited between steps of long work. It rejects once the reading is cancelled. */
  pause(): Promise<void>;
}

export type Reader = (file: SourceFile, context: ReadContext) => Promise<ModelPart>;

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
