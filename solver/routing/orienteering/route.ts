import { nearestNeighbours } from '../neighbours.ts';
import { FINISH, pathCost, START, type Orienteering } from './problem.ts';

const MOST_NEIGHBOURS = 12;
const OUTSIDE = -1;

/** An orienteering path under change. It may be over budget. */
export class Route {
  items: number[] = [];
  length = 0;
  prize = 0;
  /** The leg that `cheapestDetour` chose. */
  leg = 0;
  readonly neighbours: Int32Array;
  readonly neighbourCount: number;

  private readonly problem: Orienteering;
  private readonly place: Int32Array;
  /** Items next to a change, round which 2-opt has yet to look. */
  private readonly unsettled: number[] = [];

  constructor(problem: Orienteering) {
    const { count, cost } = problem;
    this.problem = problem;
    this.place = new Int32Array(count);
    this.neighbourCount = Math.min(MOST_NEIGHBOURS, count - 1);
    this.neighbours = nearestNeighbours(
      count,
      this.neighbourCount,
      (a, b) => cost[a * count + b] + cost[b * count + a],
    );
    this.assign([START, FINISH]);
  }

  assign(items: readonly number[]): void {
    this.items = [...items];
    this.place.fill(OUTSIDE);
    this.renumber(0, items.length);
    this.length = pathCost(this.problem, items);
    this.prize = 0;
    for (const item of items) this.prize += this.problem.prize[item];
    this.unsettled.length = 0;
  }

  has(item: number): boolean {
    return this.place[item] !== OUTSIDE;
  }

  /** The least extra length of taking in an item: beside one of its neighbours, or anywhere if `thorough`. */
  cheapestDetour(item: number, thorough: boolean): number {
    const { neighbours, neighbourCount, place } = this;
    const legs = this.items.length - 1;
    let least = Infinity;
    if (thorough || legs <= neighbourCount) {
      for (let leg = 0; leg < legs; leg++) least = this.tryLeg(item, leg, least);
      return least;
    }
    for (let rank = 0, found = 0; rank < neighbourCount && found < 4; rank++) {
      const beside = place[neighbours[item * neighbourCount + rank]];
      if (beside === OUTSIDE) continue;
      found++;
      if (beside < legs) least = this.tryLeg(item, beside, least);
      if (beside > 0) least = this.tryLeg(item, beside - 1, least);
    }
    return least;
  }

  /** Takes in an item on the leg that `cheapestDetour` chose for it. */
  insert(item: number, detour: number): void {
    this.items.splice(this.leg + 1, 0, item);
    this.renumber(this.leg + 1, this.items.length);
    this.length += detour;
    this.prize += this.problem.prize[item];
    this.unsettled.push(item);
  }

  saving(item: number): number {
    const { count, cost } = this.problem;
    const before = this.items[this.place[item] - 1];
    const after = this.items[this.place[item] + 1];
    return cost[before * count + item] + cost[item * count + after] - cost[before * count + after];
  }

  remove(item: number): void {
    const place = this.place[item];
    this.length -= this.saving(item);
    this.prize -= this.problem.prize[item];
    this.items.splice(place, 1);
    this.place[item] = OUTSIDE;
    this.renumber(place, this.items.length);
    this.unsettled.push(this.items[place - 1], this.items[place]);
  }

  /** Applies 2-opt moves round the latest changes until none shortens the path. */
  straighten(): void {
    const { neighbours, neighbourCount, place, unsettled } = this;
    for (let item = unsettled.pop(); item !== undefined; item = unsettled.pop()) {
      for (let rank = 0; rank < neighbourCount && place[item] !== OUTSIDE; rank++) {
        const other = place[neighbours[item * neighbourCount + rank]];
        if (other === OUTSIDE) continue;
        const low = Math.min(place[item], other);
        const high = Math.max(place[item], other);
        if (this.tryReversal(low + 1, high) || this.tryReversal(low, high - 1)) break;
      }
    }
  }

  private tryLeg(item: number, leg: number, least: number): number {
    const { count, cost } = this.problem;
    const from = this.items[leg];
    const to = this.items[leg + 1];
    const detour = cost[from * count + item] + cost[item * count + to] - cost[from * count + to];
    if (detour >= least) return least;
    this.leg = leg;
    return detour;
  }

  private tryReversal(first: number, last: number): boolean {
    const { items } = this;
    const { count, cost, budget } = this.problem;
    if (first < 1 || last <= first || last > items.length - 2) return false;
    const [a, b, c, d] = [items[first - 1], items[first], items[last], items[last + 1]];
    let gain = cost[a * count + b] + cost[c * count + d] - cost[a * count + c] - cost[b * count + d];
    if (gain <= budget * 1e-12) return false;
    for (let place = first; place < last; place++) {
      gain += cost[items[place] * count + items[place + 1]] - cost[items[place + 1] * count + items[place]];
    }
    if (gain <= budget * 1e-12) return false;
    for (let low = first, high = last; low < high; low++, high--) {
      [items[low], items[high]] = [items[high], items[low]];
    }
    this.renumber(first, last + 1);
    this.length -= gain;
    this.unsettled.push(a, b, c, d);
    return true;
  }

  private renumber(from: number, end: number): void {
    for (let place = from; place < end; place++) this.place[this.items[place]] = place;
  }
}
