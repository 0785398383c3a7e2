import type { Graph } from '../graph.ts';

/** A cycle as the search edits it. Leg `i` runs from stop `i` to the next; an urgent vertex has several stops. */
export class Route {
  count = 0;
  robotCount = 1;
  /** In lockstep, how many times it is flown in one common period. */
  laps = 1;
  stops = new Int32Array(16);
  legs = new Float64Array(16);

  // The rest is derived, by `RouteEvaluator.measure`.
  /** When each stop is reached; entry `count` is the period. */
  arrival = new Float64Array(16);
  /** How much longer each leg may get: the least spare time among the revisit gaps that span it. */
  slack = new Float64Array(16);
  period = 0;
  /** How much longer the whole route may get. */
  spare = Infinity;
  /** The largest gap divided by its limit. */
  stretch = 0;
  /** The period at which its stretch would reach 1. */
  capacity = Infinity;
  /** Whether some vertex has more than one stop. */
  recurs = false;
  /** How far the worst gap is over its limit; 0 when all are met. */
  excess = 0;
  /** The stop at which that gap opens, or -1 if it is the common period that is exceeded. */
  excessFrom = -1;
  /** How many legs that gap spans. */
  excessLegs = 0;

  private reserve(count: number): void {
    if (count < this.stops.length) return;
    const { stops, legs } = this;
    this.stops = new Int32Array(2 * count);
    this.legs = new Float64Array(2 * count);
    this.arrival = new Float64Array(2 * count);
    this.slack = new Float64Array(2 * count);
    this.stops.set(stops);
    this.legs.set(legs);
  }

  list(): number[] {
    const stops: number[] = [];
    for (let index = 0; index < this.count; index++) stops.push(this.stops[index]);
    return stops;
  }

  assign(graph: Graph, stops: readonly number[]): void {
    this.reserve(stops.length);
    this.count = stops.length;
    for (let index = 0; index < stops.length; index++) {
      this.stops[index] = stops[index];
      this.legs[index] = graph.time[stops[index] * graph.size + stops[(index + 1) % stops.length]];
    }
  }

  copy(other: Route): void {
    this.reserve(other.count);
    const { stops, legs, arrival, slack } = this;
    for (let index = 0; index <= other.count; index++) {
      stops[index] = other.stops[index];
      legs[index] = other.legs[index];
      arrival[index] = other.arrival[index];
      slack[index] = other.slack[index];
    }
    this.count = other.count;
    this.robotCount = other.robotCount;
    this.laps = other.laps;
    this.period = other.period;
    this.spare = other.spare;
    this.stretch = other.stretch;
    this.capacity = other.capacity;
    this.recurs = other.recurs;
    this.excess = other.excess;
    this.excessFrom = other.excessFrom;
    this.excessLegs = other.excessLegs;
  }

  /** Splits a leg with a stop at `vertex`. */
  insert({ size, time, inbound }: Graph, leg: number, vertex: number): void {
    this.reserve(this.count + 1);
    const { stops, legs } = this;
    const to = stops[leg + 1 === this.count ? 0 : leg + 1];
    for (let index = this.count; index > leg + 1; index--) {
      stops[index] = stops[index - 1];
      legs[index] = legs[index - 1];
    }
    stops[leg + 1] = vertex;
    legs[leg] = inbound[vertex * size + stops[leg]];
    legs[leg + 1] = time[vertex * size + to];
    this.count++;
  }

  /** Marks a stop for `compact` to remove. */
  markForRemoval(index: number): void {
    this.stops[index] = -1;
  }

  /** Removes the marked stops, and any stop that then follows another at the same vertex. */
  compact({ size, time }: Graph): void {
    const { stops, legs } = this;
    let kept = 0;
    let broken = false;
    for (let index = 0; index < this.count; index++) {
      const vertex = stops[index];
      if (vertex < 0 || (kept > 0 && vertex === stops[kept - 1])) {
        broken = true;
        continue;
      }
      if (broken && kept > 0) legs[kept - 1] = time[stops[kept - 1] * size + vertex];
      broken = false;
      stops[kept] = vertex;
      legs[kept++] = legs[index];
    }
    if (kept > 1 && stops[kept - 1] === stops[0]) kept--;
    if (kept > 0) legs[kept - 1] = time[stops[kept - 1] * size + stops[0]];
    this.count = kept;
  }

  /** The time that skipping a stop would save. */
  saving({ size, time }: Graph, index: number): number {
    const before = index === 0 ? this.count - 1 : index - 1;
    const after = index + 1 === this.count ? 0 : index + 1;
    return this.legs[before] + this.legs[index] - time[this.stops[before] * size + this.stops[after]];
  }

  /** The first stop at `vertex` from stop `from` on, round the route; -1 if there is none. */
  find(vertex: number, from = 0): number {
    for (let index = from; index < this.count; index++) if (this.stops[index] === vertex) return index;
    for (let index = 0; index < from; index++) if (this.stops[index] === vertex) return index;
    return -1;
  }
}
