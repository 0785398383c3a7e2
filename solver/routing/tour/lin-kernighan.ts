// Chained Lin-Kernighan (Lin and Kernighan 1973; Martin, Otto and Felten 1991), built from 2-opt moves.
import { randomIndex, type Random } from '../../random.ts';
import { nearestNeighbours } from '../neighbours.ts';
import { ArrayTour } from './array-tour.ts';
import type { Distance } from './spanning-tree.ts';

const MOST_NEIGHBOURS = 10;
/** How many alternatives are tried at the first levels of a chain; one at the deeper levels. */
const BREADTH = [5, 3];
const DEEPEST = 12;
/** There is only one tour of fewer items. */
const FEWEST_TO_CHANGE = 4;
const LONGEST_KICKED_SEGMENT = 40;

class Optimiser {
  readonly tour: ArrayTour;
  readonly neighbours: Int32Array;
  readonly neighbourCount: number;
  private readonly distance: Distance;
  private readonly leastGain: number;
  private readonly queued: Uint8Array;
  private readonly queue: number[] = [];
  /** The ends of the edge added at each level of the present chain. */
  private readonly added = new Int32Array(2 * DEEPEST);

  constructor(count: number, distance: Distance, length: number) {
    this.tour = new ArrayTour(count);
    this.distance = distance;
    this.neighbourCount = Math.max(0, Math.min(MOST_NEIGHBOURS, count - 1));
    this.neighbours = nearestNeighbours(count, this.neighbourCount, distance);
    this.leastGain = length * 1e-12;
    this.queued = new Uint8Array(count);
  }

  /** Improves the tour round `items`, and round whatever that changes. Returns the length saved. */
  settle(items: Iterable<number>): number {
    const { tour, queue, distance } = this;
    this.enqueue(items);
    let saved = 0;
    for (let item = queue.pop(); item !== undefined; item = queue.pop()) {
      this.queued[item] = 0;
      const { mark } = tour;
      const [after, before] = [tour.next(item), tour.previous(item)];
      saved +=
        this.chain(item, after, distance(item, after), 0) ||
        this.chain(item, before, distance(item, before), 0);
      if (tour.mark > mark) this.enqueue(tour.changedSince(mark));
    }
    return saved;
  }

  /** Swaps two short neighbouring segments, which no chain can undo. Returns the length added. */
  kick(random: Random): number {
    const { tour, distance } = this;
    const count = tour.order.length;
    const longest = Math.min(LONGEST_KICKED_SEGMENT, (count - 2) >> 1);
    const first = randomIndex(random, count);
    const second = first + 1 + randomIndex(random, longest);
    const third = second + 1 + randomIndex(random, longest);
    const [a, b, c, d, e, f] = [first, first + 1, second, second + 1, third, third + 1].map(
      (place) => tour.order[place % count],
    );
    tour.exchange(a, b, e, f);
    tour.exchange(a, e, d, c);
    tour.exchange(e, c, b, f);
    return (
      distance(a, d) + distance(e, b) + distance(c, f) - distance(a, b) - distance(c, d) - distance(e, f)
    );
  }

  private enqueue(items: Iterable<number>): void {
    for (const item of items) {
      if (!this.queued[item]) this.queue.push(item);
      this.queued[item] = 1;
    }
  }

  private wasAdded(a: number, b: number, depth: number): boolean {
    for (let level = 0; level < depth; level++) {
      const [from, to] = [this.added[2 * level], this.added[2 * level + 1]];
      if ((from === a && to === b) || (from === b && to === a)) return true;
    }
    return false;
  }

  /** Extends a chain whose open edge is base-end. Returns the length saved, or 0 with the tour unchanged. */
  private chain(base: number, end: number, gain: number, depth: number): number {
    const { tour, distance, neighbours, neighbourCount } = this;
    let bound = Infinity;
    for (let tries = BREADTH[depth] ?? 1; tries > 0; tries--) {
      const forward = tour.next(base) === end;
      let [joined, freed, best] = [-1, -1, -Infinity];
      for (let rank = 0; rank < neighbourCount; rank++) {
        const candidate = neighbours[end * neighbourCount + rank];
        const left = gain - distance(end, candidate);
        if (left <= this.leastGain) break;
        const beside = forward ? tour.previous(candidate) : tour.next(candidate);
        if (candidate === base || beside === end) continue;
        const value = left + distance(candidate, beside);
        if (value <= best || value >= bound || this.wasAdded(candidate, beside, depth)) continue;
        joined = candidate;
        freed = beside;
        best = value;
      }
      if (joined < 0) break;
      bound = best;
      const { mark } = tour;
      tour.exchange(base, end, freed, joined);
      const closed = best - distance(freed, base);
      if (closed > this.leastGain) return closed;
      this.added[2 * depth] = end;
      this.added[2 * depth + 1] = joined;
      const deeper = depth + 1 < DEEPEST ? this.chain(base, freed, best, depth + 1) : 0;
      if (deeper > 0) return deeper;
      tour.undo(mark);
    }
    return 0;
  }
}

/** Shortens the tour 0, 1, ... `count - 1` and then tries for more with each kick. */
export class LinKernighan {
  length = 0;
  private readonly optimiser: Optimiser;

  constructor(count: number, distance: Distance) {
    for (let item = 0; item < count; item++) this.length += distance(item, (item + 1) % count);
    this.optimiser = new Optimiser(count, distance, this.length);
    if (count >= FEWEST_TO_CHANGE) this.length -= this.optimiser.settle(this.order);
  }

  get order(): number[] {
    return Array.from(this.optimiser.tour.order);
  }

  nearest(item: number): number[] {
    const { neighbours, neighbourCount } = this.optimiser;
    return Array.from(neighbours.subarray(item * neighbourCount, (item + 1) * neighbourCount));
  }

  kick(random: Random): void {
    const { optimiser } = this;
    const { tour } = optimiser;
    if (tour.order.length < FEWEST_TO_CHANGE) return;
    tour.forget();
    const change = optimiser.kick(random) - optimiser.settle(tour.changedSince(0));
    if (change <= 0) this.length += change;
    else tour.undo(0);
  }
}
