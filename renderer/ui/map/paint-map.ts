// Paints a rectangle of the local frame from a map's tiles: for the scene, the outline's sheet and the briefing.
import { clamp, modulo, type Bounds, type Vec2 } from '../../../solver/geometry/vector.ts';
import { toEastNorth, toLatLon, type PlaneOrigin } from '../../../solver/georef/tangent-plane.ts';
import {
  MOST_LATITUDE,
  MOST_ZOOM,
  tilePlace,
  tilesOver,
  zoomFor,
  type Tile,
} from '../../../solver/map/tiles.ts';
import type { ImageryFacts } from '../../engine/imagery/imagery.ts';
import type { TileStore } from '../../engine/imagery/tile-store.ts';

/** Of a map that has no coarse tiles, only those in the middle of a wide view are shown. */
const MOST_TILES = 100;
const MOST_ZOOM_STEP = 5;
/** Neighbours overlap by this, or the canvas would show through between them. */
const OVERLAP_PX = 0.5;

export interface MapView {
  origin: PlaneOrigin;
  /** In metres east and north of the origin. */
  area: Bounds<Vec2>;
  widthPx: number;
}

function reaches({ box }: ImageryFacts, { z, x, y }: Tile): boolean {
  if (!box) return true;
  const [northWest, southEast] = [tilePlace([x, y], z), tilePlace([x + 1, y + 1], z)];
  const widthDegrees = southEast.longitude - northWest.longitude;
  const isAcross = modulo(southEast.longitude - box.west, 360) <= box.east - box.west + widthDegrees;
  return isAcross && northWest.latitude >= box.south && southEast.latitude <= box.north;
}

/** The tiles that a view shows, and no others. They may be finer than the map's own, and are then cut from those. */
export function tilesIn({ origin, area: { min, max }, widthPx }: MapView, imagery: ImageryFacts): Tile[] {
  const fitting = Math.round(zoomFor(origin.latitude, (max[0] - min[0]) / widthPx));
  if (Math.abs(origin.latitude) > MOST_LATITUDE || !(fitting >= imagery.minZoom - MOST_ZOOM_STEP)) return [];
  const corners = [min, max].flatMap(([x]) => [min, max].map(([, y]) => toLatLon(origin, [x, y])));
  return tilesOver(corners, clamp(fitting, imagery.minZoom, MOST_ZOOM))
    .filter((tile) => reaches(imagery, tile))
    .slice(0, MOST_TILES);
}

/** Paints what has arrived so far, and returns how many tiles that was. North is up. */
export function paintMap(
  paper: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D,
  store: TileStore,
  { origin, area: { min, max } }: Omit<MapView, 'widthPx'>,
  tiles: readonly Tile[],
): number {
  const { width, height } = paper.canvas;
  function pixelOf(corner: Vec2, zoom: number): Vec2 {
    const [east, north] = toEastNorth(origin, tilePlace(corner, zoom));
    return [((east - min[0]) / (max[0] - min[0])) * width, ((max[1] - north) / (max[1] - min[1])) * height];
  }
  let painted = 0;
  for (const tile of tiles) {
    const best = store.best(tile);
    if (!best) continue;
    const { z, x, y } = tile;
    const [corner, right, below] = [pixelOf([x, y], z), pixelOf([x + 1, y], z), pixelOf([x, y + 1], z)];
    paper.setTransform(
      right[0] - corner[0],
      right[1] - corner[1],
      below[0] - corner[0],
      below[1] - corner[1],
      ...corner,
    );
    const parts = 2 ** (z - best.of.z);
    const [partWidth, partHeight] = [best.picture.width / parts, best.picture.height / parts];
    const side = 1 + OVERLAP_PX / (right[0] - corner[0]);
    paper.drawImage(
      best.picture,
      (x % parts) * partWidth,
      (y % parts) * partHeight,
      partWidth,
      partHeight,
      0,
      0,
      side,
      side,
    );
    painted++;
  }
  paper.resetTransform();
  return painted;
}
