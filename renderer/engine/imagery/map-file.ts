import { InputError } from '../../../solver/errors.ts';
import { excerpt } from '../../../solver/text/decode.ts';
import type { Imagery } from './imagery.ts';
import { openMbTiles, openPmTiles } from './tile-archives.ts';

/** The libraries report a bad file with errors of any kind. */
async function byLibrary<Result>({ name }: File, step: () => Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const detail = excerpt(error instanceof Error ? error.message : String(error), 120);
    throw new InputError(
      `${name} is damaged, or has changed on disk (${detail}).`,
      'Copy or export it again.',
    );
  }
}

async function open(file: File): Promise<Imagery> {
  const head = await file.slice(0, 7).text();
  if (head === 'PMTiles') return openPmTiles(file);
  if (head === 'SQLite ') return openMbTiles(file);
  if (/^(II|MM)/.test(head)) return (await import('./orthophoto.ts')).openOrthophoto(file);
  throw new InputError(`${file.name} is not a map.`, 'Give a GeoTIFF, a PMTiles or an MBTiles file.');
}

/** Its first bytes tell its format. */
export async function openMapFile(file: File): Promise<Imagery> {
  const imagery = await byLibrary(file, () => open(file));
  return { ...imagery, read: (tile) => byLibrary(file, () => imagery.read(tile)) };
}
