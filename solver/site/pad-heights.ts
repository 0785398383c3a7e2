import type { Vec2, Vec3 } from '../geometry/vector.ts';
import { groundHeightAt, highestGround, isGroundShownAt, type Ground } from './ground.ts';

/** The local z that no pad is below, and that none is above. Heights in a mission are measured from its pad. */
export interface PadHeights {
  lowest: number;
  highest: number;
}

/** A pad on a surface that the model shows may be this far from the height that the operator gave. */
export const GIVEN_HEIGHT_TOLERANCE_M = 1.5;

/** The ground round a raised launch site may fall away by this much. */
const PAD_FALL_M = 1;

/** The lowest pad that a given launch site may have. */
export function lowestPadAt(ground: Ground, [x, y, givenZ]: Vec2 | Vec3): number {
  const z = givenZ ?? (isGroundShownAt(ground, x, y) ? groundHeightAt(ground, x, y) : 0);
  return z > PAD_FALL_M ? Math.floor(z - PAD_FALL_M) : Math.min(z, 0);
}

/** For pads at the given launch sites or, with none, anywhere on the ground. */
export function padHeightsOf(ground: Ground, sites: readonly (Vec2 | Vec3)[]): PadHeights {
  const raised = sites.flatMap(([, , z]) => (z !== undefined && z > 0 ? z + GIVEN_HEIGHT_TOLERANCE_M : []));
  return {
    lowest: sites.length > 0 ? Math.min(...sites.map((site) => lowestPadAt(ground, site))) : 0,
    highest: Math.max(0, highestGround(ground), ...raised),
  };
}
