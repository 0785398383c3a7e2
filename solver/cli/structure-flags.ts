// How the settings that are not single values are typed on the command line.
import { InputError } from '../errors.ts';
import type { Volume } from '../geometry/volume.ts';
import { parseDuration } from '../settings/duration.ts';
import { parsePlace } from '../settings/place-text.ts';
import { parseQuantity } from '../settings/quantity.ts';
import type { SettingName } from '../settings/settings.ts';
import { excerpt } from '../text/decode.ts';

interface StructureFlag {
  flag: string;
  form: string;
  /** What a word in the form stands for. */
  legend?: string;
  /** The value, or one item of a list. Undefined when the text is not of the form. */
  parse(text: string): unknown;
}

/** Of a box's numbers, the seventh is an angle. */
const HEADING_PLACE = 6;

/** Lengths with commas between, each in metres or with its own unit. */
function parseNumbers(text: string, ...counts: number[]): number[] | undefined {
  const numbers = text
    .split(',')
    .map((part, index) => parseQuantity(part, index === HEADING_PLACE ? 'deg' : 'm'));
  const isWhole = numbers.every((number) => number !== undefined);
  return isWhole && counts.includes(numbers.length) ? numbers : undefined;
}

const VOLUME_LEGEND = 'VOLUME is box:X,Y,Z,WIDTH,DEPTH,HEIGHT[,HEADING] or cylinder:X,Y,Z,RADIUS,HEIGHT';

function parseVolume(text: string): Volume | undefined {
  const [, shape, rest = ''] = /^(box|cylinder)\s*:(.*)$/.exec(text.trim().toLowerCase()) ?? [];
  const numbers = shape === 'box' ? parseNumbers(rest, 6, 7) : parseNumbers(rest, 5);
  if (!numbers) return undefined;
  const [x, y, z, first, second, third, heading = 0] = numbers;
  return shape === 'box'
    ? { shape, name: '', base: [x, y, z], size: [first, second, third], heading }
    : { shape: 'cylinder', name: '', base: [x, y, z], radius: first, height: second };
}

function parseOrigin(text: string): unknown {
  const [latitude, longitude, altitude] = parseNumbers(text, 2, 3) ?? [];
  if (latitude !== undefined) return { latitude, longitude, altitude };
  const place = parsePlace(text, true);
  if (typeof place === 'string')
    throw new InputError(
      `Origin: cannot read "${excerpt(text)}".`,
      `${place} The form is --origin LAT,LON[,ALT].`,
      'origin',
    );
  return place;
}

function parseControlPoint(text: string): unknown {
  const [model, given = '', extra] = text.split('=');
  const [point, place] = [parseNumbers(model, 3), parsePlace(given, true)];
  if (!point || typeof place === 'string' || place.altitude !== undefined || extra) return undefined;
  return { model: point, latitude: place.latitude, longitude: place.longitude };
}

function parseZone(text: string): unknown {
  const [shape, duration = '', extra] = text.split('=');
  const [volume, latency] = [
    parseVolume(shape),
    duration.trim().toLowerCase() === 'none' ? null : parseDuration(duration),
  ];
  return volume && latency !== undefined && !extra ? { volume, latency } : undefined;
}

function parsePolygon(text: string): unknown {
  const corners = text
    .trim()
    .split(/[\s;]+/)
    .map((corner) => parseNumbers(corner, 2));
  return corners.every(Boolean) ? corners : undefined;
}

export const STRUCTURE_FLAGS: Partial<Record<SettingName, StructureFlag>> = {
  subjectBox: { flag: '--subject-box', form: 'VOLUME', legend: VOLUME_LEGEND, parse: parseVolume },
  subjectObjects: { flag: '--subject-object', form: 'NAME', parse: (text) => text },
  subjectFaces: { flag: '--subject-face', form: 'X,Y,Z', parse: (text) => parseNumbers(text, 3) },
  origin: { flag: '--origin', form: 'LAT,LON[,ALT]', parse: parseOrigin },
  controlPoints: { flag: '--control-point', form: 'X,Y,Z=LAT,LON', parse: parseControlPoint },
  launch: { flag: '--launch', form: 'X,Y[,Z]', parse: (text) => parseNumbers(text, 2, 3) },
  launchSites: { flag: '--launch-site', form: 'X,Y[,Z]', parse: (text) => parseNumbers(text, 2, 3) },
  keepOuts: { flag: '--keep-out', form: 'VOLUME', legend: VOLUME_LEGEND, parse: parseVolume },
  geofence: { flag: '--geofence', form: '"X,Y X,Y X,Y"', parse: parsePolygon },
  zones: { flag: '--zone', form: 'VOLUME=DURATION|none', legend: VOLUME_LEGEND, parse: parseZone },
};
