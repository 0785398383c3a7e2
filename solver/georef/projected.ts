// Places a model whose coordinates are those of a map.
import { InputError } from '../errors.ts';
import { fromRows, transformPoint, type Matrix } from '../geometry/affine.ts';
import { horizontalDistance, type Vec2, type Vec3 } from '../geometry/vector.ts';
import type { Anchor } from './anchor.ts';
import type { CoordinateSystem } from './coordinate-system.ts';
import { degreesOutside } from './epsg.ts';
import { toEastNorth } from './tangent-plane.ts';

/** A model this near to a map's zero has most likely lost its offset. */
const NEAR_ZERO_M = 3000;
const WARN_BEND_M = 0.02;
/** Altitudes beyond these are heights above something other than the sea. */
const ALTITUDES_M = { least: -500, most: 9000 };

/**
 * `toMap` leads from the upright, centred model in metres to the map's own units. The map is taken as flat over
 * the site, with the convergence and scale that it has in the middle.
 */
export function anchorOnMap(system: CoordinateSystem, toMap: Matrix, reachM: number, source: string): Anchor {
  const site = transformPoint(toMap, [0, 0, 0]);
  const { toLatLon, warnings } = system.around(site);
  const place = toLatLon(site);
  if (!/^ENU:/i.test(system.name) && Math.hypot(site[0], site[1]) * system.metresPerUnit < NEAR_ZERO_M) {
    const cause = `The model lies at the zero of ${system.name}, so its coordinates seem to be local ones.`;
    const remedy = "Put the model's offset file in its place, or give an origin or control points instead.";
    // A few national grids have their zero inland. Most have it far out at sea, or on the equator.
    const zeroIsInUse =
      system.area && degreesOutside(system.area, place) === 0 && Math.abs(place.latitude) > 0.1;
    if (!zeroIsInUse && (system.area || Math.abs(place.latitude) <= 0.1 || place.latitude < -89)) {
      throw new InputError(cause, remedy, 'crs');
    }
    warnings.push(`${cause} ${remedy}`);
  }

  const heightM = site[2] * system.metresPerHeightUnit;
  const altitude = heightM >= ALTITUDES_M.least && heightM <= ALTITUDES_M.most ? heightM : null;
  const origin = { ...place, altitude };
  const local = (x: number, y: number): Vec2 =>
    toEastNorth(origin, toLatLon(transformPoint(toMap, [x, y, 0])));
  const stepM = Math.max(10, reachM);
  const slope = (x: number, y: number): number[] => {
    const [ahead, behind] = [local(x * stepM, y * stepM), local(-x * stepM, -y * stepM)];
    return ahead.map((value, axis) => (value - behind[axis]) / (2 * stepM));
  };
  const [alongX, alongY] = [slope(1, 0), slope(0, 1)];
  if (!(alongX[0] * alongY[1] - alongX[1] * alongY[0] > 0)) {
    const cause = `The axes of ${system.name} are left-handed, so a model in it is a mirror image.`;
    throw new InputError(cause, 'Export the model in a system with x east and y north.', 'crs');
  }
  const toLocal = fromRows([alongX[0], alongY[0], 0], [alongX[1], alongY[1], 0], [0, 0, 1]);

  const bendM = Math.max(
    ...[0, 1, 2, 3, 4, 5, 6, 7].map((eighth) => {
      const point: Vec3 = [
        reachM * Math.cos((eighth * Math.PI) / 4),
        reachM * Math.sin((eighth * Math.PI) / 4),
        0,
      ];
      return horizontalDistance(transformPoint(toLocal, point), local(point[0], point[1]));
    }),
  );
  if (bendM > WARN_BEND_M) {
    warnings.push(
      `${system.name} bends over so wide a model: its edges are placed up to ${bendM.toFixed(2)} m out.`,
    );
  }
  return { toLocal, georeference: { ...origin, source }, warnings };
}
