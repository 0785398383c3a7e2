export const START = 0;
export const FINISH = 1;

/** Find the path from item 0 to item 1 that collects the most prize within the budget. For a tour, list a place twice. */
export interface Orienteering {
  count: number;
  /** From `a` to `b` is `cost[a * count + b]`. */
  cost: Float64Array;
  prize: Float64Array;
  budget: number;
}

export function pathCost({ count, cost }: Orienteering, path: readonly number[]): number {
  let sum = 0;
  for (let place = 1; place < path.length; place++) sum += cost[path[place - 1] * count + path[place]];
  return sum;
}

export function pathPrize({ prize }: Orienteering, path: readonly number[]): number {
  return path.reduce((sum, item) => sum + prize[item], 0);
}
