// The polygons of a GeoJSON file, with the `crs` member that files from before RFC 7946 may have.
import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { describe, isClosed, tidyRings, type OutlineFile } from './outline.ts';

const line = z.array(z.tuple([z.number(), z.number()], z.number().nullable()));
const polygon = z.array(line);
const TYPES = /^(Feature(Collection)?|GeometryCollection|(Multi)?(Point|LineString|Polygon))$/;
const MOST_NESTING = 20;

type Members = Partial<Record<string, unknown>>;

function membersOf(value: unknown): Members {
  return typeof value === 'object' && value !== null ? (value as Members) : {};
}

export function isGeoJson(json: unknown): boolean {
  return TYPES.test(String(membersOf(json).type));
}

/** Each polygon as its rings; a point or an open line as none. Undefined when the geometry is malformed. */
function polygonsOf(geometry: unknown, depth = 0): number[][][][] | undefined {
  const { type, coordinates, geometries } = membersOf(geometry);
  if (type === 'Point' || type === 'MultiPoint') return [[]];
  if (type === 'GeometryCollection' && Array.isArray(geometries) && depth < MOST_NESTING) {
    const members = geometries.map((member) => polygonsOf(member, depth + 1));
    return members.every((member) => member !== undefined) ? members.flat() : undefined;
  }
  const several = String(type).startsWith('Multi') ? coordinates : [coordinates];
  if (type === 'Polygon' || type === 'MultiPolygon')
    return z.array(polygon).safeParse(several).data as number[][][][] | undefined;
  if (type !== 'LineString' && type !== 'MultiLineString') return undefined;
  return (polygon.safeParse(several).data as number[][][] | undefined)?.map((ring) =>
    isClosed(ring) ? [ring] : [],
  );
}

export function parseGeoJson(json: unknown, fileName: string): OutlineFile {
  const root = membersOf(json);
  const features =
    root.type === 'FeatureCollection' ? root.features : [root.type === 'Feature' ? root : { geometry: root }];
  if (!isGeoJson(json) || !Array.isArray(features)) {
    throw new InputError(`${fileName} is JSON, but not GeoJSON.`, 'Export it as GeoJSON.');
  }
  const file: OutlineFile = { outlines: [], crs: undefined, skipped: 0 };
  for (const [index, feature] of features.entries()) {
    const { id, geometry, properties } = membersOf(feature);
    const polygons = geometry === null ? [] : polygonsOf(geometry);
    if (!polygons) {
      throw new InputError(
        `Feature ${index + 1} of ${fileName} has a malformed geometry.`,
        'Correct it, or export the file again.',
      );
    }
    // Exports of OpenStreetMap may keep its tags one level down.
    const own = membersOf(properties);
    const description = describe(Object.entries({ id, ...membersOf(own.tags), ...own }), index + 1);
    for (const rings of polygons.map(tidyRings)) {
      if (rings.length > 0) file.outlines.push({ ...description, rings });
      else file.skipped++;
    }
  }
  const { name, code } = membersOf(membersOf(root.crs).properties);
  const isInDegrees = file.outlines.every(({ rings }) =>
    rings[0].every(([x, y]) => Math.abs(x) <= 360 && Math.abs(y) <= 360),
  );
  const named = typeof name === 'string' ? name : code === undefined ? undefined : `EPSG:${String(code)}`;
  return { ...file, crs: named ?? (isInDegrees ? 'EPSG:4326' : undefined) };
}
