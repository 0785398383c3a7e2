// String removal, after Christiaens and Vanden Berghe's slack induction by string removals, and 2-opt.
import { randomIndex, type Random } from '../../random.ts';
import { UNSERVED, type Fleet } from './fleet.ts';

const MEAN_STOPS_REMOVED = 4.5;
/** The chance that vertices lose all their stops, and not only those in the strings. */
const CHANCE_OF_WHOLE = 0.4;
const MOST_STRINGS = 3;
const CHANCE_OF_SKIP = 0.1;

function removeString(fleet: Fleet, vertex: number, length: number, random: Random, loose: number[]): void {
  const { graph } = fleet;
  const loop = fleet.edit(fleet.loopOf[vertex]);
  const { count, stops } = loop;
  const centre = loop.find(vertex, randomIndex(random, count));
  const span = Math.min(length, count);
  const first = centre - randomIndex(random, span) + count;
  for (let step = 0; step < span; step++) {
    const index = (first + step) % count;
    const struck = stops[index];
    if (struck === graph.depot || (index !== centre && random() < CHANCE_OF_SKIP)) continue;
    if (!fleet.isExcused(struck)) loose.push(struck);
    fleet.excuse(struck);
    loop.strike(index);
  }
  loop.compact(graph);
  fleet.work += 2 * count;
}

/**
 * Removes a few strings of stops near a vertex. The vertices that lose stops are excused and added to `loose`;
 * those that have none left become unserved.
 */
export function removeStrings(fleet: Fleet, centre: number, random: Random, loose: number[]): void {
  const { graph, loopOf, terrain } = fleet;
  const { neighbours, neighbourCount } = terrain;
  const strings = 1 + randomIndex(random, MOST_STRINGS);
  const longest = (2 * MEAN_STOPS_REMOVED) / (strings + 1);
  for (let rank = -1, removed = 0; rank < neighbourCount && removed < strings; rank++) {
    const vertex = rank < 0 ? centre : neighbours[centre * neighbourCount + rank];
    if (loopOf[vertex] === UNSERVED || fleet.isExcused(vertex)) continue;
    removeString(fleet, vertex, 1 + Math.floor(random() * longest), random, loose);
    removed++;
  }
  const wholly = random() < CHANCE_OF_WHOLE;
  for (const vertex of loose) loopOf[vertex] = UNSERVED;
  for (const index of fleet.touched) {
    const loop = fleet.loops[index];
    for (let stop = 0; stop < loop.count; stop++) {
      const vertex = loop.stops[stop];
      if (!fleet.isExcused(vertex)) continue;
      if (wholly) loop.strike(stop);
      else loopOf[vertex] = index;
    }
    if (wholly) loop.compact(graph);
    fleet.measure(loop);
  }
}

/** Reverses the stretch of a loop that makes a vertex and one of its neighbours adjacent, if that looks shorter. */
export function reverseStretch(fleet: Fleet, vertex: number, random: Random): boolean {
  const { graph, loopOf, terrain } = fleet;
  const { size, time } = graph;
  const index = loopOf[vertex];
  if (index === UNSERVED) return false;
  const { count, stops, legs } = fleet.loops[index];
  const own = fleet.loops[index].find(vertex, randomIndex(random, count));
  const side = random() < 0.5 ? 0 : count - 1;
  const first = (own + side) % count;
  const [a, b] = [stops[first], stops[(first + 1) % count]];
  let bestGain = -0.3 * random() * legs[first];
  let last = -1;
  for (let step = 2; step < count - 1; step++) {
    const leg = (first + step) % count;
    const gain =
      legs[first] + legs[leg] - time[a * size + stops[leg]] - time[b * size + stops[(leg + 1) % count]];
    if (gain > bestGain && random() < 0.8) [bestGain, last] = [gain, leg];
  }
  fleet.work += 3 * count + terrain.neighbourCount;
  if (last < 0) return false;
  const loop = fleet.edit(index);
  const list = loop.list();
  const turned = [...list.slice(first + 1), ...list.slice(0, first + 1)];
  const length = (last - first + count) % count;
  const [inside, outside] = [turned.slice(0, length), turned.slice(length)];
  // Either side can be the one turned round; the shorter disturbs one-way travel times the least.
  (inside.length < outside.length ? inside : outside).reverse();
  loop.assign(graph, [...inside, ...outside]);
  loop.compact(graph);
  fleet.measure(loop);
  fleet.work += 10 * count;
  return true;
}
