import type { Route } from './route.ts';

/**
 * Works out a route's gaps (the times between visits to a vertex) and the slack of each leg, in linear time.
 *
 * A vertex with one stop is passed by each of the route's robots in turn, so the period may be its limit times
 * their number. A vertex with several stops, and the depot, must be served by each robot on its own.
 */
export class RouteEvaluator {
  /** For the gap that opens at each stop: the stop that closes it, counted on past the end of the route. */
  gapEnd = new Int32Array(64);
  /** And the time that it has to spare. Infinite for a vertex with one stop. */
  gapSpare = new Float64Array(64);

  private readonly lastStop: Int32Array;
  private readonly limit: Float64Array;
  private readonly depot: number;
  // The Pareto front of the gaps that span the present leg, the latest to end first. A gap that ends sooner
  // than another and has more time to spare can never be the tightest, and is left out.
  private frontEnd = new Int32Array(64);
  private frontSpare = new Float64Array(64);
  private frontSize = 0;

  constructor(limit: Float64Array, depot: number) {
    this.limit = limit;
    this.depot = depot;
    this.lastStop = new Int32Array(limit.length);
  }

  /** `lap` is the time to which the route will be padded, or 0 if its period is free. */
  measure(route: Route, lap: number): void {
    const { count, stops, legs, arrival, robotCount } = route;
    if (count + 2 > this.gapEnd.length) this.grow(2 * count + 2);
    const { lastStop, limit, depot, gapEnd, gapSpare } = this;
    let period = 0;
    for (let index = 0; index < count; index++) {
      arrival[index] = period;
      period += legs[index];
      lastStop[stops[index]] = index - count;
    }
    arrival[count] = period;

    let longest = Infinity;
    let stretch = 0;
    let recurs = false;
    let excess = lap > 0 ? Math.max(0, period - lap) : 0;
    let excessFrom = -1;
    let excessLegs = count;
    for (let index = 0; index < count; index++) {
      const vertex = stops[index];
      const previous = lastStop[vertex];
      lastStop[vertex] = index;
      const from = previous < 0 ? previous + count : previous;
      let over: number;
      if (from === index) {
        const allowed = vertex === depot ? limit[vertex] : limit[vertex] * robotCount;
        if (allowed < longest) longest = allowed;
        over = (lap > period && vertex !== depot ? lap : period) - allowed;
        gapSpare[from] = Infinity;
      } else {
        const gap = arrival[index] - arrival[from] + (previous < 0 ? period : 0);
        if (gap > stretch * limit[vertex]) stretch = gap / limit[vertex];
        over = gap - limit[vertex];
        gapSpare[from] = -over;
        recurs = true;
      }
      gapEnd[from] = previous < 0 ? index + count : index;
      if (over > excess) {
        excess = over;
        excessFrom = from;
        excessLegs = index - previous;
      }
    }
    if (lap > 0 && lap < longest) longest = lap;
    route.period = period;
    route.spare = longest - period;
    route.stretch = Math.max(stretch, period / longest);
    route.capacity = route.stretch > 0 ? period / route.stretch : longest;
    route.recurs = recurs;
    route.excess = excess;
    route.excessFrom = excessFrom;
    route.excessLegs = excessLegs;
    // Nothing fits in a route that is over a limit, so its slack need not be worked out.
    if (recurs && excess === 0) return this.sweep(route);
    // A loop, since on a short route the call to `fill` costs more than the filling.
    const slack = excess > 0 ? -excess : route.spare;
    for (let index = 0; index < count; index++) route.slack[index] = slack;
  }

  /** Sets the slack of each leg to the least spare time of the gaps that span it. */
  private sweep({ count, slack, spare }: Route): void {
    const { gapEnd, gapSpare, frontEnd, frontSpare } = this;
    frontEnd[0] = 2 * count + 1;
    frontSpare[0] = spare;
    this.frontSize = 1;
    for (let from = count - 1; from >= 0; from--) {
      if (gapEnd[from] > count && gapSpare[from] < spare)
        this.addToFront(gapEnd[from] - count, gapSpare[from]);
    }
    for (let index = 0; index < count; index++) {
      if (frontEnd[this.frontSize - 1] <= index) this.frontSize--;
      if (gapSpare[index] < spare) this.addToFront(gapEnd[index], gapSpare[index]);
      slack[index] = frontSpare[this.frontSize - 1];
    }
  }

  private addToFront(end: number, spare: number): void {
    const { frontEnd, frontSpare, frontSize } = this;
    let place = frontSize;
    while (frontEnd[place - 1] < end) place--;
    if (frontSpare[place - 1] <= spare) return;
    let survivor = place;
    while (survivor < frontSize && frontSpare[survivor] >= spare) survivor++;
    if (survivor === place) {
      for (let index = frontSize; index > place; index--) {
        frontEnd[index] = frontEnd[index - 1];
        frontSpare[index] = frontSpare[index - 1];
      }
    } else {
      for (let index = survivor; index < frontSize; index++) {
        frontEnd[place + 1 + index - survivor] = frontEnd[index];
        frontSpare[place + 1 + index - survivor] = frontSpare[index];
      }
    }
    frontEnd[place] = end;
    frontSpare[place] = spare;
    this.frontSize = frontSize + 1 - (survivor - place);
  }

  private grow(length: number): void {
    this.gapEnd = new Int32Array(length);
    this.gapSpare = new Float64Array(length);
    this.frontEnd = new Int32Array(length);
    this.frontSpare = new Float64Array(length);
  }
}
