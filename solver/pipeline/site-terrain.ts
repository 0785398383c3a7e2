// Terrain on its way in: from a file to a setting, and from the setting to the local frame.
import { InputError } from '../errors.ts';
import { clamp, modulo, type Bounds, type Vec2, type Vec3 } from '../geometry/vector.ts';
import type { Georeference } from '../georef/georeference.ts';
import { toLatLon } from '../georef/tangent-plane.ts';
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
  const { anyCoordinateSystem } = await import('../georef/coordinate-system.ts');
  return system !== undefined && (await anyCoordinateSystem(system)).statesHeightUnit;
}

type PlacingSettings = Pick<ResolvedSettings, 'origin' | 'controlPoints' | 'crs'>;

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
    altitudeAt(x, y) {
      const { latitude, longitude } = toLatLon(georeference, [x, y]);
      return heightAt([longitude, latitude]);
    },
  };
}
