import { NO_DEPOT, ROUNDING, type Graph } from '../graph.ts';
import type { Cycle } from '../types.ts';
import { pad } from './padding.ts';
import { RouteEvaluator } from './route-evaluator.ts';
import { Route } from './route.ts';
import type { SearchData } from './search-data.ts';

export interface LappedCycle extends Cycle {
  /** In lockstep, how many times it is flown in one common period. */
  laps: number;
}

/** A working solution as plain data, which can be sent to a worker. It need not serve every vertex. */
export interface Snapshot {
  cycles: LappedCycle[];
  /** The factor on every latency limit. Below 1 it shortens the endurance too. */
  scale: number;
  /** The common period of all walks, or 0 if each has its own. */
  commonPeriod: number;
}

export function snapshotOf(cycles: readonly Cycle[]): Snapshot {
  return { cycles: cycles.map((cycle) => ({ ...cycle, laps: 1 })), scale: 1, commonPeriod: 0 };
}

export const UNSERVED = -1;

/** The routes that the search edits. Each vertex is on at most one. Edits are committed or rolled back. */
export class WorkingSolution {
  readonly data: SearchData;
  readonly graph: Graph;
  readonly routes: Route[] = [];
  /** The route of each vertex, or `UNSERVED`. */
  readonly routeOf: Int32Array;
  /** The limits at the present scale. */
  readonly limit: Float64Array;
  /** The routes changed since the last `commit`. */
  readonly touched: number[] = [];
  /** Each touched route as it was. */
  readonly before: Route[] = [];
  scale = 1;
  readonly commonPeriod: number;
  /** Stops and legs looked at. It stands in for time, so that a search is repeatable. */
  work = 0;

  /** As `limit`, but infinite for a vertex that has lost stops and has yet to get new ones. */
  private readonly enforced: Float64Array;
  private readonly evaluator: RouteEvaluator;

  constructor(data: SearchData, { cycles, scale, commonPeriod }: Snapshot) {
    const { graph } = data;
    this.data = data;
    this.graph = graph;
    this.commonPeriod = commonPeriod > 0 ? Math.max(commonPeriod, data.longestRoundTrip * ROUNDING) : 0;
    this.limit = new Float64Array(graph.size);
    this.enforced = new Float64Array(graph.size);
    this.evaluator = new RouteEvaluator(this.enforced, graph.depot);
    this.rescale(scale);
    this.routeOf = new Int32Array(graph.size).fill(UNSERVED);
    for (const cycle of cycles) this.add(cycle);
  }

  get robots(): number {
    return this.routes.reduce((sum, route) => sum + route.robotCount, 0);
  }

  add({ stops, robotCount, laps }: LappedCycle): number {
    const route = new Route();
    route.robotCount = robotCount;
    route.laps = laps;
    route.assign(this.graph, stops);
    this.measure(route);
    const index = this.routes.push(route) - 1;
    this.before.push(new Route());
    this.claim(route, index);
    return index;
  }

  /** Changes the limits, which may leave routes over them. */
  rescale(scale: number): void {
    const { graph, limit } = this;
    for (let vertex = 0; vertex < graph.size; vertex++)
      limit[vertex] = graph.limit[vertex] * scale * ROUNDING;
    if (graph.depot !== NO_DEPOT) {
      const sortie = (graph.limit[graph.depot] - graph.turnaround) * Math.min(1, scale) + graph.turnaround;
      limit[graph.depot] = Math.max(sortie, this.data.longestRoundTrip) * ROUNDING;
    }
    this.scale = scale;
    this.enforced.set(limit);
    this.work += graph.size;
    for (const route of this.routes) this.measure(route);
  }

  /** Whether a route meets its limits, and in lockstep can be padded to the common period. */
  isFeasible(route: Route, waits?: number[]): boolean {
    return route.excess === 0 && this.fitsCommonPeriod(route, waits);
  }

  snapshot(): Snapshot {
    const cycles = this.routes.map((route) => ({
      stops: route.list(),
      robotCount: route.robotCount,
      laps: route.laps,
    }));
    return { cycles, scale: this.scale, commonPeriod: this.commonPeriod };
  }

  unserved(): number[] {
    const vertices: number[] = [];
    for (let vertex = 0; vertex < this.graph.size; vertex++) {
      if (this.routeOf[vertex] === UNSERVED && vertex !== this.graph.depot) vertices.push(vertex);
    }
    return vertices;
  }

  /** The share of a robot that the unserved vertices would take up. */
  unservedDemand(unserved = this.unserved()): number {
    let sum = 0;
    for (const vertex of unserved) sum += this.data.demand[vertex];
    return sum;
  }

  /** Whether a route serves no vertex. */
  isIdle(route: Route): boolean {
    return route.count <= (this.graph.depot === NO_DEPOT ? 0 : 1);
  }

  /** The time that one lap is padded to, or 0 if periods are free. */
  lapOf(route: Route): number {
    return this.commonPeriod / route.laps;
  }

  measure(route: Route): void {
    this.evaluator.measure(route, this.lapOf(route));
    this.work += (route.recurs ? 4 : 2) * route.count + 20;
  }

  /** Whether a route that meets its limits still does with the waits that fill the common period. */
  private fitsCommonPeriod(route: Route, waits?: number[]): boolean {
    if (this.commonPeriod === 0 || (!route.recurs && !waits)) return true;
    this.measure(route);
    this.work += 4 * route.count;
    return pad(route, this.evaluator, this.graph.depot, this.lapOf(route), waits);
  }

  /** Call before changing a route. */
  edit(index: number): Route {
    const route = this.routes[index];
    if (!this.touched.includes(index)) {
      this.touched.push(index);
      this.before[index].copy(route);
      this.work += route.count;
    }
    return route;
  }

  commit(): void {
    this.touched.length = 0;
  }

  rollBack(): void {
    for (const index of this.touched) this.claim(this.routes[index], UNSERVED);
    for (const index of this.touched) {
      const restored = this.before[index];
      this.before[index] = this.routes[index];
      this.routes[index] = restored;
      this.claim(restored, index);
    }
    this.commit();
  }

  /** Lifts a vertex's limit until `enforce` is called. */
  relax(vertex: number): void {
    this.enforced[vertex] = Infinity;
  }

  enforce(vertex: number): void {
    this.enforced[vertex] = this.limit[vertex];
  }

  isRelaxed(vertex: number): boolean {
    return this.enforced[vertex] === Infinity;
  }

  /** Takes out every stop at a vertex. */
  remove(vertex: number): void {
    const route = this.edit(this.routeOf[vertex]);
    for (let index = 0; index < route.count; index++)
      if (route.stops[index] === vertex) route.markForRemoval(index);
    route.compact(this.graph);
    this.routeOf[vertex] = UNSERVED;
    this.work += route.count;
    this.measure(route);
  }

  private claim({ count, stops }: Route, index: number): void {
    for (let stop = 0; stop < count; stop++) this.routeOf[stops[stop]] = index;
    if (this.graph.depot !== NO_DEPOT) this.routeOf[this.graph.depot] = UNSERVED;
  }
}
