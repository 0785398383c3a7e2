import { ROUNDING } from '../graph.ts';
import { robotsOf } from '../walks.ts';
import { withoutIdle } from './regroup.ts';
import type { Snapshot, WorkingSolution } from './working-solution.ts';

const SCALE_PRECISION = 1e-4;
/** Parked robots meet limits of any scale, and a scale of zero cannot be divided by. */
export const LEAST_SCALE = 1e-6;

/** What a searcher is after: one robot fewer, tighter limits for the same robots, or shorter routes. */
export type Goal = 'fewer' | 'tighter' | 'shorter';

/** A solution that serves every vertex, scaled to the tightest limits at which it does. */
export interface CompleteSolution {
  snapshot: Snapshot;
  robots: number;
  /** The largest share of a limit or of the endurance that it uses. */
  stretch: number;
  /** The sum of the stretches of its robots, with extra weight on the largest. */
  load: number;
}

/** Rescales the limits to the tightest that the routes, as they are, still meet. */
function tighten(solution: WorkingSolution): void {
  const fits = (scale: number): boolean => {
    solution.rescale(scale);
    return solution.routes.every((route) => solution.isFeasible(route));
  };
  let high = solution.scale;
  const fullest = solution.routes.reduce((most, route) => Math.max(most, route.stretch), SCALE_PRECISION);
  // That is the answer, unless the endurance or the common period is what binds.
  if (fullest < 1 && fits(high * fullest * ROUNDING)) high = solution.scale;
  let low = fits(high * (1 - SCALE_PRECISION)) ? 0 : high;
  while (high - low > high * SCALE_PRECISION && high > LEAST_SCALE) {
    const middle = (low + high) / 2;
    if (fits(middle)) high = middle;
    else low = middle;
  }
  solution.rescale(high);
}

export function scored(solution: WorkingSolution): CompleteSolution {
  tighten(solution);
  const { scale, routes } = solution;
  const snapshot = withoutIdle(solution.data, solution.snapshot());
  const load = routes.reduce(
    (sum, { robotCount, stretch }) => sum + robotCount * (scale * stretch + (scale * stretch) ** 4),
    0,
  );
  return { snapshot, robots: robotsOf(snapshot.cycles), stretch: scale, load };
}

/** Negative if `a` is the better. */
export function compare(goal: Goal, a: CompleteSolution, b: CompleteSolution): number {
  if (goal === 'shorter') return a.load - b.load;
  return (goal === 'fewer' ? a.robots - b.robots : 0) || a.stretch - b.stretch;
}

export function ranked(goal: Goal, solutions: readonly CompleteSolution[]): CompleteSolution[] {
  return solutions.toSorted((a, b) => compare(goal, a, b));
}
