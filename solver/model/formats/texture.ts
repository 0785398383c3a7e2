import type { GrowingArray } from '../growing-array.ts';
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

/** `corners` are places in `uvs`, from 1. A corner with none, or with one out of range, gets 0 and 0. */
export function uvsOfCorners(
  corners: GrowingArray<Uint32Array>,
  uvs: GrowingArray<Float32Array>,
): Float32Array {
  const result = new Float32Array(2 * corners.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const at = 2 * (corners.values[corner] - 1);
    if (at < 0 || at >= uvs.length) continue;
    result[2 * corner] = uvs.values[at];
    result[2 * corner + 1] = uvs.values[at + 1];
  }
  return result;
}
