// An orthophoto in any coordinate system, cut into Web Mercator tiles as they are asked for.
import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { InputError } from '../../../solver/errors.ts';
import { clamp, type Vec2 } from '../../../solver/geometry/vector.ts';
import { anyCoordinateSystem } from '../../../solver/georef/coordinate-system.ts';
import { crsOfGeoKeys, type GeoKeys } from '../../../solver/georef/geo-keys.ts';
import { toEastNorth } from '../../../solver/georef/tangent-plane.ts';
import { MOST_ZOOM, TILE_PX, tilePlace, zoomFor } from '../../../solver/map/tiles.ts';
import { blockSizes, layoutOf, numbersOf, tiffOf } from '../../../solver/model/raster/geotiff.ts';
import { cellToMap, mapToCell } from '../../../solver/model/raster/raster-file.ts';
import type { Imagery } from './imagery.ts';

/** The coarsest level is read whole, to show the whole picture. */
const MOST_COARSEST_PIXELS = 1e8;
const PIXELS_PER_READ = 4e6;
/** Directories may form a loop. */
const MOST_DIRECTORIES = 40;
const SUBFILE = { overview: 1, mask: 4 };
/** A larger tile is not flat enough to be filled from its corners. */
const LEAST_ZOOM = 12;

/** The picture or one of its overviews, with the band that is 0 where it shows nothing. */
interface Level {
  image: GeoTIFFImage;
  mask?: GeoTIFFImage;
}

/** From the finest to the coarsest. */
async function levelsOf(tiff: GeoTIFF): Promise<Level[]> {
  const [images, masks]: GeoTIFFImage[][] = [[await tiff.getImage()], []];
  for (let index = 1; index < MOST_DIRECTORIES; index++) {
    const image = await tiff.getImage(index).catch(() => undefined);
    if (!image) break;
    const [kind = 0] = await numbersOf(image, 'NewSubfileType');
    if (kind & SUBFILE.mask) masks.push(image);
    else if (kind & SUBFILE.overview) images.push(image);
  }
  return images
    .sort((a, b) => b.getWidth() - a.getWidth())
    .map((image) => ({ image, mask: masks.find((mask) => mask.getWidth() === image.getWidth()) }));
}

function checkPicture(name: string, levels: Level[]): void {
  const [{ image }, { image: coarsest }] = [levels[0], levels[levels.length - 1]];
  if (image.getBitsPerSample() !== 8) {
    const isHeights = image.getSamplesPerPixel() === 1;
    throw new InputError(
      `${name} has ${image.getBitsPerSample()} bits a sample, so it is ${isHeights ? 'heights, or' : 'raw data, and'} no ordinary picture.`,
      'Give an orthophoto with 8 bits a colour. Heights go under Terrain.',
    );
  }
  if (coarsest.getWidth() * coarsest.getHeight() > MOST_COARSEST_PIXELS) {
    throw new InputError(
      `${name} has over ${MOST_COARSEST_PIXELS / 1e6} million pixels, and no overviews.`,
      'Export it as a cloud-optimised GeoTIFF, or add overviews with gdaladdo.',
    );
  }
}

/** `cellAt` leads from shares of the tile's width and height to the level's pixels, whose corners are whole numbers. */
async function resample(
  { image, mask }: Level,
  noData: number | null,
  cellAt: (across: number, down: number) => Vec2,
) {
  const cells = Array.from({ length: TILE_PX ** 2 }, (_, pixel) =>
    cellAt(((pixel % TILE_PX) + 0.5) / TILE_PX, (Math.floor(pixel / TILE_PX) + 0.5) / TILE_PX).map(
      Math.floor,
    ),
  );
  const corners = [cellAt(0, 0), cellAt(1, 0), cellAt(0, 1), cellAt(1, 1)];
  const [[left, right], [first, last]] = [image.getWidth(), image.getHeight()].map((size, axis) => {
    const ends = corners.map((corner) => corner[axis]);
    return [Math.floor(Math.min(...ends)), Math.ceil(Math.max(...ends))].map((end) => clamp(end, 0, size));
  });
  if (!(left < right && first < last)) return undefined;

  const hasAlpha = [1, 2].includes((await numbersOf(image, 'ExtraSamples'))[0]);
  const alpha = hasAlpha
    ? { from: image, sample: image.getSamplesPerPixel() > 3 ? 3 : 1 }
    : mask && { from: mask, sample: 0 };
  const pixels = new Uint8ClampedArray(4 * cells.length);
  const rowsPerRead = Math.max(image.getTileHeight(), Math.ceil(PIXELS_PER_READ / (right - left)));
  for (let top = first; top < last; top += rowsPerRead) {
    const bottom = Math.min(top + rowsPerRead, last);
    const window = [left, top, right, bottom];
    const colours = (await image.readRGB({ window, interleave: true })) as ArrayLike<number>;
    const shown = alpha && (await alpha.from.readRasters({ window, samples: [alpha.sample] }))[0];
    for (const [pixel, [column, row]] of cells.entries()) {
      if (column < left || column >= right || row < top || row >= bottom) continue;
      const at = (row - top) * (right - left) + column - left;
      const colour = [colours[3 * at], colours[3 * at + 1], colours[3 * at + 2]];
      if (shown?.[at] !== 0 && colour.some((value) => value !== noData))
        pixels.set([...colour, 255], 4 * pixel);
    }
  }
  return pixels;
}

export async function openOrthophoto(file: File): Promise<Imagery> {
  const { name } = file;
  const levels = await levelsOf(await tiffOf(file));
  checkPicture(name, levels);
  const [{ image }] = levels;
  await blockSizes(name, image, file.size);
  const keys: GeoKeys = image.getGeoKeys() ?? {};
  const [layout, crs] = [await layoutOf(name, image, keys), await crsOfGeoKeys(keys)];
  if (crs === undefined)
    throw new InputError(
      `${name} names no coordinate system.`,
      'Assign it one in a GIS, and export it again.',
    );

  const [width, height] = [image.getWidth(), image.getHeight()];
  const conversion = (await anyCoordinateSystem(crs)).around([
    ...cellToMap(layout, width / 2, height / 2),
    0,
  ]);
  const placeOf = (column: number, row: number) =>
    conversion.toLatLon([...cellToMap(layout, column - 0.5, row - 0.5), 0]);
  const corners = [placeOf(0, 0), placeOf(width, 0), placeOf(0, height), placeOf(width, height)];
  const [latitudes, longitudes] = [
    corners.map((place) => place.latitude),
    corners.map((place) => place.longitude),
  ];
  const ownZoom = zoomFor(latitudes[0], Math.hypot(...toEastNorth(corners[0], placeOf(1, 0))));
  // One level finer than its own pixels, so that picking the nearest of them loses none.
  const maxZoom = clamp(Math.ceil(ownZoom + 0.5), LEAST_ZOOM, MOST_ZOOM);
  return {
    name,
    attribution: name,
    minZoom: clamp(Math.floor(ownZoom - Math.log2(Math.max(width, height) / TILE_PX)), LEAST_ZOOM, maxZoom),
    maxZoom,
    box: {
      west: Math.min(...longitudes),
      east: Math.max(...longitudes),
      south: Math.min(...latitudes),
      north: Math.max(...latitudes),
    },
    read({ z, x, y }) {
      const level =
        levels.findLast((other) => other.image.getWidth() / width >= 0.7 * 2 ** (z - ownZoom)) ?? levels[0];
      const scales = [level.image.getWidth() / width, level.image.getHeight() / height];
      const [a, b, c, d] = [
        [x, y],
        [x + 1, y],
        [x, y + 1],
        [x + 1, y + 1],
      ].map((corner) =>
        mapToCell(layout, conversion.fromLatLon(tilePlace(corner as Vec2, z))).map(
          (cell, axis) => (cell + 0.5) * scales[axis],
        ),
      );
      const between = (axis: number, across: number, down: number): number =>
        (a[axis] + across * (b[axis] - a[axis])) * (1 - down) +
        (c[axis] + across * (d[axis] - c[axis])) * down;
      return resample(level, image.getGDALNoData(), (across, down) => [
        between(0, across, down),
        between(1, across, down),
      ]);
    },
  };
}
