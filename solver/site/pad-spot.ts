// Whether a drone can take off and land at a place.
import { Plane, Vector3, type Triangle } from 'three';
import { horizontalDistance, type Vec2, type Vec3 } from '../geometry/vector.ts';
import { footprintDistance } from '../geometry/volume.ts';
import type { Airspace } from './airspace.ts';
import { cellAt, cellsNear } from './grid.ts';
import { groundHeightAt, groundSlopeAt, isGroundGuessedAt, isGroundShownAt } from './ground.ts';
import { GIVEN_HEIGHT_TOLERANCE_M } from './pad-heights.ts';

/** A drone's own place on the ground. It climbs straight up to `overhead` before it sets off. */
export interface PadSpot {
  ground: Vec3;
  overhead: Vec3;
  /** Neither the model nor terrain shows the ground there. */
  isGuessed: boolean;
  /** Rise over run. */
  slope: number;
}

export interface PadRules {
  airspace: Airspace;
  /** The distance to keep from other pads and from viewpoints. */
  spacingM: number;
  viewpoints: readonly Vec3[];
  /** The launch site, if the operator gave its height. It may then be a roof. */
  givenSite?: Vec3;
  /** The lowest that a pad may be, and its height where level ground is not shown. */
  lowestZ?: number;
}

/** A crew finds a level spot on any slope up to 1 in 2. */
const STEEPEST_SLOPE = 0.52;

/** Within the clearance of a pad, nothing may stand higher than this over the pad, or over the slope that it is on. */
const TALLEST_NEAR_PAD_M = 0.7;
const PAD_RADIUS_M = 0.75;
const PAD_UNEVENNESS_M = 0.4;

type Surface = Pick<PadSpot, 'isGuessed' | 'slope'> & { z: number };

export function toMillimetres(metres: number): number {
  return Math.round(1000 * metres) / 1000 + 0;
}

/** Where the model has no surface. An assumed height errs low: a drone that starts higher only flies higher. */
function surfaceOffModel(
  { airspace: { ground }, givenSite, lowestZ = 0 }: PadRules,
  x: number,
  y: number,
): Surface {
  const isGuessed = isGroundGuessedAt(ground, x, y) || !ground.terrain;
  if (ground.isLevel) return { z: givenSite?.[2] ?? lowestZ, isGuessed, slope: 0 };
  const slope = groundSlopeAt(ground, x, y);
  const lowestInCell = groundHeightAt(ground, x, y) - slope * ground.grid.cellM * Math.SQRT1_2;
  const z = givenSite
    ? givenSite[2] + groundHeightAt(ground, x, y) - groundHeightAt(ground, givenSite[0], givenSite[1])
    : lowestInCell;
  return { z: toMillimetres(z), isGuessed, slope };
}

function surfaceAt(rules: PadRules, x: number, y: number): Surface | string {
  const { airspace, givenSite } = rules;
  const { heightMap, ground } = airspace;
  const tops = cellsNear(heightMap.grid, x, y, PAD_RADIUS_M).map((cell) => heightMap.top[cell]);
  if (Math.max(...tops) === -Infinity) return surfaceOffModel(rules, x, y);
  const z = airspace.surfaceAt(x, y);
  if (z === undefined || Math.min(...tops) === -Infinity) return 'is at the very edge of the model';

  const isFarOut = cellAt(ground.grid, x, y) < 0;
  const isGround = isFarOut
    ? Math.abs(z - groundHeightAt(ground, x, y)) <= GIVEN_HEIGHT_TOLERANCE_M
    : isGroundShownAt(ground, x, y);
  const slope = isGround && !ground.isLevel ? groundSlopeAt(ground, x, y) : 0;
  if (givenSite) {
    const toleranceM = GIVEN_HEIGHT_TOLERANCE_M + slope * horizontalDistance(givenSite, [x, y]);
    if (Math.abs(z - givenSite[2]) > toleranceM)
      return `is at a height of ${z.toFixed(1)} m in the model, not ${givenSite[2]} m`;
  } else if (!isGround) return `is on the model, ${z.toFixed(1)} m up, and not on the ground`;
  const spanM = 2 * PAD_RADIUS_M + 2 * heightMap.grid.cellM;
  if (Math.max(...tops) - Math.min(...tops) > PAD_UNEVENNESS_M + slope * spanM) return 'is uneven';
  return { z: toMillimetres(z), isGuessed: false, slope };
}

/** Whether anything stands near a pad, other than the ground round it. */
function isCrowded(airspace: Airspace, [x, y, z]: Vec3, slope: number): boolean {
  const { heightMap, limits } = airspace;
  const near = cellsNear(heightMap.grid, x, y, limits.clearance);
  const tallest = z + TALLEST_NEAR_PAD_M;
  if (near.every((cell) => heightMap.highestCorner[cell] <= tallest)) return false;
  const reachM = limits.clearance + 2 * heightMap.grid.cellM;
  if (near.some((cell) => heightMap.top[cell] > tallest + Math.min(STEEPEST_SLOPE, 2 * slope) * reachM))
    return true;

  const [pad, plane] = [new Vector3(x, y, z), new Plane()];
  const leastUpward = 1 / Math.hypot(1, STEEPEST_SLOPE + 0.05);
  return airspace.hasObstacleNear(x, y, limits.clearance, (triangle: Triangle) => {
    if (Math.max(triangle.a.z, triangle.b.z, triangle.c.z) <= tallest) return false;
    triangle.getPlane(plane);
    return !(
      Math.abs(plane.normal.z) > leastUpward && Math.abs(plane.distanceToPoint(pad)) < TALLEST_NEAR_PAD_M
    );
  });
}

/** The pad at a place, or the one reason why none fits, to follow "It". */
export function padAt(rules: PadRules, [x, y]: Vec2): PadSpot | string {
  const { airspace, spacingM, viewpoints, lowestZ = airspace.padHeights.lowest } = rules;
  const { limits, padHeights } = airspace;
  if (limits.keepOuts.some((volume) => footprintDistance(volume, x, y) < limits.clearance)) {
    return 'is within the clearance of a keep-out volume';
  }
  const [lowest, ceiling] = [airspace.lowestAt(x, y), airspace.ceilingAt(x, y)];
  if (lowest === Infinity) return 'is outside the geofence, or at its edge';
  const surface = surfaceAt(rules, x, y);
  if (typeof surface === 'string') return surface;
  const { z, isGuessed, slope } = surface;
  if (slope > STEEPEST_SLOPE) return `slopes by ${Math.round(100 * slope)}%, and a pad may slope by 50%`;
  if (z < lowestZ - 1e-3 || z > padHeights.highest + 1e-3)
    return 'is too far above or below the other places for pads';
  if (isCrowded(airspace, [x, y, z], slope)) return 'has a part of the model within the clearance';

  // High enough to pass over a neighbour that is on its pad.
  const wantedZ = Math.min(ceiling - 1e-3, z + Math.max(spacingM, limits.floor));
  const overhead: Vec3 = [x, y, Math.ceil(Math.max(lowest, wantedZ) * 1000) / 1000];
  if (overhead[2] <= z || !airspace.permits(overhead)) return 'has no room over it under the ceiling';
  const isInTheWay = (viewpoint: Vec3): boolean =>
    viewpoint[2] < overhead[2] + spacingM && horizontalDistance(viewpoint, overhead) < spacingM;
  if (viewpoints.some(isInTheWay)) return 'has a viewpoint just above it';
  return { ground: [x, y, z], overhead, isGuessed, slope };
}
