// Or-opt (Or 1976): moves short segments to better places without turning them round, so it suits one-way travel.
import type { Graph } from '../graph.ts';

const LONGEST_SEGMENT = 3;

/**
 * One pass over a tour, which is changed in place. A segment is tried after each vertex near its head, and before
 * each near its tail. True if it moved any.
 */
export function moveSegments(
  { size, time, inbound }: Graph,
  tour: number[],
  nearTo: (vertex: number) => readonly number[],
): boolean {
  const count = tour.length;
  const placeOf = new Map(tour.map((vertex, place) => [vertex, place]));
  let moved = false;
  for (let length = 1; length <= LONGEST_SEGMENT; length++) {
    for (let start = 1; start + length <= count; start++) {
      const [head, tail] = [tour[start], tour[start + length - 1]];
      const detour = (from: number, to: number): number =>
        inbound[head * size + from] + time[tail * size + to] - time[from * size + to];
      let least = detour(tour[start - 1], tour[(start + length) % count]) * (1 - 1e-9);
      let best = -1;
      const tryLeg = (leg: number): void => {
        if (leg >= start - 1 && leg < start + length) return;
        const extra = detour(tour[leg], tour[(leg + 1) % count]);
        if (extra < least) [least, best] = [extra, leg];
      };
      for (const vertex of nearTo(head)) tryLeg(placeOf.get(vertex) ?? 0);
      for (const vertex of nearTo(tail)) tryLeg(((placeOf.get(vertex) ?? 0) + count - 1) % count);
      if (best < 0) continue;
      const segment = tour.splice(start, length);
      tour.splice(best < start ? best + 1 : best + 1 - length, 0, ...segment);
      const last = Math.max(best, start + length - 1);
      for (let place = Math.min(best, start); place <= last; place++) placeOf.set(tour[place], place);
      moved = true;
    }
  }
  return moved;
}
