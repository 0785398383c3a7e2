import { ROUNDING } from '../graph.ts';
import { robotsOf } from '../walks.ts';
import type { Draft, Fleet } from './fleet.ts';
import { withoutIdle } from './regroup.ts';

const SCALE_PRECISION = 1e-4;
/** Parked robots meet limits of any scale, and a scale of zero cannot be divided by. */
export const LEAST_SCALE = 1e-6;

/** What a searcher is after: one robot fewer, tighter limits for the same robots, or shorter loops. */
export type Goal = 'fewer' | 'tighter' | 'shorter';

/** A draft that serves every vertex. Its scale is the least at which it does. */
export interface Found {
  draft: Draft;
  robots: number;
  /** The largest share of a limit or of the endurance that it uses. */
  stretch: number;
  /** The room that its loops use, the fullest counting most. */
  load: number;
}

/** Brings a fleet to the least scale at which its loops, as they are, meet their limits. */
function tighten(fleet: Fleet): void {
  const fits = (scale: number): boolean => {
    fleet.rescale(scale);
    return fleet.loops.every((loop) => fleet.isSound(loop));
  };
  let high = fleet.scale;
  const fullest = fleet.loops.reduce((most, loop) => Math.max(most, loop.stretch), SCALE_PRECISION);
  // That is the answer, unless the endurance or the common period is what binds.
  if (fullest < 1 && fits(high * fullest * ROUNDING)) high = fleet.scale;
  let low = fits(high * (1 - SCALE_PRECISION)) ? 0 : high;
  while (high - low > high * SCALE_PRECISION && high > LEAST_SCALE) {
    const middle = (low + high) / 2;
    if (fits(middle)) high = middle;
    else low = middle;
  }
  fleet.rescale(high);
}

export function foundIn(fleet: Fleet): Found {
  tighten(fleet);
  const { scale, loops } = fleet;
  const draft = withoutIdle(fleet.terrain, fleet.draft());
  const load = loops.reduce(
    (sum, { crew, stretch }) => sum + crew * (scale * stretch + (scale * stretch) ** 4),
    0,
  );
  return { draft, robots: robotsOf(draft.patrols), stretch: scale, load };
}

/** Negative if `a` is the better. */
export function compare(goal: Goal, a: Found, b: Found): number {
  if (goal === 'shorter') return a.load - b.load;
  return (goal === 'fewer' ? a.robots - b.robots : 0) || a.stretch - b.stretch;
}

export function ranked(goal: Goal, solutions: readonly Found[]): Found[] {
  return solutions.toSorted((a, b) => compare(goal, a, b));
}
