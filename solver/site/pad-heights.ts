import { centreOf, sizeOf } from '../geometry/bounds.ts';
import type { Bounds, Vec2, Vec3 } from '../geometry/vector.ts';
import { groundHeightAt, groundHeightsNear, heightRange, isGroundShownAt, type Ground } from './ground.ts';

/** The local z that no pad is below, and that none is above. Heights in a mission are measured from its pad. */
export interface PadHeights {
  lowest: number;
  highest: number;
}

/** A pad on a surface that the model shows may be this far from the height that the operator gave. */
export const GIVEN_HEIGHT_TOLERANCE_M = 1.5;

/** The ground round a raised launch site may fall away by this much. */
const PAD_FALL_M = 1;

/** On a slope, pads are expected this near to a launch site. Their range is rounded, so that a small move keeps it. */
const SITE_REACH_M = 30;
const RANGE_STEP_M = 5;

/** The lowest pad that a given launch site may have. */
export function lowestPadAt(ground: Ground, [x, y, givenZ]: Vec2 | Vec3): number {
  if (!ground.isLevel)
    return padHeightsOnSlope(
      groundHeightsNear(ground, x, y, SITE_REACH_M),
      givenZ === undefined ? [] : [givenZ],
    ).lowest;
  const z = givenZ ?? (isGroundShownAt(ground, x, y) ? groundHeightAt(ground, x, y) : 0);
  return z > PAD_FALL_M ? Math.floor(z - PAD_FALL_M) : Math.min(z, 0);
}

function padHeightsOnSlope(groundHeights: Iterable<number>, givenHeights: readonly number[]): PadHeights {
  const { lowest, highest } = heightRange([...groundHeights, ...givenHeights]);
  return {
    lowest: RANGE_STEP_M * Math.floor((lowest - GIVEN_HEIGHT_TOLERANCE_M) / RANGE_STEP_M),
    highest: RANGE_STEP_M * Math.ceil((highest + GIVEN_HEIGHT_TOLERANCE_M) / RANGE_STEP_M),
  };
}

/** For pads at the given launch sites or, with none, anywhere on the ground of `area`. */
export function padHeightsOf(ground: Ground, sites: readonly (Vec2 | Vec3)[], area: Bounds): PadHeights {
  const givenHeights = sites.flatMap(([, , z]) => z ?? []);
  if (ground.isLevel) {
    const raised = givenHeights.filter((z) => z > 0).map((z) => z + GIVEN_HEIGHT_TOLERANCE_M);
    return {
      lowest: sites.length > 0 ? Math.min(...sites.map((site) => lowestPadAt(ground, site))) : 0,
      highest: Math.max(0, heightRange(ground.height).highest, ...raised),
    };
  }
  const [[middleX, middleY], [width, depth]] = [centreOf(area), sizeOf(area)];
  const heights =
    sites.length > 0
      ? sites.flatMap(([x, y]) => [...groundHeightsNear(ground, x, y, SITE_REACH_M)])
      : groundHeightsNear(ground, middleX, middleY, Math.max(width, depth) / 2);
  return padHeightsOnSlope(heights, givenHeights);
}
