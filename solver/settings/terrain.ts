// The heights of the ground round a site, as a setting. A project keeps them, so it does not need the terrain file.
import { z } from 'zod';
import { modulo, type Vec2 } from '../geometry/vector.ts';

export const MOST_TERRAIN_SIDE = 501;

/** Four bytes a height, and four characters for three bytes. */
const textLength = (count: number): number => 4 * Math.ceil((4 * count) / 3);
const side = z.number().int().min(2).max(MOST_TERRAIN_SIDE);

export const terrainSchema = z
  .object({
    /** The file or the source that it came from, and the size of its cells in metres. */
    name: z.string().max(300),
    cellM: z.number().positive(),
    /** The south-west sample, and the degrees from one sample to the next, east and north. */
    west: z.number().min(-360).max(360),
    south: z.number().min(-90).max(90),
    step: z.tuple([z.number().positive(), z.number().positive()]),
    columns: side,
    rows: side,
    /** Metres, as little-endian 32-bit floats in base 64, in rows from the south. NaN is a hole. */
    heights: z.string().regex(/^[A-Za-z\d+/]*={0,2}$/),
    warnings: z.array(z.string()).default([]),
  })
  .refine(
    ({ heights, columns, rows }) => heights.length === textLength(columns * rows),
    'the heights do not fill the grid',
  );

export type TerrainSetting = z.infer<typeof terrainSchema>;

export function encodeHeights(heights: Float32Array): string {
  const bytes = new Uint8Array(heights.buffer, heights.byteOffset, heights.byteLength);
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

/** The height at a longitude and latitude, between the four samples round it. NaN in a hole, or outside. */
export function terrainHeights({
  west,
  south,
  step,
  columns,
  rows,
  heights,
}: TerrainSetting): (place: Vec2) => number {
  const bytes = Uint8Array.from(atob(heights), (character) => character.charCodeAt(0));
  const samples = new Float32Array(bytes.buffer, 0, Math.floor(bytes.length / 4));
  return ([longitude, latitude]) => {
    const [across, up] = [modulo(longitude - west, 360) / step[0], (latitude - south) / step[1]];
    if (!(across <= columns - 1 && up >= 0 && up <= rows - 1)) return NaN;
    const [column, row] = [Math.min(Math.floor(across), columns - 2), Math.min(Math.floor(up), rows - 2)];
    const along = (first: number): number =>
      samples[first] + (across - column) * (samples[first + 1] - samples[first]);
    const [low, high] = [along(row * columns + column), along((row + 1) * columns + column)];
    return low + (up - row) * (high - low);
  };
}
