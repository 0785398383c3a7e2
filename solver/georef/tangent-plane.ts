// Between the local frame and WGS 84. The frame is the plane that touches the Earth at its origin's altitude.
import { atan2, cos, sin, toDegrees, toRadians, type Degrees } from '../geometry/angle.ts';
import { add, dot, scale, subtract, type Vec2, type Vec3 } from '../geometry/vector.ts';

const EQUATORIAL_RADIUS_M = 6378137;
const FLATTENING = 1 / 298.257223563;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

/** On WGS 84. */
export interface LatLon {
  latitude: Degrees;
  longitude: Degrees;
}

export interface PlaneOrigin extends LatLon {
  /** In metres. Each kilometre of it lengthens a kilometre on the ground by 16 cm. */
  altitude?: number | null;
}

function primeVerticalRadius(sinLatitude: number): number {
  return EQUATORIAL_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLatitude ** 2);
}

export function axesAt({ latitude, longitude }: LatLon): { east: Vec3; north: Vec3; up: Vec3 } {
  const sinLat = sin(toRadians(latitude));
  const cosLat = cos(toRadians(latitude));
  const sinLon = sin(toRadians(longitude));
  const cosLon = cos(toRadians(longitude));
  return {
    east: [-sinLon, cosLon, 0],
    north: [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    up: [cosLat * cosLon, cosLat * sinLon, sinLat],
  };
}

export function earthCentred(place: LatLon, altitude: number): Vec3 {
  const { up } = axesAt(place);
  const radius = primeVerticalRadius(up[2]);
  return subtract(scale(up, radius + altitude), [0, 0, ECCENTRICITY_SQUARED * radius * up[2]]);
}

/** The altitude is above the ellipsoid. */
export function fromEarthCentred(point: Vec3): LatLon & { altitude: number } {
  const fromAxis = Math.hypot(point[0], point[1]);
  let latitude = atan2(point[2], fromAxis * (1 - ECCENTRICITY_SQUARED));
  // Each round gains two digits, from a start that is right to four.
  for (let round = 0; round < 6; round++) {
    const sine = sin(latitude);
    latitude = atan2(point[2] + ECCENTRICITY_SQUARED * primeVerticalRadius(sine) * sine, fromAxis);
  }
  const place = { latitude: toDegrees(latitude), longitude: toDegrees(atan2(point[1], point[0])) };
  return { ...place, altitude: dot(subtract(point, earthCentred(place, 0)), axesAt(place).up) };
}

/** The place straight above or below a local point. */
export function toLatLon(origin: PlaneOrigin, [x, y]: Vec2 | Vec3): LatLon {
  const { east, north } = axesAt(origin);
  const point = add(earthCentred(origin, origin.altitude ?? 0), add(scale(east, x), scale(north, y)));
  const { latitude, longitude } = fromEarthCentred(point);
  return { latitude, longitude };
}

/** Metres east and north of the origin. */
export function toEastNorth(origin: PlaneOrigin, place: LatLon): Vec2 {
  const altitude = origin.altitude ?? 0;
  const { east, north } = axesAt(origin);
  const offset = subtract(earthCentred(place, altitude), earthCentred(origin, altitude));
  return [dot(offset, east), dot(offset, north)];
}

export function formatLatLon({ latitude, longitude }: LatLon): string {
  return `${latitude.toFixed(7)}, ${longitude.toFixed(7)}`;
}
