import { ROUNDING, type Graph } from '../graph.ts';

/** A walk that is extended at its end, with the paper's time to expiry of every vertex. */
export class GrowingWalk {
  readonly stops: number[];
  /** When each vertex of the walk was first and last reached. */
  private readonly visits = new Map<number, { first: number; last: number }>();
  private readonly graph: Graph;
  private now = 0;
  /** How many stops there were when the last new vertex was added. */
  private useful = 1;

  constructor(graph: Graph, start: number) {
    this.graph = graph;
    this.stops = [start];
    this.visits.set(start, { first: 0, last: 0 });
  }

  get end(): number {
    return this.stops[this.stops.length - 1];
  }

  /** The stops since the last new vertex. */
  get idleStops(): number {
    return this.stops.length - this.useful;
  }

  has(vertex: number): boolean {
    return this.visits.has(vertex);
  }

  timeToExpiry(vertex: number): number {
    return this.graph.limit[vertex] * ROUNDING - this.now + (this.visits.get(vertex)?.last ?? 0);
  }

  /** Whether no time has passed since the walk was at a vertex. */
  isAt(vertex: number): boolean {
    return this.visits.get(vertex)?.last === this.now;
  }

  /** The time from a vertex back to the start. */
  homeward(vertex: number): number {
    return this.graph.time[vertex * this.graph.size + this.stops[0]];
  }

  /** The longest that the way to `target` may take if the walk is to stay feasible when repeated. */
  timeFor(target: number): number {
    const homeward = this.homeward(target);
    let longest = this.timeToExpiry(target) - (this.has(target) ? 0 : homeward);
    for (const [vertex, { first }] of this.visits) {
      if (vertex !== target) longest = Math.min(longest, this.timeToExpiry(vertex) - homeward - first);
    }
    return longest;
  }

  extend(path: readonly number[]): void {
    const { size, time } = this.graph;
    for (const vertex of path) {
      this.now += time[this.end * size + vertex];
      this.stops.push(vertex);
      const first = this.visits.get(vertex)?.first;
      if (first === undefined) this.useful = this.stops.length;
      this.visits.set(vertex, { first: first ?? this.now, last: this.now });
    }
  }
}
