export interface Place {
  latitude: number;
  longitude: number;
  altitude?: number;
}

const NUMBER = String.raw`[+-]?\d+(?:\.\d+)?`;
const ANGLE = String.raw`(${NUMBER})\s*°?\s*(?:(${NUMBER})\s*['′]\s*)?(?:(${NUMBER})\s*["″]\s*)?`;
const PLACE = new RegExp(
  String.raw`^${ANGLE}([NS])?[\s,;]+${ANGLE}([EW])?(?:[\s,;]+(${NUMBER})\s*m?)?$`,
  'i',
);

function degreesOf([whole, minutes = '0', seconds = '0', side = '']: string[]): number {
  const size = Math.abs(Number(whole)) + Number(minutes) / 60 + Number(seconds) / 3600;
  return whole.startsWith('-') || /[SW]/i.test(side) ? -size : size;
}

/**
 * Reads a place as maps copy it: `52.0116, 4.3571`, `52,0116; 4,3571` or `52°0'42"N 4°21'26"E`, then an optional
 * altitude in metres. Answers with the cause and the remedy when it cannot.
 */
export function parsePlace(given: string): Place | string {
  const text = given.trim().replaceAll('−', '-');
  const hasDecimalCommas = !text.includes('.') && /\d,\d.*[\s;].*\d,\d/.test(text);
  const match = PLACE.exec(hasDecimalCommas ? text.replace(/(\d),(\d)/g, '$1.$2') : text);
  // With no point and no space, `52,0116` may be one number or two. A guess could put a mission a continent away.
  if (!match || !/[.\s;]/.test(text))
    return 'That is not a place. Give the latitude, then the longitude: 52.0116, 4.3571.';

  const [latitude, longitude] = [degreesOf(match.slice(1, 5)), degreesOf(match.slice(5, 9))];
  const altitude = match[9] === undefined ? undefined : Number(match[9]);
  if (Math.abs(latitude) > 90)
    return 'A latitude is from -90 to 90. Give it first, and the longitude second.';
  if (Math.abs(longitude) > 180) return 'A longitude is from -180 to 180.';
  if (altitude !== undefined && (altitude < -500 || altitude > 9000))
    return 'An altitude is from -500 to 9000 m.';
  return { latitude, longitude, altitude };
}

/** Eight decimals are about a millimetre. */
export function formatPlace({ latitude, longitude, altitude }: Place, decimals = 8): string {
  const angles = [latitude, longitude].map((angle) => angle.toFixed(decimals).replace(/\.?0+$/, ''));
  return [...angles, ...(altitude === undefined ? [] : [altitude])].join(', ');
}
