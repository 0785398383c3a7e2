import type { Random } from '../../random.ts';
import { UNSERVED, type Fleet } from './fleet.ts';
import type { Loop } from './loop.ts';

/** The vertex in the worst gap that frees the most time for its worth, give or take chance. */
function leastWorthKeeping(fleet: Fleet, loop: Loop, worth: Float64Array, random: Random): number {
  const { graph } = fleet;
  const { count, stops, excess, excessFrom, excessLegs } = loop;
  const owner = excessFrom < 0 ? graph.depot : stops[excessFrom];
  // No other removal helps a vertex that is passed once in too long a lap.
  const outpaced = excessLegs === count && fleet.lapOf(loop) > loop.crew * fleet.limit[owner];
  if (owner !== graph.depot && outpaced) return owner;
  let chosen = owner;
  let best = owner === graph.depot ? -Infinity : (excess / worth[owner]) * (0.5 + random());
  for (let step = 1; step < excessLegs + (excessFrom < 0 ? 1 : 0); step++) {
    const index = (excessFrom + step) % count;
    if (stops[index] === graph.depot) continue;
    // A little is credited to every stop, since a cluster frees nothing until its last vertex goes.
    const freed = Math.min(excess, loop.saving(graph, index) + excess / excessLegs);
    const merit = (freed / worth[stops[index]]) * (0.5 + random());
    if (merit > best) {
      best = merit;
      chosen = stops[index];
    }
  }
  fleet.work += 4 * excessLegs;
  return chosen;
}

/** The recurring vertex whose stops, at its limit apart, span the shortest lap. */
function hardestToPad(fleet: Fleet, loop: Loop): number {
  const reach = new Map<number, number>();
  for (const vertex of loop.list()) reach.set(vertex, (reach.get(vertex) ?? 0) + fleet.limit[vertex]);
  let chosen = UNSERVED;
  let least = Infinity;
  for (const [vertex, span] of reach) {
    if (vertex === fleet.graph.depot) continue;
    const rank = span > fleet.limit[vertex] ? span : Number.MAX_VALUE;
    if (rank < least) [chosen, least] = [vertex, rank];
  }
  fleet.work += 20 * loop.count;
  return chosen;
}

/** Ejects vertices from a loop until it meets every limit, and adds them to `ejected`. */
export function repair(
  fleet: Fleet,
  index: number,
  worth: Float64Array,
  random: Random,
  ejected: number[],
): void {
  const loop = fleet.loops[index];
  while (!fleet.isIdle(loop) && !fleet.isSound(loop)) {
    const vertex =
      loop.excess > 0 ? leastWorthKeeping(fleet, loop, worth, random) : hardestToPad(fleet, loop);
    fleet.remove(vertex);
    ejected.push(vertex);
  }
}

export function repairAll(fleet: Fleet, worth: Float64Array, random: Random): void {
  for (let index = 0; index < fleet.loops.length; index++) {
    repair(fleet, index, worth, random, []);
    fleet.commit();
  }
}
