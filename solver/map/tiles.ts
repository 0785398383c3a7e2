// The Web Mercator tiles of online maps. Columns count from the west, and rows from the north.
import { atan, cos, sin, toDegrees, toRadians } from '../geometry/angle.ts';
import { clamp, modulo, type Vec2 } from '../geometry/vector.ts';
import type { LatLon } from '../georef/tangent-plane.ts';

export const TILE_PX = 256;
export const MOST_ZOOM = 24;
const EQUATOR_M = 2 * Math.PI * 6378137;
/** Where the square map ends. */
export const MOST_LATITUDE = 85.0511;

export interface Tile {
  z: number;
  x: number;
  y: number;
}

export const tileKey = ({ z, x, y }: Tile): string => `${z}/${x}/${y}`;

export function isTile({ z, x, y }: Tile): boolean {
  return (
    z <= MOST_ZOOM &&
    [z, x, y].every((part) => Number.isInteger(part) && part >= 0) &&
    Math.max(x, y) < 2 ** z
  );
}

/** The column and the row of a place, with their fractions. */
export function tilePoint({ latitude, longitude }: LatLon, zoom: number): Vec2 {
  const northing = Math.atanh(sin(toRadians(clamp(latitude, -MOST_LATITUDE, MOST_LATITUDE))));
  return [((longitude + 180) / 360) * 2 ** zoom, ((1 - northing / Math.PI) / 2) * 2 ** zoom];
}

export function tilePlace([column, row]: Vec2, zoom: number): LatLon {
  const northing = Math.PI * (1 - (2 * row) / 2 ** zoom);
  return { latitude: toDegrees(atan(Math.sinh(northing))), longitude: (360 * column) / 2 ** zoom - 180 };
}

/** The zoom, with its fraction, at which a pixel is this large on the ground. */
export function zoomFor(latitude: number, metresPerPixel: number): number {
  return Math.log2((EQUATOR_M * cos(toRadians(latitude))) / TILE_PX / metresPerPixel);
}

/** The tile of a lower zoom that holds this one. */
export function ancestorOf({ z, x, y }: Tile, zoom: number): Tile {
  return { z: zoom, x: x >> (z - zoom), y: y >> (z - zoom) };
}

/** The tiles of the rectangle round some places, from the middle outwards. They may lie across the antimeridian. */
export function tilesOver(places: readonly LatLon[], zoom: number): Tile[] {
  const side = 2 ** zoom;
  const points = places.map((place) => tilePoint(place, zoom));
  const columns = points.map(
    ([column]) => points[0][0] + modulo(column - points[0][0] + side / 2, side) - side / 2,
  );
  const rows = points.map(([, row]) => row);
  const [left, right, top, bottom] = [
    Math.min(...columns),
    Math.max(...columns),
    Math.min(...rows),
    Math.max(...rows),
  ];
  const found: Vec2[] = [];
  for (let y = Math.floor(top); y <= bottom; y++) {
    for (let x = Math.floor(left); x <= right; x++) found.push([x, y]);
  }
  const offMiddle = ([x, y]: Vec2): number => Math.hypot(2 * x + 1 - left - right, 2 * y + 1 - top - bottom);
  return found
    .sort((a, b) => offMiddle(a) - offMiddle(b))
    .map(([x, y]) => ({ z: zoom, x: modulo(x, side), y }));
}
