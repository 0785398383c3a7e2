// GeoTIFF files of heights, through geotiff.js.
import { GeoTIFF, type GeoTIFFImage } from 'geotiff';
import { InputError } from '../../errors.ts';
import { crsOfGeoKeys, metresPerHeightUnitIn, verticalDatumIn, type GeoKeys } from '../../georef/geo-keys.ts';
import { excerpt } from '../../text/decode.ts';
import { cutShort } from '../reader.ts';
import {
  cellToMap,
  sizeOfBytes,
  sliceOfBytes,
  type CellLayout,
  type CellWindow,
  type RasterBytes,
  type RasterFile,
} from './raster-file.ts';

const PIXEL_IS_POINT = 2;
const SUBFILE_MASK = 4;
const ALPHA_SAMPLES = [1, 2];
/** A block is unpacked whole. */
const MOST_BLOCK_CELLS = 2e8;
const UNIT_WORDS: [RegExp, number][] = [
  [/us.*f(oo|ee)?t|f(oo|ee)?t.*us/i, 1200 / 3937],
  [/^f(oo|ee)?t/i, 0.3048],
  [/^c(m|entimet)/i, 0.01],
  [/^m(et(er|re)s?)?$/i, 1],
];

/** The library reports a bad file with errors of any kind. */
async function byLibrary<Result>(name: string, step: () => Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const detail = excerpt(error instanceof Error ? error.message : String(error), 120);
    throw new InputError(`${name} is not a GeoTIFF, or is damaged (${detail}).`, 'Copy or export it again.');
  }
}

export async function numbersOf(image: GeoTIFFImage, tag: string): Promise<number[]> {
  const value: unknown = await image.fileDirectory.loadValue(tag as 'ModelTiepoint');
  return typeof value === 'number' ? [value] : Array.from((value ?? []) as ArrayLike<number>, Number);
}

export async function layoutOf(name: string, image: GeoTIFFImage, keys: GeoKeys): Promise<CellLayout> {
  const matrix = await numbersOf(image, 'ModelTransformation');
  const [width, height] = await numbersOf(image, 'ModelPixelScale');
  const [column, row, , x, y] = await numbersOf(image, 'ModelTiepoint');
  const tied: CellLayout =
    matrix.length === 16
      ? { first: [matrix[3], matrix[7]], perColumn: [matrix[0], matrix[4]], perRow: [matrix[1], matrix[5]] }
      : { first: [x - column * width, y + row * height], perColumn: [width, 0], perRow: [0, -height] };
  const { first, perColumn, perRow } = tied;
  if (!Number.isFinite(first[0] + first[1]) || !(perColumn[0] * perRow[1] - perColumn[1] * perRow[0])) {
    throw new InputError(
      `${name} does not say where its cells lie.`,
      'Export it as a GeoTIFF, not with a world file.',
    );
  }
  // Otherwise the tie point is a cell's corner.
  return keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? tied : { ...tied, first: cellToMap(tied, 0.5, 0.5) };
}

/** The stored size of each tile or strip. */
export async function blockSizes(name: string, image: GeoTIFFImage, fileBytes: number): Promise<number[]> {
  const kind = image.isTiled ? 'Tile' : 'Strip';
  const sizes = await numbersOf(image, `${kind}ByteCounts`);
  const offsets = await numbersOf(image, `${kind}Offsets`);
  if (offsets.some((offset, block) => offset + sizes[block] > fileBytes)) {
    throw cutShort(name, 'some of its cells lie past its end');
  }
  if (image.getTileWidth() * image.getTileHeight() <= MOST_BLOCK_CELLS) return sizes;
  throw new InputError(
    `${name} keeps more than the limit of ${MOST_BLOCK_CELLS / 1e6} million cells in one block.`,
    'Crop it to the site, or export it in tiles.',
  );
}

async function band(image: GeoTIFFImage, sample: number, window: CellWindow): Promise<ArrayLike<number>> {
  const { left, top, right, bottom } = window;
  return (await image.readRasters({ window: [left, top, right, bottom], samples: [sample] }))[0];
}

/** The band that is 0 in holes, if there is one: an alpha band, or a mask of the same size. */
async function maskOf(tiff: GeoTIFF, image: GeoTIFFImage): Promise<[GeoTIFFImage, number] | undefined> {
  const [extra] = await numbersOf(image, 'ExtraSamples');
  if (ALPHA_SAMPLES.includes(extra)) return [image, 1];
  // GDAL writes a mask straight after its image, or after the overviews. Directories may form a loop.
  for (let index = 1; index < 20; index++) {
    const other = await tiff.getImage(index).catch(() => undefined);
    if (!other) break;
    if ((await numbersOf(other, 'NewSubfileType'))[0] === SUBFILE_MASK) return [other, 0];
  }
  return undefined;
}

export function tiffOf(data: RasterBytes): Promise<GeoTIFF> {
  const source = {
    fetch: (slices: { offset: number; length: number }[]) =>
      Promise.all(slices.map(({ offset, length }) => sliceOfBytes(data, offset, length))),
  };
  return GeoTIFF.fromSource(source as unknown as Parameters<typeof GeoTIFF.fromSource>[0]);
}

async function open(name: string, data: RasterBytes): Promise<RasterFile> {
  const tiff = await tiffOf(data);
  const image = await tiff.getImage();
  if (image.getSamplesPerPixel() > 2) {
    throw new InputError(
      `${name} is a picture, not heights: it has ${image.getSamplesPerPixel()} bands.`,
      'Give the elevation model (DSM or DTM), which has one band.',
    );
  }
  const keys: GeoKeys = image.getGeoKeys() ?? {};
  const sizes = await blockSizes(name, image, sizeOfBytes(data));
  const mask = await maskOf(tiff, image);
  const { SCALE = 1, OFFSET = 0, UNITTYPE = '' } = (await image.getGDALMetadata(0)) ?? {};
  const [scale, offset] = [Number(SCALE), Number(OFFSET)];
  const noData = Math.fround(image.getGDALNoData() ?? NaN);
  const [blockColumns, blockRows] = [image.getTileWidth(), image.getTileHeight()];
  const blocksAcross = Math.ceil(image.getWidth() / blockColumns);

  const read = async (window: CellWindow): Promise<Float32Array> => {
    const stored = await band(image, 0, window);
    const shown = mask && (await band(...mask, window));
    const heights = new Float32Array(stored.length);
    for (let row = window.top, cell = 0; row < window.bottom; row++) {
      const firstBlock = Math.floor(row / blockRows) * blocksAcross;
      for (let column = window.left; column < window.right; column++, cell++) {
        // The library fills a block that the file leaves out with zeros.
        const isLeftOut = sizes[firstBlock + Math.floor(column / blockColumns)] === 0;
        const isHole = isLeftOut || Math.fround(stored[cell]) === noData || shown?.[cell] === 0;
        heights[cell] = isHole ? NaN : stored[cell] * scale + offset;
      }
    }
    return heights;
  };
  return {
    name,
    columns: image.getWidth(),
    rows: image.getHeight(),
    layout: await layoutOf(name, image, keys),
    crs: await crsOfGeoKeys(keys),
    metresPerHeightUnit:
      UNIT_WORDS.find(([word]) => word.test(String(UNITTYPE)))?.[1] ?? (await metresPerHeightUnitIn(keys)),
    verticalDatum: verticalDatumIn(keys),
    blockRows,
    read: (window) => byLibrary(name, () => read(window)),
  };
}

export function openGeoTiff(name: string, data: RasterBytes): Promise<RasterFile> {
  return byLibrary(name, () => open(name, data));
}
