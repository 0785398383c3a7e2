// The polygons of a KML file, or of the KML in a KMZ.
import { unzipSync } from 'fflate';
import { InputError } from '../../errors.ts';
import { excerpt } from '../../text/decode.ts';
import { parseXml, type XmlElement } from '../../text/xml.ts';
import { checkSize, MOST_OUTLINE_BYTES } from '../limits.ts';
import { describe, isClosed, tidyRings, type OutlineFile } from './outline.ts';

/** The elements of these names within one, without looking inside them. */
function findAll(element: XmlElement, ...names: string[]): XmlElement[] {
  return element.children.flatMap((child) =>
    names.includes(child.name) ? [child] : findAll(child, ...names),
  );
}

function textOf(element: XmlElement, name: string): string | undefined {
  return element.children.find((child) => child.name === name)?.text.trim();
}

/** Longitude, latitude and perhaps altitude. People put spaces after the commas, which Google Earth accepts. */
function cornersOf(coordinates: XmlElement, fileName: string): number[][] {
  const tuples = coordinates.text
    .trim()
    .split(/\s*,\s*/)
    .join(',')
    .split(/\s+/);
  return tuples.filter(Boolean).map((tuple) => {
    const numbers = tuple.split(',').map((field) => (field === '' ? NaN : Number(field)));
    if (
      numbers.length <= 3 &&
      numbers.every(Number.isFinite) &&
      Math.abs(numbers[0]) <= 360 &&
      Math.abs(numbers[1]) <= 90
    )
      return numbers;
    throw new InputError(
      `${fileName} has a corner that is no longitude and latitude: ${excerpt(tuple)}`,
      'Write each as longitude,latitude with decimal points, and spaces between the corners.',
    );
  });
}

function ringsOf(shape: XmlElement, fileName: string): number[][][] {
  const within = (element: XmlElement): number[][][] =>
    findAll(element, 'coordinates').map((text) => cornersOf(text, fileName));
  if (shape.name === 'polygon')
    return ['outerboundaryis', 'innerboundaryis'].flatMap((name) => findAll(shape, name).flatMap(within));
  return within(shape).filter((ring) => shape.name === 'linearring' || isClosed(ring));
}

function propertiesOf(placemark: XmlElement): [string, unknown][] {
  const data = findAll(placemark, 'data', 'simpledata').map((field): [string, unknown] => [
    field.attributes.name ?? '',
    textOf(field, 'value') ?? field.text.trim(),
  ]);
  return [...data, ['name', textOf(placemark, 'name') ?? '']];
}

/** By the standard, the first KML file of the archive. Programs name it doc.kml, and may put others before it. */
function unzipKml(bytes: Uint8Array, fileName: string): Uint8Array {
  let files: Record<string, Uint8Array>;
  let total = 0;
  try {
    files = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (!/\.kml$/i.test(name) || name.startsWith('__MACOSX')) return false;
        checkSize(`The KML in ${fileName}`, (total += originalSize), MOST_OUTLINE_BYTES);
        return true;
      },
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${fileName} is not a whole ZIP archive.`, 'Copy or export it again.');
  }
  const kml = files['doc.kml'] ?? Object.values(files).at(0);
  if (kml) return kml;
  throw new InputError(`${fileName} holds no KML file.`, 'Export it again.');
}

export function parseKml(bytes: Uint8Array, fileName: string): OutlineFile {
  const isZip = bytes[0] === 0x50 && bytes[1] === 0x4b;
  const document = parseXml(isZip ? unzipKml(bytes, fileName) : bytes, fileName);
  const file: OutlineFile = {
    outlines: [],
    crs: 'EPSG:4326',
    skipped: findAll(document, 'networklink').length,
  };
  for (const [index, placemark] of findAll(document, 'placemark').entries()) {
    const described = describe(propertiesOf(placemark), index + 1);
    for (const shape of findAll(
      placemark,
      'polygon',
      'linearring',
      'linestring',
      'point',
      'model',
      'track',
    )) {
      const corners = ringsOf(shape, fileName);
      const rings = tidyRings(corners);
      // Other altitudes are above the sea, or are to be ignored.
      const isAboveGround = textOf(shape, 'altitudemode') === 'relativeToGround';
      const drawnM = isAboveGround ? corners.flat().reduce((most, [, , z = 0]) => Math.max(most, z), 0) : 0;
      const height = drawnM > (described.heightM ?? 0) ? { heightM: drawnM, isEstimated: false } : {};
      if (rings.length > 0) file.outlines.push({ ...described, ...height, rings });
      else file.skipped++;
    }
  }
  return file;
}
