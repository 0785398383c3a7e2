// The least mean number of robots that can meet every cut: a linear programme, grown by rows and columns.
import { coefficient, cutOf, ENDURANCE, type Activity, type Constraint } from './cuts.ts';
import type { LeastDistances } from './least-distances.ts';
import { earnings, gainfulActivities, provenRobots } from './prices.ts';
import { wholeRobots } from './rounding.ts';
import { Separator } from './separation.ts';
import { Simplex } from './simplex.ts';

/** In entries of the tableau: about a quarter of a second. */
const MOST_WORK = 100_000_000;
const VARIABLES_PER_VERTEX = 8;
const NEAREST = 3;
const CUTS_PER_ROOT = 2;
/** Rows and columns this far from mattering are dropped, once the first rounds have shown which do. */
const MOST_SURPLUS = 0.05;
const MOST_REDUCED_COST = 0.3;
const FIRST_ROUNDS = 3;
/** It gives up if this many times the gain of the last rounds would not prove another robot. */
const PATIENCE = 3;
const LAST_ROUNDS = 4;
const PRICING_WORK_PER_PAIR = 20;

/** Holds and legs from the depot can meet any cut, so the programme stays feasible as long as it has them. */
function isFallback({ hasDepot }: LeastDistances, { a, b }: Activity): boolean {
  return a === b || (hasDepot && a === 0);
}

/** The fallbacks, and the legs from each vertex to its nearest that are more urgent. */
function firstActivities({ count, distance, hasDepot }: LeastDistances): Activity[] {
  const first = hasDepot ? 1 : 0;
  const activities: Activity[] = [];
  for (let b = first; b < count; b++) {
    const before = Array.from({ length: b - first }, (_, index) => first + index);
    before.sort((one, other) => distance[b * count + one] - distance[b * count + other]);
    for (const a of [b, ...before.slice(0, NEAREST), ...(hasDepot ? [0] : [])]) activities.push({ a, b });
  }
  return activities;
}

/** Raises a bound of `proven` robots as far as the programme can, and stops at `enough`. No distance may be 0. */
export function flowBound(distances: LeastDistances, proven: number, enough: number): number {
  const { count, hasDepot } = distances;
  const roots = Array.from({ length: count }, (_, vertex) => vertex).slice(hasDepot ? 1 : 0);
  const simplex = new Simplex<Activity, Constraint>(
    (constraint, activity) => coefficient(distances, constraint, activity),
    VARIABLES_PER_VERTEX * count,
  );
  for (const activity of firstActivities(distances)) simplex.addVariable(activity);
  if (hasDepot) simplex.addConstraint(ENDURANCE);
  let cuts = roots.map((root) => cutOf(distances, root, [root]));
  let bound = proven;
  const objectives: number[] = [];
  for (;;) {
    for (const cut of cuts) simplex.addConstraint(cut);
    const isSolved = simplex.restoreFeasibility(MOST_WORK);
    const prices = simplex.prices();
    const earned = earnings(distances, prices);
    const robots = simplex.objective > bound ? wholeRobots(provenRobots(distances, prices, earned)) : 0;
    if (robots > bound) bound = robots;
    if (!isSolved || bound >= enough) return bound;

    const gainful = gainfulActivities(distances, earned);
    if (objectives.length >= FIRST_ROUNDS) {
      simplex.dropVariables(MOST_REDUCED_COST, (activity) => isFallback(distances, activity));
    }
    for (const activity of gainful) simplex.addVariable(activity);
    if (!simplex.restoreOptimality(MOST_WORK)) return bound;
    const gain = simplex.objective - (objectives.at(-LAST_ROUNDS) ?? -Infinity);
    objectives.push(simplex.objective);
    if (simplex.objective + PATIENCE * Math.abs(gain) < bound) return bound;

    simplex.dropConstraints(MOST_SURPLUS);
    const separator = new Separator(distances, simplex.values());
    cuts = roots.flatMap((root) => separator.brokenCuts(root, CUTS_PER_ROOT));
    simplex.work += separator.work + PRICING_WORK_PER_PAIR * count * count;
    if (cuts.length + gainful.length === 0) return bound;
  }
}
