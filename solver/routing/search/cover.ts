import type { Graph } from '../graph.ts';
import type { Loop } from './loop.ts';

/** Chooses the legs of a loop at which to visit one vertex so that it never waits too long. */
export class Cover {
  /** The legs chosen so far. */
  legs: number[] = [];
  /** The leg that `survey` found cheapest, or -1 if none has room. */
  cheapestLeg = -1;
  /** The extra time of a visit on each leg; infinite where there is no room for it. */
  detour = new Float64Array(64);

  private readonly graph: Graph;
  private row = 0;
  // The shortest path through the legs that have room, and a sliding window over it.
  private total = new Float64Array(64);
  private leaves = new Float64Array(64);
  private previous = new Int32Array(64);
  private legAt = new Int32Array(64);
  private window = new Int32Array(64);

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** Prices a visit on every leg. `force` ignores the slack; the leg `blind` is passed over. */
  survey({ count, stops, legs, slack }: Loop, vertex: number, force: boolean, blind: number): void {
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
      if ((extra <= slack[leg] || force) && leg !== blind && from !== vertex && to !== vertex) {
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

  /** Visits on `leg` and as often as needed round the loop. Returns the extra time, infinite if it cannot. */
  around(loop: Loop, leg: number, limit: number): number {
    const reached = loop.arrival[leg] + this.graph.inbound[this.row + loop.stops[leg]];
    const left = reached - this.detour[leg];
    this.legs.push(leg);
    return (
      this.detour[leg] + this.bridge(loop, leg + 1, leg + loop.count, left, reached + loop.period, limit)
    );
  }

  /**
   * Adds the cheapest visits on legs `first` to `end - 1`, counted on past the end of the loop, that leave no
   * gap over `limit` between the times `left` and `due`. Returns the extra time, infinite if it cannot.
   */
  bridge(loop: Loop, first: number, end: number, left: number, due: number, limit: number): number {
    const { count, stops, arrival, period } = loop;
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
      // On the loop's present clock, which does not yet count this detour.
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
