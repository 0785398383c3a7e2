import { turnDegrees } from '../aircraft/flight-time.ts';
import type { Vec3 } from '../geometry/vector.ts';

/** The value that `share` of them lie below; NaN if there are none. */
export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * values.length)] ?? NaN;
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

export function medianVector(vectors: readonly Vec3[]): Vec3 {
  return [0, 1, 2].map((axis) => median(vectors.map((vector) => vector[axis]))) as Vec3;
}

/** The usual one of some small turns, and how far from it they usually lie, in degrees. */
export function usualTurn(turns: readonly number[]): { degrees: number; spread: number } {
  const degrees = median(turns.map((turn) => turnDegrees(0, turn)));
  return { degrees, spread: median(turns.map((turn) => Math.abs(turnDegrees(degrees, turn)))) };
}

/** At most `most` of the items, evenly spread and in order. */
export function spreadOut<Item>(items: readonly Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, index) => index % stride === 0);
}

/** The first item whose measure is least. */
export function leastBy<Item>(items: Iterable<Item>, measure: (item: Item) => number): Item | undefined {
  let best: Item | undefined;
  let least = Infinity;
  for (const item of items) {
    const value = measure(item);
    if (value < least) [best, least] = [item, value];
  }
  return best;
}

/** The index of the last item at or before `time`, or -1. The items are in order of time. */
export function indexAtTime<Item>(
  items: readonly Item[],
  timeOf: (item: Item) => number,
  time: number,
): number {
  let [low, high] = [-1, items.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (timeOf(items[middle]) <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}
