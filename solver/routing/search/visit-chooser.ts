import type { Graph } from '../graph.ts';
import type { Route } from './route.ts';

/** Chooses the legs of a route at which to visit one vertex so that it never waits too long. */
export class VisitChooser {
  /** The legs chosen so far. */
  legs: number[] = [];
  /** The leg that `priceLegs` found cheapest, or -1 if none has room. */
  cheapestLeg = -1;
  /** The extra time of a visit on each leg; infinite where there is no room for it. */
  detour = new Float64Array(64);

  private readonly graph: Graph;
  private row = 0;
  // Scratch space for `bridge`: a shortest path over the legs that have room, with a sliding-window minimum.
  private total = new Float64Array(64);
  private leaves = new Float64Array(64);
  private previous = new Int32Array(64);
  private legAt = new Int32Array(64);
  private window = new Int32Array(64);

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** Works out the detour of a visit on every leg. `force` ignores the slack; `skippedLeg` is left out. */
  priceLegs({ count, stops, legs, slack }: Route, vertex: number, force: boolean, skippedLeg: number): void {
    if (count + 2 > this.detour.length) this.grow(2 * count + 2);
    const { time, inbound, size } = this.graph;
    const { detour } = this;
    const row = vertex * size;
    let least = Infinity;
    let cheapestLeg = -1;
    let to = stops[0];
    for (let leg = count - 1; leg >= 0; leg--) {
      const from = stops[leg];
      const extra = inbound[row + from] + time[row + to] - legs[leg];
      if ((extra <= slack[leg] || force) && leg !== skippedLeg && from !== vertex && to !== vertex) {
        detour[leg] = extra;
        if (extra < least) {
          least = extra;
          cheapestLeg = leg;
        }
      } else {
        detour[leg] = Infinity;
      }
      to = from;
    }
    this.row = row;
    this.cheapestLeg = cheapestLeg;
    this.legs.length = 0;
  }

  /** Visits on `leg` and as often as needed round the route. Returns the extra time, infinite if it cannot. */
  around(route: Route, leg: number, limit: number): number {
    const reached = route.arrival[leg] + this.graph.inbound[this.row + route.stops[leg]];
    const left = reached - this.detour[leg];
    this.legs.push(leg);
    return (
      this.detour[leg] + this.bridge(route, leg + 1, leg + route.count, left, reached + route.period, limit)
    );
  }

  /**
   * Adds the cheapest visits on legs `first` to `end - 1`, counted on past the end of the route, that leave no
   * gap over `limit` between the times `left` and `due`. Returns the extra time, infinite if it cannot.
   */
  bridge(route: Route, first: number, end: number, left: number, due: number, limit: number): number {
    const { count, stops, arrival, period } = route;
    const { detour, total, leaves, previous, legAt, window, row } = this;
    const { inbound } = this.graph;
    total[0] = 0;
    leaves[0] = left;
    window[0] = 0;
    let head = 0;
    let tail = 1;
    let nodes = 1;
    for (let position = first; position < end; position++) {
      const leg = position < count ? position : position - count;
      if (detour[leg] === Infinity) continue;
      const reached = arrival[leg] + (position < count ? 0 : period) + inbound[row + stops[leg]];
      while (head < tail && reached - leaves[window[head]] > limit) head++;
      if (head === tail) return Infinity;
      const sum = total[window[head]] + detour[leg];
      total[nodes] = sum;
      previous[nodes] = window[head];
      // In the route's present timing, which does not yet include this detour.
      leaves[nodes] = reached - detour[leg];
      legAt[nodes] = leg;
      while (tail > head && total[window[tail - 1]] >= sum) tail--;
      window[tail++] = nodes++;
    }
    while (head < tail && due - leaves[window[head]] > limit) head++;
    if (head === tail) return Infinity;
    for (let node = window[head]; node > 0; node = previous[node]) this.legs.push(legAt[node]);
    return total[window[head]];
  }

  private grow(length: number): void {
    this.detour = new Float64Array(length);
    this.total = new Float64Array(length);
    this.leaves = new Float64Array(length);
    this.previous = new Int32Array(length);
    this.legAt = new Int32Array(length);
    this.window = new Int32Array(length);
  }
}
