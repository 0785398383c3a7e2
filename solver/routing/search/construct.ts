import { randomIndex, type Random } from '../../random.ts';
import { byUrgency, NO_DEPOT } from '../graph.ts';
import { Fleet, type Draft } from './fleet.ts';
import { Inserter, lapsFor, leastCrew } from './insertion.ts';
import { repairAll } from './repair.ts';
import { unroll } from './reshape.ts';
import type { Terrain } from './terrain.ts';

/** The choices that make one construction differ from another. */
interface Style {
  /** A loop is unrolled once the vertices left can wait this many times its capacity. */
  unrollAt: number;
  /** The period to aim for, by giving a new loop more robots. */
  period: number;
}

function drawStyle({ graph, limit }: Fleet, urgent: number, random: Random): Style {
  const unrollAt = 1.7 + 0.6 * random();
  if (graph.depot !== NO_DEPOT) return { unrollAt, period: limit[graph.depot] * 1.4 * random() };
  return { unrollAt, period: random() < 0.7 ? 0 : limit[urgent] * (2 + randomIndex(random, 3)) };
}

function openLoop(fleet: Fleet, vertex: number, style: Style, robotsLeft: number): boolean {
  const { graph, frame, limit } = fleet;
  const wanted = Math.min(robotsLeft, Math.floor(style.period / limit[vertex]), graph.size >> 2);
  const crew = leastCrew(fleet, vertex, wanted);
  if (crew > robotsLeft) return false;
  const stops = graph.depot === NO_DEPOT ? [vertex] : [graph.depot, vertex];
  fleet.add({ stops, crew, laps: lapsFor(frame, crew, limit[vertex]) });
  return true;
}

/**
 * Serves the unserved vertices, most urgent first, opening loops as they are needed up to `mostRobots`.
 * Loops are unrolled as the limits grow, so that a slow vertex is not passed on every round.
 */
export function serveTheRest(fleet: Fleet, random: Random, mostRobots = Infinity): void {
  const waiting = byUrgency(fleet.graph, fleet.unserved());
  if (waiting.length === 0) return;
  const style = drawStyle(fleet, waiting[0], random);
  const inserter = new Inserter(fleet, random);
  inserter.careful = true;
  const firstNew = fleet.loops.length;
  const tooLong = new Set<number>();
  let robots = fleet.robots;
  for (const vertex of waiting) {
    for (let index = firstNew; index < fleet.loops.length; index++) {
      const loop = fleet.loops[index];
      if (tooLong.has(index) || loop.count < 3 || fleet.limit[vertex] < style.unrollAt * loop.capacity)
        continue;
      const unrolled = unroll(fleet, index, 2, random);
      if (!unrolled || fleet.loops[index].excess > 0 || !fleet.keepsStep(loop)) {
        fleet.rollBack();
        tooLong.add(index);
      }
      fleet.commit();
    }
    // With many loops only the nearby ones are asked, and the newest may be far from every neighbour.
    if (fleet.loops.length > 0) fleet.edit(fleet.loops.length - 1);
    const placed = inserter.insert(vertex);
    fleet.commit();
    if (!placed && openLoop(fleet, vertex, style, mostRobots - robots)) robots = fleet.robots;
  }
}

/** A fleet that meets every limit, from a draft that may overrun some or leave vertices out. */
export function completed(terrain: Terrain, draft: Draft, random: Random, mostRobots = Infinity): Fleet {
  const fleet = new Fleet(terrain, draft);
  repairAll(fleet, terrain.burden, random);
  serveTheRest(fleet, random, mostRobots);
  return fleet;
}
