import { randomIndex, type Random } from '../../random.ts';
import { NO_DEPOT, robotsNeeded, roundTripTime } from '../graph.ts';
import type { SearchParameters } from './parameters.ts';
import type { Route } from './route.ts';
import { VisitChooser } from './visit-chooser.ts';
import { UNSERVED, type WorkingSolution } from './working-solution.ts';

/** The fewest laps in a common period at which `robotCount` robots pass often enough for `limit`. */
export function lapsFor(commonPeriod: number, robotCount: number, limit: number): number {
  return Math.max(1, Math.ceil(commonPeriod / (robotCount * limit)));
}

/** Whether so many robots can serve a vertex if they do nothing else. */
export function servesAlone(solution: WorkingSolution, vertex: number, robotCount: number): boolean {
  const period = roundTripTime(solution.graph, vertex);
  const { commonPeriod, limit } = solution;
  return (
    period <=
    (commonPeriod > 0
      ? commonPeriod / lapsFor(commonPeriod, robotCount, limit[vertex])
      : robotCount * limit[vertex])
  );
}

export function leastRobots(solution: WorkingSolution, vertex: number, atLeast = 1): number {
  let robotCount = Math.max(
    atLeast,
    robotsNeeded(roundTripTime(solution.graph, vertex), solution.limit[vertex]),
  );
  while (!servesAlone(solution, vertex, robotCount)) robotCount++;
  return robotCount;
}

/** Puts vertices into routes, each as often as its limit needs, where they use the least capacity. */
export class Inserter {
  /** Checks lockstep after every insertion, and not only after those of several stops. */
  careful = false;

  private readonly solution: WorkingSolution;
  private readonly parameters: SearchParameters['insertion'];
  private readonly random: Random;
  private readonly chooser: VisitChooser;
  private readonly offered: number[] = [];
  private bestLegs: number[] = [];

  constructor(solution: WorkingSolution, random: Random) {
    this.solution = solution;
    this.parameters = solution.data.parameters.insertion;
    this.random = random;
    this.chooser = new VisitChooser(solution.graph);
  }

  /** Completes the stops of a vertex that still has some, or failing that inserts it anew. */
  serve(vertex: number): boolean {
    const { solution } = this;
    const index = solution.routeOf[vertex];
    solution.enforce(vertex);
    if (index === UNSERVED) return this.insert(vertex);
    if (this.completeStops(vertex, index)) return true;
    solution.remove(vertex);
    return this.insert(vertex);
  }

  /** Serves an unserved vertex if some route has room. */
  insert(vertex: number): boolean {
    const first = this.choose(vertex, UNSERVED, false);
    if (first === UNSERVED) return false;
    if (this.place(vertex, first)) return true;
    const second = this.choose(vertex, first, false);
    return second !== UNSERVED && this.place(vertex, second);
  }

  /** Serves a vertex whether or not there is room. Returns its route, which needs repair, or `UNSERVED`. */
  force(vertex: number): number {
    const index = this.choose(vertex, UNSERVED, true);
    if (index !== UNSERVED) this.apply(vertex, index, this.bestLegs);
    return index;
  }

  /** Gives a vertex that has lost some of its stops new ones where it needs them. False if a gap overruns. */
  private completeStops(vertex: number, index: number): boolean {
    const { solution, chooser } = this;
    const route = solution.routes[index];
    const { count, stops, arrival, period } = route;
    const first = route.find(vertex);

    const limit = this.gapLimit(route, vertex, 0);
    chooser.priceLegs(route, vertex, false, -1);
    solution.work += 2 * count;
    let from = first;
    for (let to = first + 1; to <= first + count; to++) {
      if (stops[to < count ? to : to - count] !== vertex) continue;
      const due = to < count ? arrival[to] : arrival[to - count] + period;
      const overruns = due - arrival[from] > limit;
      if (overruns && chooser.bridge(route, from, to, arrival[from], due, limit) === Infinity) return false;
      from = to;
    }
    this.apply(vertex, index, chooser.legs);
    return solution.isFeasible(route);
  }

  private place(vertex: number, index: number): boolean {
    const { solution } = this;
    const route = this.apply(vertex, index, this.bestLegs);
    // Each visit had room on its own, but several may share a gap.
    const risky = this.careful || this.bestLegs.length > 1;
    if (risky ? solution.isFeasible(route) : route.excess === 0) return true;
    solution.remove(vertex);
    return false;
  }

  private apply(vertex: number, index: number, legs: number[]): Route {
    const { solution } = this;
    const { graph } = solution;
    const route = solution.edit(index);
    if (solution.isIdle(route)) {
      route.assign(graph, graph.depot === NO_DEPOT ? [vertex] : [graph.depot, vertex]);
      route.laps = lapsFor(solution.commonPeriod, route.robotCount, solution.limit[vertex]);
    } else {
      for (let placed = 0; placed < legs.length; placed++) {
        // Each stop put in on an earlier leg has moved this one along.
        let leg = legs[placed];
        for (let earlier = 0; earlier < placed; earlier++) if (legs[earlier] < legs[placed]) leg++;
        route.insert(graph, leg, vertex);
      }
    }
    solution.routeOf[vertex] = index;
    solution.measure(route);
    return route;
  }

  /** The longest gap to aim for. Visits spaced to the very limit would block every later insertion. */
  private gapLimit(route: Route, vertex: number, growth: number): number {
    const { solution, random } = this;
    const { chanceOfNoHeadroom, mostHeadroom } = this.parameters;
    const headroom = random() < chanceOfNoHeadroom ? 1 : 1 - mostHeadroom * random();
    const filled =
      solution.commonPeriod > 0 ? Math.min(1, (route.period + growth) / solution.lapOf(route)) : 1;
    return solution.limit[vertex] * Math.min(headroom, filled);
  }

  private routesNear(vertex: number): number[] {
    const { solution, offered } = this;
    const { neighbours, neighbourCount } = solution.data;
    const { mostRoutesScanned } = this.parameters;
    offered.length = 0;
    if (solution.routes.length <= mostRoutesScanned) {
      for (let index = 0; index < solution.routes.length; index++) offered.push(index);
      return offered;
    }
    offered.push(randomIndex(this.random, solution.routes.length));
    for (const index of solution.touched) {
      if (offered.length < mostRoutesScanned / 2 && !offered.includes(index)) offered.push(index);
    }
    for (let rank = 0; rank < neighbourCount && offered.length < mostRoutesScanned; rank++) {
      const index = solution.routeOf[neighbours[vertex * neighbourCount + rank]];
      if (index !== UNSERVED && !offered.includes(index)) offered.push(index);
    }
    solution.work += 2 * neighbourCount;
    return offered;
  }

  /** Finds the route in which a vertex costs the least share of a robot, and leaves its legs in `bestLegs`. */
  private choose(vertex: number, barred: number, force: boolean): number {
    const { solution, chooser, random } = this;
    let least = Infinity;
    let best = UNSERVED;
    for (const index of this.routesNear(vertex)) {
      if (index === barred) continue;
      const noise = force ? 0.3 + random() : 1;
      const cost = this.price(solution.routes[index], vertex, force, least / noise) * noise;
      if (cost >= least) continue;
      least = cost;
      best = index;
      const { legs } = chooser;
      chooser.legs = this.bestLegs;
      this.bestLegs = legs;
    }
    return best;
  }

  private price(route: Route, vertex: number, force: boolean, toBeat: number): number {
    const { solution, chooser, random } = this;
    const { robotCount, period, count } = route;
    const limit = solution.limit[vertex];
    if (solution.isIdle(route)) {
      return servesAlone(solution, vertex, robotCount)
        ? roundTripTime(solution.graph, vertex) / limit / 4
        : Infinity;
    }
    chooser.priceLegs(
      route,
      vertex,
      force,
      random() < this.parameters.chanceToBlink ? randomIndex(random, count) : -1,
    );
    solution.work += count + 10;
    const leg = chooser.cheapestLeg;
    if (leg < 0) return Infinity;
    const detour = chooser.detour[leg];
    const span = Math.max(period + detour, solution.lapOf(route));
    if (span <= robotCount * limit) {
      chooser.legs.push(leg);
      const tightening = Math.max(
        0,
        (period + detour) / (robotCount * limit) - route.stretch - detour / route.capacity,
      );
      return robotCount * (detour / route.capacity + this.parameters.weightOfTightening * tightening);
    }
    const leastExtra = detour * Math.ceil(span / limit);
    if ((robotCount * leastExtra) / route.capacity >= toBeat || (leastExtra > route.spare && !force))
      return Infinity;
    solution.work += 2 * count;
    const extra = chooser.around(route, leg, this.gapLimit(route, vertex, leastExtra));
    if (extra === Infinity || (extra > route.spare && !force)) return Infinity;
    const tightening = Math.max(
      0,
      (period + extra) / (chooser.legs.length * limit) - route.stretch - extra / route.capacity,
    );
    return robotCount * (extra / route.capacity + this.parameters.weightOfTightening * tightening);
  }
}
