import { InputError } from '../errors.ts';

export const MOST_TRIANGLES = 30_000_000;
export const MOST_VERTICES = 60_000_000;
/** Of a file that is read as a stream. */
export const MOST_STREAMED_BYTES = 4e9;
/** Of a file that is held whole. */
export const MOST_BINARY_BYTES = 1.5e9;
/** Of a file that becomes one string, or is parsed in 32-bit WebAssembly. */
export const MOST_DOCUMENT_BYTES = 5e8;
export const MOST_TILES = 5000;
export const MOST_OUTLINE_BYTES = 5e7;
export const MOST_OUTLINE_CORNERS = 500_000;
/** Of a cloud, a surface model, or a model in degrees. */
export const MOST_SITE_WIDTH_M = 20_000;
/** No land lies beyond these heights. */
export const LAND_M = { least: -500, most: 9000 };
/** Footprints with no height are shown this high until one is given. They are never planned so. */
export const STAND_IN_HEIGHT_M = 10;

const REDUCE = 'Crop the model to the site, or make it coarser. Planning needs no detail under about 10 cm.';

export function checkCounts(fileName: string, vertices: number, triangles: number): void {
  if (triangles <= MOST_TRIANGLES && vertices <= MOST_VERTICES) return;
  const limit =
    triangles > MOST_TRIANGLES
      ? `${MOST_TRIANGLES / 1e6} million triangles`
      : `${MOST_VERTICES / 1e6} million vertices`;
  throw new InputError(`${fileName} has more than the limit of ${limit}.`, REDUCE);
}

export function checkSize(fileName: string, sizeBytes: number, mostBytes: number): void {
  if (sizeBytes <= mostBytes) return;
  const size = (sizeBytes / 1e9).toFixed(2);
  throw new InputError(`${fileName} is ${size} GB, over the limit of ${mostBytes / 1e9} GB.`, REDUCE);
}

export function checkWidth(fileName: string, widthM: number): void {
  if (widthM <= MOST_SITE_WIDTH_M) return;
  throw new InputError(
    `${fileName} spans ${(widthM / 1000).toFixed(0)} km, over the limit of ${MOST_SITE_WIDTH_M / 1000} km.`,
    'Crop it to the site, and remove any stray point that lies far away.',
  );
}
