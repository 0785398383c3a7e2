import type { RouteEvaluator } from './route-evaluator.ts';
import type { Route } from './route.ts';

/** The share of a lap that may stay unpadded through rounding. */
const NEGLIGIBLE = 1e-13;

/**
 * Finds waits that lengthen a route to `lap` and exceed no limit: at the depot first, where they cost no
 * battery, then each as early and as long as it can be. The evaluator must have just measured the route, and
 * its spare times are used up. The wait at each stop is written to `waits`, if given.
 */
export function pad(
  route: Route,
  evaluator: RouteEvaluator,
  depot: number,
  lap: number,
  waits?: number[],
): boolean {
  const { count, stops } = route;
  const { gapEnd, gapSpare } = evaluator;
  let idle = lap - route.period;
  for (const atDepot of depot < 0 ? [false] : [true, false]) {
    for (let stop = 0; stop < count && idle > lap * NEGLIGIBLE; stop++) {
      if ((stops[stop] === depot) !== atDepot) continue;
      let wait = idle;
      let blockedUntil = stop;
      for (let from = 0; from < count; from++) {
        const position = from <= stop ? stop : stop + count;
        if (gapSpare[from] >= wait || position >= gapEnd[from]) continue;
        if (atDepot && stops[from] === depot) continue;
        wait = Math.max(0, gapSpare[from]);
        blockedUntil = stop + gapEnd[from] - position - 1;
      }
      for (let from = 0; from < count && wait > 0; from++) {
        const spans = (from <= stop ? stop : stop + count) < gapEnd[from];
        if (spans && !(atDepot && stops[from] === depot)) gapSpare[from] -= wait;
      }
      if (waits) waits[stop] = wait;
      idle -= wait;
      stop = blockedUntil;
    }
  }
  return idle <= lap * NEGLIGIBLE;
}
