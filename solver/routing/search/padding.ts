import type { Gauge } from './gauge.ts';
import type { Loop } from './loop.ts';

/** The share of a lap that may stay unpadded through rounding. */
const NEGLIGIBLE = 1e-13;

/**
 * Finds waits that lengthen a loop to `lap` and overrun no gap: on the ground first, where they cost no
 * battery, then each as early and as long as it can be. The gauge must have just measured the loop, and its
 * gaps are used up. The wait at each stop is written to `waits`, if given.
 */
export function pad(loop: Loop, gauge: Gauge, depot: number, lap: number, waits?: number[]): boolean {
  const { count, stops } = loop;
  const { gapEnd, gapSpare } = gauge;
  let idle = lap - loop.period;
  for (const grounded of depot < 0 ? [false] : [true, false]) {
    for (let stop = 0; stop < count && idle > lap * NEGLIGIBLE; stop++) {
      if ((stops[stop] === depot) !== grounded) continue;
      let wait = idle;
      let blockedUntil = stop;
      for (let from = 0; from < count; from++) {
        const position = from <= stop ? stop : stop + count;
        if (gapSpare[from] >= wait || position >= gapEnd[from]) continue;
        if (grounded && stops[from] === depot) continue;
        wait = Math.max(0, gapSpare[from]);
        blockedUntil = stop + gapEnd[from] - position - 1;
      }
      for (let from = 0; from < count && wait > 0; from++) {
        const spans = (from <= stop ? stop : stop + count) < gapEnd[from];
        if (spans && !(grounded && stops[from] === depot)) gapSpare[from] -= wait;
      }
      if (waits) waits[stop] = wait;
      idle -= wait;
      stop = blockedUntil;
    }
  }
  return idle <= lap * NEGLIGIBLE;
}
