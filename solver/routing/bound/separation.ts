// Finds the cuts that a solution of the linear programme breaks, by a maximum flow from each root.
import { cutOf, timeBeyond, type Activity, type Cut } from './cuts.ts';
import type { LeastDistances } from './least-distances.ts';

/** A cut that falls short by less than this is not worth a row. */
const LEAST_SHORTFALL = 0.01;
const NEGLIGIBLE = 1e-6;
const MOST_PASSES = 50;
const WORK_PER_ARC = 16;
const WORK_PER_VERTEX = 120;

/**
 * The left side of a cut is the capacity of a cut in a network: each vertex drains its holds and half of the
 * time on its legs, and an arc carries what a crossing counts for beyond that half.
 */
export class Separator {
  /** In the simplex method's unit. */
  work = 0;

  private readonly distances: LeastDistances;
  private readonly load: Float64Array;
  private readonly arcsFrom: number[][];
  // Arcs come in opposite pairs, so that `arc ^ 1` is the reverse of `arc`.
  private readonly head: number[] = [];
  private readonly robots: number[] = [];
  private readonly capacity: Float64Array;
  private readonly drain: Float64Array;
  private readonly isReached: Uint8Array;
  private reached: number[] = [];

  constructor(distances: LeastDistances, solution: readonly { variable: Activity; value: number }[]) {
    const { count } = distances;
    this.distances = distances;
    this.load = new Float64Array(count);
    this.arcsFrom = Array.from({ length: count }, () => []);
    for (const { variable, value } of solution) {
      const { a, b } = variable;
      this.load[a] += value / 2;
      this.load[b] += value / 2;
      if (a === b) continue;
      this.arcsFrom[a].push(this.head.length);
      this.arcsFrom[b].push(this.head.length + 1);
      this.head.push(b, a);
      this.robots.push(value, value);
    }
    // No cut holds the depot.
    if (distances.hasDepot) this.load[0] = Infinity;
    this.capacity = new Float64Array(this.head.length);
    this.drain = new Float64Array(count);
    this.isReached = new Uint8Array(count);
  }

  /** Up to `most` broken cuts round `root`, each inside the next. */
  brokenCuts(root: number, most: number): Cut[] {
    const { distances, head, robots, capacity, isReached } = this;
    const { count, distance } = distances;
    for (let arc = 0; arc < head.length; arc++) {
      const tail = head[arc ^ 1];
      const crossing = timeBeyond(distances, root, tail) / distance[tail * count + head[arc]];
      capacity[arc] = robots[arc] * Math.max(0, crossing - 0.5);
    }
    this.drain.set(this.load);
    this.work += WORK_PER_ARC * head.length;
    const cuts: Cut[] = [];
    let wanted = 1 - LEAST_SHORTFALL;
    for (let pass = 0; pass < MOST_PASSES && cuts.length < most && wanted > NEGLIGIBLE; pass++) {
      isReached.fill(0);
      this.reached = [];
      const sent = this.send(root, wanted);
      wanted -= sent;
      if (sent > NEGLIGIBLE) continue;
      if (wanted > NEGLIGIBLE) cuts.push(cutOf(distances, root, this.reached));
      // Opening the cut's arcs makes the flow show the next one out.
      const exits = this.reached
        .flatMap((vertex) => this.arcsFrom[vertex])
        .filter((arc) => !isReached[head[arc]]);
      if (exits.length === 0) break;
      for (const arc of exits) capacity[arc] = 1;
    }
    return cuts;
  }

  /** Sends up to `amount` from a vertex to the drains, depth first. Returns how much went. */
  private send(vertex: number, amount: number): number {
    const { head, capacity, drain, isReached } = this;
    isReached[vertex] = 1;
    this.reached.push(vertex);
    let sent = Math.min(amount, drain[vertex]);
    drain[vertex] -= sent;
    for (const arc of this.arcsFrom[vertex]) {
      if (sent >= amount) break;
      if (capacity[arc] <= NEGLIGIBLE || isReached[head[arc]]) continue;
      const passed = this.send(head[arc], Math.min(amount - sent, capacity[arc]));
      capacity[arc] -= passed;
      capacity[arc ^ 1] += passed;
      sent += passed;
    }
    this.work += WORK_PER_VERTEX;
    return sent;
  }
}
