import { SEARCH_TOLERANCE } from './objective.ts';
import type { Placement } from './periodic-routes.ts';

/**
 * The cheapest placements, at most one in a slot, that leave no gap over `limit` in a repeating period.
 * It is a shortest path round the period, from each placement that could be the first. Undefined if none will do.
 */
export function cheapestVisits(
  placements: readonly Placement[],
  limit: number,
  period: number,
): Placement[] | undefined {
  const count = placements.length;
  const longest = limit + SEARCH_TOLERANCE;
  const enough =
    period > longest ? [] : placements.filter(({ time, soonest }) => time + period - soonest <= longest);
  if (enough.length > 0) return [enough.reduce((best, other) => (other.cost < best.cost ? other : best))];

  const total = Array<number>(count).fill(0);
  const previous = Array<number>(count).fill(0);
  // The placements that can precede the present one, in rising order of both time and total.
  const window = Array<number>(count).fill(0);
  let best: Placement[] | undefined;
  let least = Infinity;
  for (let first = 0; first < count && placements[first].time <= longest; first++) {
    const due = placements[first].time + period;
    let [head, tail, admitted, last] = [0, 0, first, -1];
    total[first] = placements[first].cost;
    for (let index = first + 1; index < count; index++) {
      const { slot, time, soonest, cost } = placements[index];
      for (; placements[admitted].slot < slot; admitted++) {
        while (tail > head && total[window[tail - 1]] >= total[admitted]) tail--;
        window[tail++] = admitted;
      }
      while (head < tail && time - placements[window[head]].soonest > longest) head++;
      total[index] = head < tail ? total[window[head]] + cost : Infinity;
      previous[index] = window[head];
      if (due - soonest > longest || total[index] >= least) continue;
      least = total[index];
      last = index;
    }
    if (last < 0) continue;
    best = [];
    for (let index = last; index !== first; index = previous[index]) best.push(placements[index]);
    best.push(placements[first]);
  }
  return best?.reverse();
}
