// Terrain on its way in: from a file to a setting, and from the setting to the local frame.
import { InputError } from '../errors.ts';
import { transformPoint } from '../geometry/affine.ts';
import { clamp, lerp, modulo, vectorAt, type Bounds, type Vec2, type Vec3 } from '../geometry/vector.ts';
import type { Georeference } from '../georef/georeference.ts';
import { toLatLon } from '../georef/tangent-plane.ts';
import { usableSystem } from '../model/earth-frame.ts';
import type { RasterBytes } from '../model/raster/raster-file.ts';
import type { LatLonBox, Terrain } from '../model/raster/terrain.ts';
import type { Model, Placement } from '../model/types.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import {
  encodeHeights,
  MOST_TERRAIN_SIDE,
  terrainHeights,
  type TerrainSetting,
} from '../settings/terrain.ts';
import type { LocalTerrain } from '../site/terrain-ground.ts';

/** Terrain is kept this far beyond the model and the launch sites. */
const TERRAIN_ROOM_M = 350;

/** Samples are finer than a coarse file's cells, so that sampling them again moves no ridge. */
const SAMPLES_PER_CELL = 4;
const METRES_PER_DEGREE = 111_200;

function georeferenceFor({ georeference }: Pick<Placement, 'georeference'>): Georeference {
  if (georeference) return georeference;
  throw new InputError(
    'Terrain needs a model that has a place on the map.',
    "Give an origin (--origin LAT,LON), the model's coordinate system (--crs EPSG:N), or two control points.",
    'terrain',
  );
}

function reachOf({ min, max }: Bounds, sites: readonly (Vec2 | Vec3)[]): number {
  return TERRAIN_ROOM_M + Math.max(...[min, max, ...sites].flatMap(([x, y]) => [Math.abs(x), Math.abs(y)]));
}

/** The part of the Earth whose terrain a plan may need. */
export function terrainBox(placement: Placement, sites: readonly (Vec2 | Vec3)[]): LatLonBox {
  const reachM = reachOf(placement.bounds, sites);
  const placeAt = (east: number, north: number) =>
    toLatLon(georeferenceFor(placement), [east * reachM, north * reachM]);
  return {
    south: placeAt(0, -1).latitude,
    north: placeAt(0, 1).latitude,
    west: placeAt(-1, 0).longitude,
    east: placeAt(1, 0).longitude,
  };
}

/** Samples terrain over a box, for the setting. */
export function terrainSetting(
  name: string,
  terrain: Terrain,
  { south, west, north, east }: LatLonBox,
): TerrainSetting {
  const sideM = (north - south) * METRES_PER_DEGREE;
  const side = clamp(Math.ceil((SAMPLES_PER_CELL * sideM) / terrain.cellMetres), 2, MOST_TERRAIN_SIDE);
  const step: Vec2 = [modulo(east - west, 360) / (side - 1), (north - south) / (side - 1)];
  const heights = new Float32Array(side * side).map((_, sample) =>
    terrain.heightAt(south + Math.floor(sample / side) * step[1], west + (sample % side) * step[0]),
  );
  if (heights.every(Number.isNaN)) {
    throw new InputError(
      `${name} has no heights round the site.`,
      'Give other terrain, or check where the model is placed.',
      'terrain',
    );
  }
  const { cellMetres: cellM, warnings } = terrain;
  return {
    name,
    cellM,
    west,
    south,
    step,
    columns: side,
    rows: side,
    heights: encodeHeights(heights),
    warnings,
  };
}

/** The setting for a GeoTIFF or an .hgt file. Only the part round the model and its launch sites is read. */
export async function terrainFromFile(
  name: string,
  data: RasterBytes,
  placement: Placement,
  sites: readonly (Vec2 | Vec3)[],
): Promise<TerrainSetting> {
  const box = terrainBox(placement, sites);
  const { readTerrain } = await import('../model/raster/terrain.ts');
  return terrainSetting(name, await readTerrain(name, data, box), box);
}

/** Whether the model's heights are from a known zero: by the origin's altitude, or by a vertical coordinate system. */
async function statesDatum(model: Model, { origin, controlPoints, crs }: PlacingSettings): Promise<boolean> {
  if (origin || controlPoints.length > 1) return origin?.altitude !== undefined;
  const system = crs?.trim() || model.declared?.place?.crs;
  return (
    model.declared?.verticalDatum !== undefined || ((await usableSystem(system))?.statesHeightUnit ?? false)
  );
}

type PlacingSettings = Pick<ResolvedSettings, 'origin' | 'controlPoints' | 'crs'>;

/** The lowest and the highest known terrain along the sides and across the roof of each object. */
function terrainUnderObjects(
  terrain: TerrainSetting,
  { positions, indices, objects }: Model,
  placement: Placement,
): Vec2[] {
  const georeference = georeferenceFor(placement);
  const heightAt = terrainHeights(terrain);
  const cornerAt = (corner: number): Vec3 =>
    transformPoint(placement.modelToLocal, vectorAt(positions, indices[corner]));
  return objects.map(({ firstTriangle, triangleCount }) => {
    const range: Vec2 = [Infinity, -Infinity];
    for (let corner = 3 * firstTriangle; corner < 3 * (firstTriangle + triangleCount); corner++) {
      const [from, to] = [cornerAt(corner), cornerAt(corner % 3 === 2 ? corner - 2 : corner + 1)];
      for (const share of [0, 0.25, 0.5, 0.75]) {
        const { latitude, longitude } = toLatLon(georeference, lerp(from, to, share));
        const altitude = heightAt([longitude, latitude]);
        if (altitude < range[0]) range[0] = altitude;
        if (altitude > range[1]) range[1] = altitude;
      }
    }
    return range;
  });
}

/**
 * Footprints have their heights above their own ground. So height 0 is put at the lowest terrain under any of
 * them, and each roof is raised by the highest terrain under it. Undefined for every other model.
 */
export function footprintsOnTerrain(
  terrain: TerrainSetting,
  model: Model,
  placement: Placement,
): { baseAltitude: number; groundRises: number[] } | undefined {
  if (model.declared?.heightsAbove !== 'ground') return undefined;
  const ranges = terrainUnderObjects(terrain, model, placement);
  const baseAltitude = ranges.reduce((least, [lowest]) => Math.min(least, lowest), Infinity);
  const topAltitude = ranges.reduce((most, [, highest]) => Math.max(most, highest), -Infinity);
  if (baseAltitude === Infinity) return undefined;
  const metresPerUnit = placement.modelToLocal[10];
  // One that lies in a hole of the terrain is taken to stand as high as any.
  const rises = ranges.map(
    ([, highest]) => (Number.isFinite(highest) ? highest : topAltitude) - baseAltitude,
  );
  return { baseAltitude, groundRises: rises.map((riseM) => Math.ceil((100 * riseM) / metresPerUnit) / 100) };
}

export async function localTerrain(
  terrain: TerrainSetting,
  model: Model,
  placement: Placement,
  settings: PlacingSettings,
): Promise<LocalTerrain> {
  const georeference = georeferenceFor(placement);
  const heightAt = terrainHeights(terrain);
  const { name, cellM, warnings, rows, step } = terrain;
  return {
    name,
    cellM,
    warnings,
    reachM: ((rows - 1) * step[1] * METRES_PER_DEGREE) / 2,
    zeroAltitude: (await statesDatum(model, settings)) ? (georeference.altitude ?? undefined) : undefined,
    baseAltitude: footprintsOnTerrain(terrain, model, placement)?.baseAltitude,
    altitudeAt(x, y) {
      const { latitude, longitude } = toLatLon(georeference, [x, y]);
      return heightAt([longitude, latitude]);
    },
  };
}
