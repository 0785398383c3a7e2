// A coordinate system, from an EPSG code or a PROJ or WKT string, as a way to WGS 84.
import proj4 from 'proj4';
import { radians, toDegrees, toRadians, type Radians } from '../geometry/angle.ts';
import type { Vec2, Vec3 } from '../geometry/vector.ts';
import { excerpt } from '../text/decode.ts';
import { definitionOf, refusal, type Definition } from './definition.ts';
import { bestShift, degreesOutside, type Area } from './epsg.ts';
import { formatLatLon, toEastNorth, toLatLon, type LatLon } from './tangent-plane.ts';

/** Zones are often stretched over a whole country, so only a place far outside its system's area is refused. */
const WARN_OUTSIDE_DEGREES = 0.5;
const REFUSE_OUTSIDE_DEGREES = 12;
const GRS80_RADIUS_M = 6378137;
const WGS84_POLAR_RADIUS_M = GRS80_RADIUS_M * (1 - 1 / 298.257223563);
/** proj4's numbers for a datum. */
const DATUM_TYPE = { gridShift: 3, none: 5 } as const;

/** Between a system's east, north and up, and WGS 84. */
export interface Conversion {
  toLatLon(point: Vec3): LatLon;
  fromLatLon(place: LatLon): Vec2;
  warnings: string[];
}

export interface CoordinateSystem {
  name: string;
  /** Its east and north are longitude and latitude, to which `metresPerUnit` does not apply. */
  isInDegrees: boolean;
  /** Whether it gives the unit of heights itself, or they are taken to be in the unit of east and north. */
  statesHeightUnit: boolean;
  metresPerUnit: number;
  metresPerHeightUnit: number;
  /** Where its code is meant to be used. */
  area?: Area;
  /** Settles the datum shift for a site, which then serves all of it. */
  around(site: Vec3): Conversion;
}

/** What proj4 makes of a definition. Its own types leave most of this out. */
interface Projection {
  projName: string;
  a: number;
  b: number;
  axis: string;
  to_meter?: number;
  from_greenwich?: number;
  datum: { datum_type: number };
  datum_params?: (string | number)[];
  inverse(point: { x: number; y: number }): { x: number; y: number } | null;
  forward(point: { x: Radians; y: Radians }): { x: number; y: number } | null;
}

function projectionOf({ name, text, shifts }: Definition): Projection {
  let projection: Projection;
  try {
    projection = new proj4.Proj(text) as unknown as Projection;
  } catch {
    throw refusal(`The coordinate system cannot be read: ${name}.`, 'Check it, or give its EPSG code.');
  }
  if (/geocent/i.test(projection.projName)) {
    throw refusal(`${name} is not projected.`, 'Export the model in a projected system, such as a UTM zone.');
  }
  // For a name that it does not know, proj4 takes WGS 84, metres or Greenwich without a word.
  const unknown = [
    Math.abs(projection.b - WGS84_POLAR_RADIUS_M) < 1e-6 && /\+ellps=(?!WGS84\b)\S+/i.exec(text),
    projection.to_meter === undefined && /\+units=(?!m\b)\S+/.exec(text),
    !projection.from_greenwich && /\+pm=(?!greenwich\b|0\b)\S+/i.exec(text),
  ].find(Boolean);
  if (unknown)
    throw refusal(`${excerpt(unknown[0])} is not known.`, 'Give it as a number, or give the EPSG code.');
  const type = projection.datum.datum_type;
  const lacksShift = type === DATUM_TYPE.gridShift || type === DATUM_TYPE.none;
  if (shifts === undefined && lacksShift && !text.includes('+nadgrids=@null')) {
    throw refusal(
      `The datum of ${name} is unknown, or needs a grid file.`,
      'Give its EPSG code, or add +towgs84.',
    );
  }
  return projection;
}

function isInDegrees({ projName }: Projection): boolean {
  return /longlat|latlong|lonlat|identity/i.test(projName);
}

/** Latitude and longitude on the system's own datum. */
function unproject(projection: Projection, [first, second]: Vec3): LatLon {
  const { axis, to_meter: metresPerUnit = 1, from_greenwich: meridian = 0 } = projection;
  if (isInDegrees(projection)) return { latitude: second, longitude: first + toDegrees(radians(meridian)) };
  // A mesh holds eastings first, whatever order its system lists them in.
  const [easting, northing] = axis.startsWith('s') ? [second, first] : [first, second];
  const x = (axis.includes('w') ? -easting : easting) * metresPerUnit;
  const y = (axis.includes('s') ? -northing : northing) * metresPerUnit;
  const place = projection.inverse({ x, y }) ?? { x: NaN, y: NaN };
  return { latitude: toDegrees(radians(place.y)), longitude: toDegrees(radians(place.x + meridian)) };
}

/** The reverse of `unproject`. */
function project(projection: Projection, place: LatLon): Vec2 {
  const { axis, to_meter: metresPerUnit = 1, from_greenwich: meridian = 0 } = projection;
  const longitude = place.longitude - toDegrees(radians(meridian));
  if (isInDegrees(projection)) return [longitude, place.latitude];
  const { x = NaN, y = NaN } =
    projection.forward({ x: toRadians(longitude), y: toRadians(place.latitude) }) ?? {};
  const easting = (axis.includes('w') ? -x : x) / metresPerUnit;
  const northing = (axis.includes('s') ? -y : y) / metresPerUnit;
  return axis.startsWith('s') ? [northing, easting] : [easting, northing];
}

function shiftFor(
  definition: Definition,
  projection: Projection,
  place: LatLon,
  warnings: string[],
): number[] {
  const { name, shifts, text } = definition;
  if (shifts === undefined) {
    return text.includes('+nadgrids=@null') ? [0, 0, 0] : (projection.datum_params ?? [0, 0, 0]).map(Number);
  }
  const shift = bestShift(shifts, place);
  if (shift) {
    if (shift.accuracyM > 0) {
      warnings.push(
        `${name} is tied to WGS 84 only to about ${shift.accuracyM} m. Allow for that in the clearance.`,
      );
    }
    return shift.helmert;
  }
  // Datums on this ellipsoid are nearly all centred on the Earth, within a metre or two of WGS 84.
  if (Math.abs(projection.a - GRS80_RADIUS_M) < 0.01) {
    warnings.push(`${name} gives no shift to WGS 84, so none is applied. Check the placement on a map.`);
    return [0, 0, 0];
  }
  throw refusal(
    `No shift to WGS 84 is known for the datum of ${name}, and without one the site may be 200 m out.`,
    'Give its EPSG code or a PROJ string with +towgs84, or use control points.',
  );
}

function checkArea({ name, area }: Definition, place: LatLon, site: Vec3, warnings: string[]): void {
  const isPlace = Math.abs(place.latitude) <= 90 && Number.isFinite(place.longitude);
  const outside = isPlace ? (area ? degreesOutside(area, place) : 0) : Infinity;
  if (outside > REFUSE_OUTSIDE_DEGREES) {
    const cause = `The model's coordinates, ${site[0].toFixed(0)} and ${site[1].toFixed(0)}, lie far outside ${name}.`;
    throw refusal(cause, "Check the system, the up axis, and that the model's offset file is in its place.");
  }
  if (outside > WARN_OUTSIDE_DEGREES) {
    warnings.push(
      `The site, at ${formatLatLon(place)}, is outside the usual area of ${name}. Check it on a map.`,
    );
  }
}

/** ContextCapture's `ENU:latitude,longitude`: metres in the plane that touches the Earth there. */
function localPlane(text: string): CoordinateSystem {
  const numbers = text.slice(4).split(',');
  const [latitude, longitude] = numbers.map((field) => (field.trim() === '' ? NaN : Number(field)));
  if (numbers.length !== 2 || !(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
    throw refusal(
      `"${excerpt(text)}" is not a latitude and a longitude.`,
      'Write it as ENU:35.76484,-120.76987.',
    );
  }
  const place = (point: Vec3): LatLon => toLatLon({ latitude, longitude, altitude: point[2] }, point);
  return {
    name: text,
    isInDegrees: false,
    statesHeightUnit: true,
    metresPerUnit: 1,
    metresPerHeightUnit: 1,
    around: ([, , altitude]) => ({
      toLatLon: place,
      fromLatLon: (other) => toEastNorth({ latitude, longitude, altitude }, other),
      warnings: [],
    }),
  };
}

/** A projected system. */
export async function coordinateSystem(given: string): Promise<CoordinateSystem> {
  const system = await anyCoordinateSystem(given);
  if (!system.isInDegrees) return system;
  throw refusal(
    `${system.name} is not a projected system: it is in degrees.`,
    'Export the model in a projected system, such as a UTM zone.',
  );
}

/** A projected system, or one of longitude and latitude. */
export async function anyCoordinateSystem(given: string): Promise<CoordinateSystem> {
  const text = given.trim();
  if (/^ENU:/i.test(text)) return localPlane(text);
  const definition = await definitionOf(text);
  const projection = projectionOf(definition);
  const metresPerUnit = isInDegrees(projection) ? 1 : (projection.to_meter ?? 1);
  return {
    name: definition.name,
    isInDegrees: isInDegrees(projection),
    statesHeightUnit: definition.metresPerHeightUnit !== undefined,
    area: definition.area,
    metresPerUnit,
    metresPerHeightUnit: definition.metresPerHeightUnit ?? metresPerUnit,
    around(site) {
      const warnings: string[] = [];
      const rough = unproject(projection, site);
      checkArea(definition, rough, site, warnings);
      const helmert = shiftFor(definition, projection, rough, warnings);
      // A shift of nothing keeps the degrees as they are, even between ellipsoids.
      const moves = helmert.some((value) => value !== 0);
      const own = `+proj=longlat +a=${projection.a} +b=${projection.b} +towgs84=${helmert.join(',')}`;
      const shift = proj4(moves ? own : 'WGS84', 'WGS84');
      const place = (point: Vec3): LatLon => {
        const onDatum = unproject(projection, point);
        const [longitude, latitude] = shift.forward([onDatum.longitude, onDatum.latitude]);
        return { latitude, longitude };
      };
      const fromLatLon = (onWgs84: LatLon): Vec2 => {
        const given = [onWgs84.longitude, onWgs84.latitude];
        const [longitude, latitude] = moves ? shift.inverse(given) : given;
        return project(projection, { latitude, longitude });
      };
      return { toLatLon: place, fromLatLon, warnings };
    },
  };
}
