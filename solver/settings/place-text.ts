import { parseGridPlace } from './grid-places.ts';

export interface Place {
  latitude: number;
  longitude: number;
  altitude?: number;
}

const NUMBER = String.raw`[+-]?\d+(?:\.\d+)?`;
const DEGREES = String.raw`(${NUMBER})\s*°?\s*(?:(${NUMBER})\s*'\s*)?(?:(${NUMBER})\s*"\s*)?`;
/** Degrees, minutes and seconds with only spaces or colons between are told apart by the letter of their side. */
const SPACED_DEGREES = String.raw`(\d+)[\s:]+(\d+(?:\.\d+)?)(?:[\s:]+(\d+(?:\.\d+)?))?\s*`;
const ALTITUDE = String.raw`(?:[\s,;]+(${NUMBER})\s*M?)?`;

/** Each gives the degrees, minutes, seconds and side of two angles, and then the altitude. */
const FORMS = [
  new RegExp(String.raw`^${DEGREES}([NSEW])?(?:[\s,;/]+|(?<=[NSEW]))${DEGREES}([NSEW])?${ALTITUDE}$`),
  new RegExp(String.raw`^${SPACED_DEGREES}([NSEW])[\s,;/]*${SPACED_DEGREES}([NSEW])${ALTITUDE}$`),
];

/** Maps put the place of their pin, or else of their middle, into their links. */
const IN_LINKS = [
  /!3D(-?[\d.]+)!4D(-?[\d.]+)/,
  /MLAT=(-?[\d.]+)&MLON=(-?[\d.]+)/,
  /(?:^GEO:|[?&](?:Q|LL|QUERY|COORDINATE|CP)=|@|\/(?:PLACE|SEARCH)\/)(-?[\d.]+)(?:,|%2C|~|%7E)\+?(-?[\d.]+)/,
  /#MAP=[\d.]+\/(-?[\d.]+)\/(-?[\d.]+)/,
];

/** Well-known text, as a GIS copies it, has the longitude first. */
const WKT_POINT = /^POINT\s*\(\s*(-?[\d.]+)\s+(-?[\d.]+)\s*\)$/;

/** Angles that are named may come in either order. */
function withoutLabels(text: string): string {
  const point = WKT_POINT.exec(text);
  if (point) return `${point[2]} ${point[1]}`;
  const named =
    /^\{?\s*"?(LAT|LON|LNG)[A-Z]*"?[\s.:=]*(.+?)[\s,;&]+"?(LAT|LON|LNG)[A-Z]*"?[\s.:=]*([^{}]+?)\s*\}?$/.exec(
      text,
    );
  if (!named || (named[1] === 'LAT') === (named[3] === 'LAT')) return text;
  return named[1] === 'LAT' ? `${named[2]} ${named[4]}` : `${named[4]} ${named[2]}`;
}

function plainText(given: string): string {
  const tidy = given
    .trim()
    .toUpperCase()
    .replaceAll('−', '-')
    .replace(/[º˚]/g, '°')
    .replace(/[″”“]|''|′′/g, '"')
    .replace(/[′’‘´]/g, "'")
    .replace(/^[([](.*)[)\]]$/, '$1');
  const text = withoutLabels(tidy);
  const linked = IN_LINKS.map((form) => form.exec(text)).find((match) => match !== null);
  if (linked) return `${linked[1]} ${linked[2]}`;
  const hasDecimalCommas = !text.includes('.') && /\d,\d.*[\s;].*\d,\d/.test(text);
  const pointed = hasDecimalCommas ? text.replace(/(\d),(\d)/g, '$1.$2') : text;
  return pointed.replace(/^([NSEW])\s*([^NSEW]+?)[\s,;]*([NSEW])\s*([^NSEW]+)$/, '$2$1 $4$3');
}

/** NaN where the parts contradict each other. */
function degreesOf([whole, minutes = '0', seconds = '0', side = '']: string[]): number {
  const isNegative = whole.startsWith('-');
  const isSound =
    [minutes, seconds].every((part) => Number(part) >= 0 && Number(part) < 60) && !(isNegative && side);
  const size = Math.abs(Number(whole)) + Number(minutes) / 60 + Number(seconds) / 3600;
  if (!isSound) return NaN;
  return isNegative || /[SW]/.test(side) ? -size : size;
}

/** Why a place is out of range, with the remedy; undefined if it is not. */
export function placeFault({ latitude, longitude, altitude = 0 }: Place): string | undefined {
  if (Math.abs(latitude) > 90)
    return 'A latitude is from -90 to 90. The latitude comes first, and the longitude second.';
  if (Math.abs(longitude) > 180) return 'A longitude is from -180 to 180.';
  return altitude < -500 || altitude > 9000 ? 'An altitude is from -500 to 9000 m.' : undefined;
}

/**
 * Reads a place as maps copy it: `52.0116, 4.3571`, `52,0116; 4,3571`, `52°0'42"N 4°21'26"E` or a map's link, then an
 * optional altitude in metres; or UTM coordinates, or a plus code.
 * Answers with the cause and the remedy when it cannot. `52,4` may be one number or two,
 * and a guess could put a mission a continent away, so it is read only where `commasSeparate`.
 */
export function parsePlace(given: string, commasSeparate = false): Place | string {
  const text = plainText(given);
  const onGrid = parseGridPlace(text);
  if (onGrid) return typeof onGrid === 'string' ? onGrid : (placeFault(onGrid) ?? onGrid);
  if (/^HTTPS?:/.test(text))
    return 'That link holds no coordinates. Open it, and copy the latitude and the longitude.';
  const match = FORMS.map((form) => form.exec(text)).find((found) => found !== null);
  const notAPlace = 'That is not a place. Give the latitude, then the longitude: 52.0116, 4.3571.';
  if (!match || !(commasSeparate || /[.\s;°NSEW]/.test(text))) return notAPlace;

  const angles = [match.slice(1, 5), match.slice(5, 9)];
  if (/[EW]/.test(match[4] ?? '') && /[NS]/.test(match[8] ?? '')) angles.reverse();
  const [latitude, longitude] = angles.map(degreesOf);
  const hasWrongSide = /[EW]/.test(angles[0][3] ?? '') || /[NS]/.test(angles[1][3] ?? '');
  if (hasWrongSide || Number.isNaN(latitude + longitude)) return notAPlace;
  const place = { latitude, longitude, altitude: match[9] === undefined ? undefined : Number(match[9]) };
  return placeFault(place) ?? place;
}

/** Eight decimals are about a millimetre. */
export function formatPlace({ latitude, longitude, altitude }: Place, decimals = 8): string {
  const angles = [latitude, longitude].map((angle) => angle.toFixed(decimals).replace(/\.?0+$/, ''));
  return [...angles, ...(altitude === undefined ? [] : [altitude])].join(', ');
}
