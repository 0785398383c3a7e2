import type { Tile } from '../../../solver/map/tiles.ts';
import type { LatLonBox } from '../../../solver/model/raster/terrain.ts';

export interface ImageryFacts {
  name: string;
  attribution: string;
  minZoom: number;
  maxZoom: number;
  /** Undefined when it may have tiles anywhere. */
  box?: LatLonBox;
}

/** A picture file, or the red, green, blue and alpha of a square of TILE_PX. */
export type TilePicture = Blob | Uint8ClampedArray<ArrayBuffer>;

/** A map, from a file or a server. */
export interface Imagery extends ImageryFacts {
  /** Undefined where it has no tile. */
  read(tile: Tile, signal?: AbortSignal): Promise<TilePicture | undefined>;
}

export const MAP_FILE_EXTENSIONS = ['tif', 'tiff', 'pmtiles', 'mbtiles'];
