import { FINISH, START, type Orienteering } from './problem.ts';

/** The best path through a few candidates, by Held and Karp's recurrence over their subsets. */
export function pathBySubsets(
  { count, cost, prize, budget }: Orienteering,
  candidates: readonly number[],
): number[] {
  const width = candidates.length;
  // By subset and last candidate: the shortest way from the start, and the entry that it extends.
  const shortest = new Float64Array(width << width).fill(Infinity);
  const before = new Int32Array(width << width).fill(-1);
  for (const [last, item] of candidates.entries())
    shortest[(width << last) + last] = cost[START * count + item];
  let best = -1;
  let most = 0;
  for (let subset = 1; subset < 1 << width; subset++) {
    const collected = candidates.reduce(
      (sum, item, index) => (subset & (1 << index) ? sum + prize[item] : sum),
      0,
    );
    for (const [last, item] of candidates.entries()) {
      const entry = subset * width + last;
      if (shortest[entry] + cost[item * count + FINISH] > budget) continue;
      if (collected > most) [best, most] = [entry, collected];
      for (let next = 0; next < width; next++) {
        const longer = (subset | (1 << next)) * width + next;
        const length = shortest[entry] + cost[item * count + candidates[next]];
        if (subset & (1 << next) || length >= shortest[longer]) continue;
        shortest[longer] = length;
        before[longer] = entry;
      }
    }
  }
  const backward = [FINISH];
  for (let entry = best; entry >= 0; entry = before[entry]) backward.push(candidates[entry % width]);
  return [START, ...backward.reverse()];
}
