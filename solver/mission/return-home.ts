import { convexHull } from '../geometry/polygon.ts';
import type { Vec2 } from '../geometry/vector.ts';
import type { Airspace } from '../site/airspace.ts';
import { routesOf, type Loop } from './loop.ts';

/** The least whole-metre height that clears everything between a loop and its pad; Infinity if the fence is in the way. */
function clearHeight(loop: Loop, airspace: Airspace): number {
  if (!loop.pad) return Infinity;
  const places = routesOf(loop).flatMap((points) => points.map(([x, y]): Vec2 => [x, y]));
  return Math.ceil(airspace.clearHeightOver(convexHull(places)));
}

/**
 * Raises heights until no two are within `apartM`, lowest first, which raises the highest the least. One that would
 * pass the ceiling stays as it is.
 */
export function spreadHeights(heights: readonly number[], apartM: number, ceiling: number): number[] {
  const spread = [...heights];
  let below = -Infinity;
  for (const drone of [...heights.keys()].sort((a, b) => heights[a] - heights[b] || a - b)) {
    const raised = Math.max(heights[drone], Math.ceil(below + apartM));
    if (raised > ceiling) continue;
    below = spread[drone] = raised;
  }
  return spread;
}

/**
 * The altitude at which each drone can fly straight home from anywhere on its loop; undefined where there is none.
 * Where the ceiling allows, no two are within `apartM`, in case two drones return at once.
 */
export function returnAltitudes(
  loops: readonly Loop[],
  airspace: Airspace,
  apartM: number,
): (number | undefined)[] {
  const heights = loops.map((loop) => clearHeight(loop, airspace));
  return spreadHeights(heights, apartM, airspace.sky.lowestCeiling).map((z) =>
    z < Infinity ? z : undefined,
  );
}
