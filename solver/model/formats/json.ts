// A .json file may be a model of several kinds, which only its content tells apart.
import { InputError } from '../../errors.ts';
import { parseJsonSequence } from '../../text/json.ts';
import { MOST_DOCUMENT_BYTES, MOST_OUTLINE_BYTES } from '../limits.ts';
import { isGeoJson, parseGeoJson } from '../outlines/geojson.ts';
import { outlinesPart } from '../outlines/read-outlines.ts';
import { readWhole, type FilePart, type Reader } from '../reader.ts';
import { cityMesh } from './cityjson.ts';

export const readJsonModel: Reader<FilePart> = async (file, context) => {
  const mostBytes = /\.geojson$/i.test(file.name) ? MOST_OUTLINE_BYTES : MOST_DOCUMENT_BYTES;
  const [first, ...rest] = parseJsonSequence(await readWhole(file, mostBytes), file.name);
  const { type, asset, root } = (first ?? {}) as Partial<Record<string, unknown>>;
  if (type === 'CityJSON') return cityMesh(first, rest, file.name, context);
  if (type === 'CityJSONFeature') {
    throw new InputError(
      `${file.name} is a CityJSON sequence that lacks its first line, which gives the scale and the place.`,
      'Export it again, with that line.',
    );
  }
  if (isGeoJson(first)) {
    const whole = rest.length > 0 ? { type: 'FeatureCollection', features: [first, ...rest] } : first;
    return outlinesPart(parseGeoJson(whole, file.name), file.name);
  }
  if (asset && root) return (await import('./tileset.ts')).readTileset(first, file.name, context);
  throw new InputError(
    `${file.name} is JSON, but not CityJSON, GeoJSON or a tileset of 3D Tiles.`,
    'Give a model file.',
  );
};
