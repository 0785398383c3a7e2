// String removal, after Christiaens and Vanden Berghe's slack induction by string removals, and 2-opt.
import { randomIndex, type Random } from '../../random.ts';
import { UNSERVED, type WorkingSolution } from './working-solution.ts';

function removeString(
  solution: WorkingSolution,
  vertex: number,
  length: number,
  random: Random,
  pending: number[],
): void {
  const { graph } = solution;
  const { chanceToSkipStop } = solution.data.parameters.ruin;
  const route = solution.edit(solution.routeOf[vertex]);
  const { count, stops } = route;
  const centre = route.find(vertex, randomIndex(random, count));
  const span = Math.min(length, count);
  const first = centre - randomIndex(random, span) + count;
  for (let step = 0; step < span; step++) {
    const index = (first + step) % count;
    const removed = stops[index];
    if (removed === graph.depot || (index !== centre && random() < chanceToSkipStop)) continue;
    if (!solution.isRelaxed(removed)) pending.push(removed);
    solution.relax(removed);
    route.markForRemoval(index);
  }
  route.compact(graph);
  solution.work += 2 * count;
}

/**
 * Removes a few strings of stops near a vertex. The vertices that lose stops have their limits lifted and are
 * added to `pending`; those that have none left become unserved.
 */
export function removeStrings(
  solution: WorkingSolution,
  centre: number,
  random: Random,
  pending: number[],
): void {
  const { graph, routeOf, data } = solution;
  const { neighbours, neighbourCount } = data;
  const { mostStrings, meanStopsRemoved, chanceToRemoveAllStops } = data.parameters.ruin;
  const strings = 1 + randomIndex(random, mostStrings);
  const longest = (2 * meanStopsRemoved) / (strings + 1);
  for (let rank = -1, removed = 0; rank < neighbourCount && removed < strings; rank++) {
    const vertex = rank < 0 ? centre : neighbours[centre * neighbourCount + rank];
    if (routeOf[vertex] === UNSERVED || solution.isRelaxed(vertex)) continue;
    removeString(solution, vertex, 1 + Math.floor(random() * longest), random, pending);
    removed++;
  }
  const wholly = random() < chanceToRemoveAllStops;
  for (const vertex of pending) routeOf[vertex] = UNSERVED;
  for (const index of solution.touched) {
    const route = solution.routes[index];
    for (let stop = 0; stop < route.count; stop++) {
      const vertex = route.stops[stop];
      if (!solution.isRelaxed(vertex)) continue;
      if (wholly) route.markForRemoval(stop);
      else routeOf[vertex] = index;
    }
    if (wholly) route.compact(graph);
    solution.measure(route);
  }
}

/** A 2-opt move at a stop of a vertex: reverses the segment that saves the most, with some noise. */
export function reverseSegment(solution: WorkingSolution, vertex: number, random: Random): boolean {
  const { graph, routeOf, data } = solution;
  const { size, time } = graph;
  const index = routeOf[vertex];
  if (index === UNSERVED) return false;
  const { count, stops, legs } = solution.routes[index];
  const own = solution.routes[index].find(vertex, randomIndex(random, count));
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
  solution.work += 3 * count + data.neighbourCount;
  if (last < 0) return false;
  const route = solution.edit(index);
  const list = route.list();
  const turned = [...list.slice(first + 1), ...list.slice(0, first + 1)];
  const length = (last - first + count) % count;
  const [inside, outside] = [turned.slice(0, length), turned.slice(length)];
  // Either side can be the one turned round; the shorter disturbs one-way travel times the least.
  (inside.length < outside.length ? inside : outside).reverse();
  route.assign(graph, [...inside, ...outside]);
  route.compact(graph);
  solution.measure(route);
  solution.work += 10 * count;
  return true;
}
