import type { Random } from '../../random.ts';
import type { Route } from './route.ts';
import { UNSERVED, type WorkingSolution } from './working-solution.ts';

/** The vertex in the worst gap that frees the most time for its penalty, with some noise. */
function cheapestToEject(
  solution: WorkingSolution,
  route: Route,
  penalty: Float64Array,
  random: Random,
): number {
  const { graph } = solution;
  const { count, stops, excess, excessFrom, excessLegs } = route;
  const owner = excessFrom < 0 ? graph.depot : stops[excessFrom];
  // No other removal helps a vertex that is passed once in too long a lap.
  const outpaced = excessLegs === count && solution.lapOf(route) > route.robotCount * solution.limit[owner];
  if (owner !== graph.depot && outpaced) return owner;
  let chosen = owner;
  let best = owner === graph.depot ? -Infinity : (excess / penalty[owner]) * (0.5 + random());
  for (let step = 1; step < excessLegs + (excessFrom < 0 ? 1 : 0); step++) {
    const index = (excessFrom + step) % count;
    if (stops[index] === graph.depot) continue;
    // A little is credited to every stop, since a cluster frees nothing until its last vertex goes.
    const freed = Math.min(excess, route.saving(graph, index) + excess / excessLegs);
    const merit = (freed / penalty[stops[index]]) * (0.5 + random());
    if (merit > best) {
      best = merit;
      chosen = stops[index];
    }
  }
  solution.work += 4 * excessLegs;
  return chosen;
}

/** Of the vertices with several stops, the one whose stops times its limit allow the shortest lap. */
function hardestToPad(solution: WorkingSolution, route: Route): number {
  const reach = new Map<number, number>();
  for (const vertex of route.list()) reach.set(vertex, (reach.get(vertex) ?? 0) + solution.limit[vertex]);
  let chosen = UNSERVED;
  let least = Infinity;
  for (const [vertex, span] of reach) {
    if (vertex === solution.graph.depot) continue;
    const rank = span > solution.limit[vertex] ? span : Number.MAX_VALUE;
    if (rank < least) [chosen, least] = [vertex, rank];
  }
  solution.work += 20 * route.count;
  return chosen;
}

/** Ejects vertices from a route until it meets every limit, and adds them to `ejected`. */
export function repair(
  solution: WorkingSolution,
  index: number,
  penalty: Float64Array,
  random: Random,
  ejected: number[],
): void {
  const route = solution.routes[index];
  while (!solution.isIdle(route) && !solution.isFeasible(route)) {
    const vertex =
      route.excess > 0 ? cheapestToEject(solution, route, penalty, random) : hardestToPad(solution, route);
    solution.remove(vertex);
    ejected.push(vertex);
  }
}

export function repairAll(solution: WorkingSolution, penalty: Float64Array, random: Random): void {
  for (let index = 0; index < solution.routes.length; index++) {
    repair(solution, index, penalty, random, []);
    solution.commit();
  }
}
