// The simple greedy algorithm of Asghar, Smith and Sundaram, and the outline that Algorithm 3 shares with it.
//
// Departures:
// - A walk that circles for long among the vertices it has turns to a new one, so that it ends however far
//   apart the limits are. The stops after its last new vertex are dropped.
// - With a depot every walk starts there, and the depot is a vertex whose limit is the endurance. Vertices
//   that one robot cannot serve across a turnaround are left to Algorithm 1.
import { randomIndex, type Random } from '../../random.ts';
import type { Checkpoint } from '../checkpoint.ts';
import { NO_DEPOT, targetsOf, type Graph } from '../graph.ts';
import { withoutRepeats } from '../sorties.ts';
import type { Cycle } from '../types.ts';
import { approximation } from './approximation.ts';
import { GrowingWalk } from './growing-walk.ts';
import { periodicFeasibility } from './periodic-feasibility.ts';

const MOST_IDLE_STOPS = 400;

/** The stops from a walk's end to `target`, the target last. It may delete from `alive` vertices that expire. */
export type WayFinder = (walk: GrowingWalk, target: number, alive: Set<number>) => Promise<number[]>;

function mostUrgent(walk: GrowingWalk, alive: Set<number>): number | undefined {
  let chosen: number | undefined;
  let least = Infinity;
  let anyNew = false;
  for (const vertex of alive) {
    const isNew = !walk.has(vertex);
    anyNew ||= isNew;
    if (!isNew && (walk.isAt(vertex) || walk.idleStops > MOST_IDLE_STOPS)) continue;
    const left = walk.timeToExpiry(vertex);
    if (left < least) [chosen, least] = [vertex, left];
  }
  return anyNew ? chosen : undefined;
}

async function oneWalk(graph: Graph, start: number, left: number[], findWay: WayFinder): Promise<number[]> {
  const { size, time, depot } = graph;
  const walk = new GrowingWalk(graph, depot === NO_DEPOT ? start : depot);
  if (depot !== NO_DEPOT) walk.extend([start]);
  const alive = new Set(depot === NO_DEPOT ? left : [depot, ...left]);
  let usefulStops = walk.stops.length;
  for (let target = mostUrgent(walk, alive); target !== undefined; target = mostUrgent(walk, alive)) {
    const inTime = time[walk.end * size + target] <= walk.timeFor(target);
    if (!inTime || !periodicFeasibility(graph, [...walk.stops, target])) {
      alive.delete(target);
      continue;
    }
    const way = await findWay(walk, target, alive);
    const before = walk.stops.length;
    walk.extend(way.length === 1 || periodicFeasibility(graph, [...walk.stops, ...way]) ? way : [target]);
    if (walk.idleStops < walk.stops.length - before) usefulStops = walk.stops.length;
  }
  return withoutRepeats(walk.stops.slice(0, usefulStops));
}

/** Finds one feasible walk after another on the vertices that are left, until none is. */
export async function walkByWalk(
  graph: Graph,
  random: Random,
  checkpoint: Checkpoint,
  findWay: WayFinder,
): Promise<Cycle[]> {
  const targets = targetsOf(graph);
  const fitsOneRobot = (vertex: number): boolean =>
    graph.depot === NO_DEPOT || periodicFeasibility(graph, [graph.depot, vertex]);
  const cycles = approximation(
    graph,
    random,
    targets.filter((vertex) => !fitsOneRobot(vertex)),
  );
  let left = targets.filter(fitsOneRobot);
  while (left.length > 0) {
    const done = 1 - left.length / targets.length;
    const stops = await oneWalk(graph, left[randomIndex(random, left.length)], left, async (...step) => {
      await checkpoint(done);
      return findWay(...step);
    });
    cycles.push({ stops, robotCount: 1 });
    const served = new Set(stops);
    left = left.filter((vertex) => !served.has(vertex));
  }
  return cycles;
}

export function greedy(graph: Graph, random: Random, checkpoint: Checkpoint): Promise<Cycle[]> {
  return walkByWalk(graph, random, checkpoint, (_, target) => Promise.resolve([target]));
}
