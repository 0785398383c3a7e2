// Changes to a route as a whole. Each may leave gaps that overrun, for `repair` to deal with.
import { randomIndex, type Random } from '../../random.ts';
import { NO_DEPOT } from '../graph.ts';
import { withDepotVisits, withoutRepeats } from '../sorties.ts';
import type { Route } from './route.ts';
import { UNSERVED, type WorkingSolution } from './working-solution.ts';

/** The most stops that a route may grow to. */
function mostStops(solution: WorkingSolution, route: Route): number {
  const { mostStopsPerVertex } = solution.data.parameters.reshape;
  const vertices = new Set(route.list()).size;
  return (
    mostStopsPerVertex * Math.max(vertices, Math.min(20, solution.graph.size / solution.routes.length)) + 8
  );
}

function rewrite(
  solution: WorkingSolution,
  index: number,
  stops: readonly number[],
  dropped: number[],
): void {
  const route = solution.edit(index);
  const kept = new Set(stops);
  for (const vertex of route.list()) {
    if (kept.has(vertex) || solution.routeOf[vertex] === UNSERVED) continue;
    solution.routeOf[vertex] = UNSERVED;
    dropped.push(vertex);
  }
  route.assign(solution.graph, withoutRepeats(stops));
  solution.measure(route);
  solution.work += 30 * route.count;
}

/**
 * Repeats a route `times` over as one, and visits each vertex that can wait that long in only one of the
 * passes. Returns false, and changes nothing, if the route cannot be unrolled.
 */
export function unroll(
  solution: WorkingSolution,
  index: number,
  times: number,
  random: Random,
  leastThinned = solution.data.parameters.reshape.leastShareThinned,
): boolean {
  const route = solution.routes[index];
  if (route.robotCount > 1 || route.count < 2 || route.count * times > 1.5 * mostStops(solution, route))
    return false;
  if (solution.commonPeriod > 0 && route.laps < times) return false;
  const laps = Math.ceil(route.laps / times);
  const stops = route.list();
  const span = solution.commonPeriod > 0 ? solution.commonPeriod / laps : times * route.period;
  const visits = new Map<number, number>();
  for (const vertex of stops) visits.set(vertex, (visits.get(vertex) ?? 0) + 1);
  const slow = stops.filter((vertex) => solution.limit[vertex] >= span && visits.get(vertex) === 1);
  solution.work += 10 * stops.length;
  if (slow.length < leastThinned * visits.size) return false;
  // Neighbours along the route stay in the same pass, and so share their detours.
  const turn = randomIndex(random, slow.length);
  const passOf = new Map(
    slow.map((vertex, rank) => [vertex, Math.floor((((rank + turn) % slow.length) * times) / slow.length)]),
  );
  const passes = Array.from({ length: times }, (_, pass) =>
    stops.filter((vertex) => (passOf.get(vertex) ?? pass) === pass),
  );
  solution.edit(index).laps = laps;
  rewrite(solution, index, passes.flat(), []);
  return true;
}

/** Splits a route into a subtour, which runs from a random stop to another at the same vertex, and the rest. */
function splitOffSubtour(route: Route, random: Random): { subtour: number[]; rest: number[] } | undefined {
  const from = randomIndex(random, route.count);
  const stops = route.list();
  const turned = [...stops.slice(from), ...stops.slice(0, from)];
  const returns = turned.flatMap((vertex, place) => (place > 0 && vertex === turned[0] ? [place] : []));
  if (returns.length === 0) return undefined;
  const cut = returns[randomIndex(random, returns.length)];
  return { subtour: turned.slice(0, cut), rest: turned.slice(cut) };
}

/** Drops a subtour. */
function dropSubtour(solution: WorkingSolution, index: number, random: Random, dropped: number[]): boolean {
  const parts = splitOffSubtour(solution.routes[index], random);
  if (!parts || (solution.graph.depot !== NO_DEPOT && !parts.rest.includes(solution.graph.depot)))
    return false;
  rewrite(solution, index, parts.rest, dropped);
  const route = solution.routes[index];
  if (solution.commonPeriod > 0 && route.period > 0) {
    route.laps = Math.max(
      route.laps,
      Math.min(2 * route.laps, Math.floor(solution.commonPeriod / route.period)),
    );
    solution.measure(route);
  }
  return true;
}

/** Repeats a subtour, with only the vertices that have stops outside it too. */
function repeatSubtour(solution: WorkingSolution, index: number, random: Random): boolean {
  const route = solution.routes[index];
  const parts = splitOffSubtour(route, random);
  if (!parts || route.count > mostStops(solution, route)) return false;
  const elsewhere = new Set(parts.rest);
  const again = parts.subtour.filter((vertex) => elsewhere.has(vertex));
  rewrite(solution, index, [...parts.subtour, ...again, ...parts.rest], []);
  return true;
}

/** Reverses a subtour, which under symmetric travel costs nothing and shifts the visits within it. */
function reverseSubtour(solution: WorkingSolution, index: number, random: Random): boolean {
  const parts = splitOffSubtour(solution.routes[index], random);
  if (!parts) return false;
  const [first, ...others] = parts.subtour;
  rewrite(solution, index, [first, ...others.reverse(), ...parts.rest], []);
  return true;
}

/** Chooses the depot visits afresh, for sorties of a random share of the endurance. */
function recutSorties(solution: WorkingSolution, index: number, random: Random): boolean {
  const { graph, data } = solution;
  if (graph.depot === NO_DEPOT) return false;
  const targets = solution.routes[index].list().filter((vertex) => vertex !== graph.depot);
  if (targets.length < 2) return false;
  const from = randomIndex(random, targets.length);
  const limit = solution.limit.slice();
  limit[graph.depot] = Math.max(data.longestRoundTrip, limit[graph.depot] * (0.7 + 0.5 * random()));
  const turned = withoutRepeats([...targets.slice(from), ...targets.slice(0, from)]);
  rewrite(solution, index, withDepotVisits({ ...graph, limit }, turned), []);
  solution.work += 40 * targets.length;
  return true;
}

/** Drops a depot visit, adds one where it costs little, or both. */
function shiftDepotVisit(solution: WorkingSolution, index: number, random: Random): boolean {
  const { size, time, depot } = solution.graph;
  if (depot === NO_DEPOT) return false;
  const stops = solution.routes[index].list();
  const draw = random();
  if (draw < 0.8) stops.splice(solution.routes[index].find(depot, randomIndex(random, stops.length)), 1);
  if (draw > 0.3 || !stops.includes(depot)) {
    const first = randomIndex(random, stops.length);
    let [best, least] = [first, Infinity];
    for (let step = randomIndex(random, solution.data.parameters.reshape.depotLegsTried); step >= 0; step--) {
      const leg = (first + step) % stops.length;
      const [from, to] = [stops[leg], stops[(leg + 1) % stops.length]];
      const detour = time[from * size + depot] + time[depot * size + to] - time[from * size + to];
      if (detour < least) [best, least] = [leg, detour];
    }
    stops.splice(best + 1, 0, depot);
  }
  rewrite(solution, index, stops, []);
  return true;
}

/** In lockstep, fits one lap more or fewer into the common period. */
function changeLaps(solution: WorkingSolution, index: number, random: Random): boolean {
  const laps = solution.routes[index].laps + (random() < 0.5 ? 1 : -1);
  if (solution.commonPeriod === 0 || laps < 1) return false;
  const route = solution.edit(index);
  route.laps = laps;
  solution.measure(route);
  return true;
}

type Change = (solution: WorkingSolution, index: number, random: Random, dropped: number[]) => boolean;

const CHANGES: Change[] = [
  (solution, index, random) => unroll(solution, index, 2, random),
  (solution, index, random) => unroll(solution, index, 3, random),
  dropSubtour,
  repeatSubtour,
  reverseSubtour,
  recutSorties,
  shiftDepotVisit,
  shiftDepotVisit,
  changeLaps,
];

/** One of the changes above, at random. False if it does not apply. Vertices left with no stop join `dropped`. */
export function reshape(
  solution: WorkingSolution,
  index: number,
  random: Random,
  dropped: number[],
): boolean {
  if (solution.isIdle(solution.routes[index])) return false;
  return CHANGES[randomIndex(random, CHANGES.length)](solution, index, random, dropped);
}
