import { readWhole } from '../reader.ts';
import type { Material, SourceFile } from '../types.ts';

export const PLAIN_MATERIAL: Material = { colour: [0.8, 0.8, 0.8] };

const MOST_TEXTURE_BYTES = 2e8;

/** The kinds of image that browsers decode, by the bytes at an offset. */
const SIGNATURES: [mimeType: string, offset: number, text: string][] = [
  ['image/png', 1, 'PNG'],
  ['image/jpeg', 0, '\xff\xd8\xff'],
  ['image/webp', 8, 'WEBP'],
  ['image/gif', 0, 'GIF8'],
  ['image/bmp', 0, 'BM'],
];

/** Undefined for anything but an image, so that a model cannot pass off another file as its texture. */
export function textureOf(bytes: Uint8Array): Material['texture'] {
  const head = String.fromCharCode(...bytes.subarray(0, 12));
  const mimeType = SIGNATURES.find(([, offset, text]) => head.startsWith(text, offset))?.[0];
  return mimeType ? { bytes, mimeType } : undefined;
}

export async function readTexture(file: SourceFile | undefined): Promise<Material['texture']> {
  if (!file || file.sizeBytes > MOST_TEXTURE_BYTES) return undefined;
  return textureOf(await readWhole(file, MOST_TEXTURE_BYTES));
}
