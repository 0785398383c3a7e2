// Polygons from GeoJSON, KML or KMZ: as footprints of buildings, keep-out areas or a fence.
import { InputError } from '../../errors.ts';
import { modulo } from '../../geometry/vector.ts';
import type { LatLon } from '../../georef/tangent-plane.ts';
import { parseJson } from '../../text/json.ts';
import { checkSize, MOST_OUTLINE_BYTES, MOST_OUTLINE_CORNERS } from '../limits.ts';
import { readWhole, type OutlinesPart } from '../reader.ts';
import type { SourceFile } from '../types.ts';
import { parseGeoJson } from './geojson.ts';
import type { Outline, OutlineFile } from './outline.ts';

export const OUTLINE_EXTENSIONS = ['geojson', 'json', 'kml', 'kmz'] as const;

export function outlinesPart({ outlines, crs, skipped }: OutlineFile, fileName: string): OutlinesPart {
  if (outlines.length === 0) {
    throw new InputError(
      `${fileName} holds no polygon.`,
      'Draw each outline as a polygon or a closed line, and export it again.',
    );
  }
  if (outlines.reduce((sum, { rings }) => sum + rings.flat().length, 0) > MOST_OUTLINE_CORNERS) {
    throw new InputError(
      `${fileName} has more than the limit of ${MOST_OUTLINE_CORNERS} corners.`,
      'Crop it to the site.',
    );
  }
  const place =
    crs === undefined ? undefined : { crs, offset: [0, 0, 0] as [number, number, number], source: fileName };
  return {
    outlines,
    declared: { up: 'z', likelyUnits: 'm', place, heightsAbove: 'ground' },
    warnings:
      skipped > 0
        ? [
            `${fileName} also holds points, open lines or links (${skipped}). They are left out, and are not avoided.`,
          ]
        : [],
  };
}

async function parseOutlines(fileName: string, bytes: Uint8Array): Promise<OutlinesPart> {
  checkSize(fileName, bytes.length, MOST_OUTLINE_BYTES);
  if (!/\.km[lz]$/i.test(fileName))
    return outlinesPart(parseGeoJson(parseJson(bytes, fileName), fileName), fileName);
  return outlinesPart((await import('./kml.ts')).parseKml(bytes, fileName), fileName);
}

export async function readFootprints(file: SourceFile): Promise<OutlinesPart> {
  return parseOutlines(file.name, await readWhole(file, MOST_OUTLINE_BYTES));
}

/** The polygons of a file, on WGS 84 whatever its own system. Its name tells its format. */
export async function readOutlines(
  fileName: string,
  bytes: Uint8Array,
): Promise<{ outlines: Outline<LatLon>[]; warnings: string[] }> {
  const { outlines, declared, warnings } = await parseOutlines(fileName, bytes);
  const crs = declared?.place?.crs;
  if (crs === undefined) {
    throw new InputError(
      `${fileName} is not in degrees, and names no coordinate system.`,
      'Export it in WGS 84 (EPSG:4326).',
    );
  }
  const { anyCoordinateSystem } = await import('../../georef/coordinate-system.ts');
  const conversion = (await anyCoordinateSystem(crs)).around([...outlines[0].rings[0][0], 0]);
  const placed = outlines.map((outline) => ({
    ...outline,
    rings: outline.rings.map((ring) =>
      ring.map(([x, y]): LatLon => {
        const { latitude, longitude } = conversion.toLatLon([x, y, 0]);
        return {
          latitude,
          longitude: Math.abs(longitude) > 180 ? modulo(longitude + 180, 360) - 180 : longitude,
        };
      }),
    ),
  }));
  return { outlines: placed, warnings: [...warnings, ...conversion.warnings] };
}
