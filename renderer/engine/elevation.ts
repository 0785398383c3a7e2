import { InputError } from '../../solver/errors.ts';
import type { Vec2, Vec3 } from '../../solver/geometry/vector.ts';
import { terrainFromTiles, type TilePixels } from '../../solver/map/elevation-tiles.ts';
import { serverOf } from '../../solver/map/tile-sources.ts';
import type { Tile } from '../../solver/map/tiles.ts';
import type { Placement } from '../../solver/model/types.ts';
import { terrainBox, terrainSetting } from '../../solver/pipeline/site-terrain.ts';
import type { TerrainSetting } from '../../solver/settings/terrain.ts';

/** The colours are numbers, so the browser must not correct them. */
async function pixelsOf(picture: Blob, server: string): Promise<TilePixels> {
  const image = await createImageBitmap(picture, {
    colorSpaceConversion: 'none',
    premultiplyAlpha: 'none',
  }).catch(() => {
    throw new InputError(`${server} sent a picture that is damaged.`, 'Try again, or load a terrain file.');
  });
  const { width, height } = image;
  const paper = new OffscreenCanvas(width, height).getContext('2d', {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  paper.drawImage(image, 0, 0);
  image.close();
  return { width, data: paper.getImageData(0, 0, width, height).data };
}

/** The terrain setting for a model and its launch sites, from the elevation tiles at an address. */
export async function elevationRound(
  placement: Placement,
  sites: readonly (Vec2 | Vec3)[],
  address: string,
  read: (tile: Tile) => Promise<Blob | undefined>,
): Promise<TerrainSetting> {
  const box = terrainBox(placement, sites);
  const server = serverOf(address);
  const terrain = await terrainFromTiles(server, box, async (tile) => {
    const picture = await read(tile);
    return picture && pixelsOf(picture, server);
  });
  return terrainSetting(server, terrain, box);
}
