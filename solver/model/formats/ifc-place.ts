// Where an IFC file is. Programs get the units and the scale of a map conversion wrong in well-known ways, so each
// reading is held against the area in which its coordinate system is used.
import { InputError } from '../../errors.ts';
import { fromRows, inOrder, transformPoint, turning } from '../../geometry/affine.ts';
import { add, horizontalDistance, scale, subtract, type Vec3 } from '../../geometry/vector.ts';
import type { CoordinateSystem } from '../../georef/coordinate-system.ts';
import type { DeclaredPlace } from '../../georef/declared-place.ts';
import { degreesOutside } from '../../georef/epsg.ts';
import { formatLatLon } from '../../georef/tangent-plane.ts';
import { usableSystem } from '../earth-frame.ts';
import type { Declared } from '../types.ts';
import type { IfcGeoreference, MapConversion } from './ifc-georeference.ts';

/** No project's origin is this far from its building, so such coordinates are a map's. */
const MAP_DISTANCE_M = 30_000;
/** Grids for surveys are this near to true scale. Mercator's is up to the second. */
const GRID_SCALE = { tolerance: 0.01, mostOfMercator: 6 };
const AREA_MARGIN_DEGREES = 0.5;

interface Reading {
  place: DeclaredPlace;
  warnings: string[];
}

const isNear = (a: number, b: number): boolean => Math.abs(a / b - 1) < GRID_SCALE.tolerance;
const reachOf = (point: Vec3): number => Math.hypot(point[0], point[1]);

/** The metres that the map unit may stand for, from the likeliest. `doubt` is what the operator must be told. */
function mapUnits(
  { mapUnit, scale: given = 1 }: MapConversion,
  projectUnit: number,
  systemUnit: number,
): { metres: number; doubt?: string }[] {
  const { defined, named } = mapUnit;
  const otherwise = (metres: number) => ({
    metres,
    doubt: `its eastings and northings are not in its map unit, and are taken to be in units of ${Number(metres.toPrecision(4))} m`,
  });
  const others = [systemUnit, 1, projectUnit].map(otherwise);
  if (defined !== undefined && named !== undefined && !isNear(defined, named)) {
    const doubt = (metres: number): string =>
      `its map unit is named as ${named} m but defined as ${defined} m, and is taken to be ${metres} m`;
    return [named, defined].map((metres) => ({ metres, doubt: doubt(metres) }));
  }
  const stated = defined ?? named;
  // Programs write the international foot for a system in survey feet, which would be metres out.
  const exact = (metres: number): number => (isNear(metres, systemUnit) ? systemUnit : metres);
  if (stated !== undefined) return [{ metres: exact(stated) }, ...others];
  if (isNear(given, projectUnit / systemUnit)) return [{ metres: systemUnit }, ...others];
  const doubt = "it has no map unit, and its eastings and northings are taken to be in the project's";
  return [{ metres: exact(projectUnit), doubt }, ...others];
}

/** The scale may also hold the change from the project's unit to the map's, either way round. */
function gridScaleOf(given: number, unitRatio: number): number | undefined {
  const readings = [given / unitRatio, given, given * unitRatio];
  return (
    readings.find((value) => isNear(value, 1)) ??
    readings.find((value) => value > 1 && value < GRID_SCALE.mostOfMercator)
  );
}

function readingOf(
  stated: IfcGeoreference,
  conversion: MapConversion,
  metres: number,
  centre: Vec3,
  source: string,
): Reading {
  const { world, metresPerUnit } = stated;
  const offset = scale(conversion.offset, metres);
  const onMap = { crs: conversion.crs, inMetres: true, source };
  const fromWorld = subtract(centre, world.origin);
  const isOnMap = reachOf(fromWorld) > MAP_DISTANCE_M;
  const twice = `${source} gives its map coordinates twice, in its placement and in its map conversion. They are counted once: check its place and direction on a map.`;
  if (isOnMap && horizontalDistance(fromWorld, offset) < MAP_DISTANCE_M / 2) {
    return { place: { ...onMap, offset: scale(world.origin, -1) }, warnings: [twice] };
  }
  // Some programs repeat the conversion in the world coordinate system, and leave the building at zero.
  const isRepeated =
    isOnMap &&
    reachOf(centre) < MAP_DISTANCE_M / 2 &&
    horizontalDistance(world.origin, offset) < MAP_DISTANCE_M / 2;
  const found = gridScaleOf(conversion.scale ?? 1, metresPerUnit / metres);
  // A building that is drawn in map coordinates has the grid's scale in them already.
  const gridScale = isOnMap && !isRepeated ? 1 : (found ?? 1);
  const rotation = (conversion.rotation ?? 0) - (isRepeated ? 0 : world.rotation);
  const toGrid = inOrder(turning(rotation), fromRows([gridScale, 0, 0], [0, gridScale, 0], [0, 0, 1]));
  const warnings = isRepeated ? [twice] : [];
  if (found === undefined)
    warnings.push(
      `The scale of the map conversion in ${source}, ${conversion.scale}, is that of no grid or unit, and is not used.`,
    );
  const shift = isRepeated ? offset : subtract(offset, transformPoint(toGrid, world.origin));
  return { place: { ...onMap, offset: shift, rotation, gridScale }, warnings };
}

function liesInArea(
  { offset, rotation = 0, gridScale = 1 }: DeclaredPlace,
  centre: Vec3,
  system: CoordinateSystem,
): boolean {
  const site = scale(
    add(offset, scale(transformPoint(turning(rotation), centre), gridScale)),
    1 / system.metresPerUnit,
  );
  try {
    return (
      !system.area || degreesOutside(system.area, system.around(site).toLatLon(site)) < AREA_MARGIN_DEGREES
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

async function byConversion(
  stated: IfcGeoreference,
  conversion: MapConversion,
  centre: Vec3,
  source: string,
): Promise<Reading> {
  const system = await usableSystem(conversion.crs);
  const readings = mapUnits(conversion, stated.metresPerUnit, system?.metresPerUnit ?? 1).map(
    ({ metres, doubt }) => {
      const { place, warnings } = readingOf(stated, conversion, metres, centre, source);
      const isMoot = reachOf(conversion.offset) === 0;
      return {
        place,
        warnings:
          doubt && !isMoot ? [`In ${source}, ${doubt}. Check its place on a map.`, ...warnings] : warnings,
      };
    },
  );
  // Some grids have their zero inland, where too small a unit would put any site.
  const isSound = ({ place }: Reading): boolean => system !== undefined && liesInArea(place, centre, system);
  const isOffZero = ({ place }: Reading): boolean => reachOf(add(place.offset, centre)) > MAP_DISTANCE_M / 10;
  const reading = readings.find((one) => isSound(one) && isOffZero(one)) ?? readings[0];
  if (conversion.rotation === undefined && stated.heading !== undefined && reachOf(centre) < MAP_DISTANCE_M) {
    reading.warnings.push(
      `${source} has its y axis ${stated.heading.toFixed(1)}° from true north, but its map conversion does not turn it. Check its direction on a map.`,
    );
  }
  return reading;
}

/** `centre` is that of the building, in metres. */
export async function ifcPlace(
  stated: IfcGeoreference,
  centre: Vec3,
  source: string,
): Promise<{ declared: Declared; warnings: string[] }> {
  const { conversion, heading, site } = stated;
  const declared: Declared = { up: 'z', units: 'm', heading };
  if (conversion?.isInDegrees) {
    return {
      declared,
      warnings: [
        `${source} is tied to a longitude and a latitude by a rigid operation, which is not used. Give its origin or control points.`,
      ],
    };
  }
  if (conversion) {
    const { place, warnings } = await byConversion(stated, conversion, centre, source);
    return { declared: { ...declared, place }, warnings };
  }
  // A site's latitude and longitude are mostly those of the author's template, so they never place a mission.
  const warning =
    site &&
    `${source} puts its site near ${formatLatLon(site)}. That is often a template's default, so it is not used.`;
  return { declared, warnings: warning ? [warning] : [] };
}
