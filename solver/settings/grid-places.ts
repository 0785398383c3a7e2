// Places that are not written in degrees: UTM coordinates, and plus codes.
import { radians, toDegrees } from '../geometry/angle.ts';

interface Degrees {
  latitude: number;
  longitude: number;
}

const UTM =
  /^(?:UTM\s*)?(?:ZONE\s*)?(\d{1,2})\s*(NORTH|SOUTH|[C-HJ-NP-X])[\s,;:]+(\d{6}(?:\.\d+)?)\s*(?:M?\s*E)?[\s,;]+(\d{1,8}(?:\.\d+)?)\s*(?:M?\s*N)?$/;
const BANDS = 'CDEFGHJKLMNPQRSTUVWX';
const BAND_DEGREES = 8;

/** WGS 84's third flattening, and the radius of a circle as long as its meridian, at UTM's scale. */
const N = 1 / (2 * 298.257223563 - 1);
const GRID_RADIUS_M = ((0.9996 * 6378137) / (1 + N)) * (1 + N ** 2 / 4 + N ** 4 / 64);
/** Krüger's series, which is good to a millimetre within a zone. */
const TO_SPHERE = [
  N / 2 - (2 * N ** 2) / 3 + (37 * N ** 3) / 96,
  N ** 2 / 48 + N ** 3 / 15,
  (17 * N ** 3) / 480,
];
const TO_LATITUDE = [
  2 * N - (2 * N ** 2) / 3 - 2 * N ** 3,
  (7 * N ** 2) / 3 - (8 * N ** 3) / 5,
  (56 * N ** 3) / 15,
];

function fromUtm(zone: number, eastingM: number, fromEquatorM: number): Degrees {
  const series = (terms: number[], wave: (multiple: number) => number): number =>
    terms.reduce((sum, term, index) => sum + term * wave(2 * index + 2), 0);
  const [north, east] = [fromEquatorM / GRID_RADIUS_M, (eastingM - 500_000) / GRID_RADIUS_M];
  const up = north - series(TO_SPHERE, (multiple) => Math.sin(multiple * north) * Math.cosh(multiple * east));
  const across =
    east - series(TO_SPHERE, (multiple) => Math.cos(multiple * north) * Math.sinh(multiple * east));
  const conformal = Math.asin(Math.sin(up) / Math.cosh(across));
  return {
    latitude: toDegrees(
      radians(conformal + series(TO_LATITUDE, (multiple) => Math.sin(multiple * conformal))),
    ),
    longitude: 6 * zone - 183 + toDegrees(radians(Math.atan2(Math.sinh(across), Math.cos(up)))),
  };
}

/** The letter is a band of latitude, or else N or S for a hemisphere. Where S could be either, it is refused. */
function parseUtm([, zoneText, letter, easting, northing]: string[]): Degrees | string {
  const zone = Number(zoneText);
  if (zone < 1 || zone > 60 || Number(northing) > 1e7)
    return 'A UTM zone is from 1 to 60, and a northing at most 10000000.';
  const [north, south] = [0, 1e7].map((zeroM) => fromUtm(zone, Number(easting), Number(northing) - zeroM));
  if (letter === 'N' || letter === 'NORTH') return north;
  if (letter === 'SOUTH') return south;
  const place = letter < 'N' ? south : north;
  const bandMiddle = -76 + BAND_DEGREES * BANDS.indexOf(letter);
  const isInBand = Math.abs(place.latitude - bandMiddle) <= (letter === 'X' ? 8 : 4.5);
  if (letter === 'S')
    return isInBand
      ? `${zone}S may be a band in the north, or the south. Write ${zone} north or ${zone} south.`
      : south;
  return isInBand ? place : `That northing does not lie in band ${letter}. The easting comes first.`;
}

const PLUS_DIGITS = '23456789CFGHJMPQRVWX';
const PLUS_CODE = new RegExp(`^([${PLUS_DIGITS}]{4,8})\\+([${PLUS_DIGITS}]{2,7})(?:$|[\\s,])`);

/** The middle of an Open Location Code's cell. Five pairs of digits in base 20, and then a grid of 4 by 5 for each digit. */
function parsePlusCode([, head, tail]: string[]): Degrees | string {
  if (head.length < 8)
    return 'That plus code is a short one, which needs a town. Give it whole, with 8 characters before the plus.';
  const digits = Array.from(head + tail, (character) => PLUS_DIGITS.indexOf(character));
  const cell = { south: -90, west: -180, height: 400, width: 400 };
  function narrow(row: number, rows: number, column: number, columns: number): void {
    cell.height /= rows;
    cell.width /= columns;
    cell.south += row * cell.height;
    cell.west += column * cell.width;
  }
  for (let at = 0; at < 10; at += 2) narrow(digits[at], 20, digits[at + 1], 20);
  for (const digit of digits.slice(10)) narrow(Math.floor(digit / 4), 5, digit % 4, 4);
  return { latitude: cell.south + cell.height / 2, longitude: cell.west + cell.width / 2 };
}

/** `text` is in capitals. Undefined when it is of neither form; the cause and the remedy when it is, but is no place. */
export function parseGridPlace(text: string): Degrees | string | undefined {
  const [utm, plusCode] = [UTM.exec(text), PLUS_CODE.exec(text)];
  if (utm) return parseUtm(utm);
  return plusCode ? parsePlusCode(plusCode) : undefined;
}
