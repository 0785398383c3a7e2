import { randomIndex, type Random } from '../../random.ts';
import { byUrgency, NO_DEPOT } from '../graph.ts';
import { Fleet, UNSERVED, type Draft } from './fleet.ts';
import { Inserter, lapsFor, leastCrew } from './insertion.ts';
import { repairAll } from './repair.ts';
import { unroll } from './reshape.ts';
import type { Terrain } from './terrain.ts';

const CHANCE_OF_CREWS = 0.3;
/** A crew shares the time lost at the depot, so there it pays more often. */
const CHANCE_OF_CREWS_WITH_DEPOT = 0.55;
const CHANCE_TO_SPREAD = 0.4;

/** The choices that make one construction differ from another. */
export interface Style {
  /** A loop is unrolled once the vertices left can wait this many times its capacity. */
  unrollAt: number;
  /** With a depot, the period that a new loop gets robots for, in sorties. */
  sorties: number;
  /** Without one, the most robots that a new loop gets. */
  mostCrew: number;
  /** Whether a fixed fleet's loops are all opened at the start. */
  spreadOut: boolean;
}

/** The style that most often needs the fewest robots before any search. */
export const PLAIN_STYLE: Style = { unrollAt: 2.3, sorties: 0, mostCrew: 1, spreadOut: false };

export function drawStyle({ graph }: Terrain, random: Random): Style {
  const crewed = random() < (graph.depot === NO_DEPOT ? CHANCE_OF_CREWS : CHANCE_OF_CREWS_WITH_DEPOT);
  return {
    unrollAt: 1.7 + 0.6 * random(),
    sorties: crewed ? 0.5 + random() : 0,
    mostCrew: crewed ? 2 + randomIndex(random, 3) : 1,
    spreadOut: random() < CHANCE_TO_SPREAD,
  };
}

function openLoop(fleet: Fleet, vertex: number, style: Style, robotsLeft: number, random: Random): boolean {
  const { graph, frame, limit } = fleet;
  const wanted =
    graph.depot === NO_DEPOT
      ? Math.ceil(style.mostCrew * Math.sqrt(random()))
      : Math.floor((style.sorties * limit[graph.depot]) / limit[vertex]);
  const crew = leastCrew(fleet, vertex, Math.min(robotsLeft, wanted, graph.size >> 2));
  if (crew > robotsLeft) return false;
  const stops = graph.depot === NO_DEPOT ? [vertex] : [graph.depot, vertex];
  fleet.add({ stops, crew, laps: lapsFor(frame, crew, limit[vertex]) });
  return true;
}

/** Opens all loops at once, at urgent vertices far apart, so that they grow into regions and not into bands of latency. */
function openSpreadOut(
  fleet: Fleet,
  waiting: readonly number[],
  style: Style,
  mostRobots: number,
  random: Random,
): void {
  const { size, time } = fleet.graph;
  const nearest = new Float64Array(size).fill(Infinity);
  let seed = waiting[0];
  while (fleet.loopOf[seed] === UNSERVED && openLoop(fleet, seed, style, mostRobots - fleet.robots, random)) {
    const row = seed * size;
    let most = 0;
    for (const vertex of waiting) {
      nearest[vertex] = Math.min(nearest[vertex], time[row + vertex]);
      const need = (nearest[vertex] / fleet.limit[vertex]) * (1 + random());
      if (need > most) [seed, most] = [vertex, need];
    }
    fleet.work += 4 * waiting.length;
  }
}

/**
 * Serves the unserved vertices, most urgent first, opening loops as they are needed up to `mostRobots`.
 * Loops are unrolled as the limits grow, so that a slow vertex is not passed on every round.
 */
function serveTheRest(fleet: Fleet, style: Style, random: Random, mostRobots: number): void {
  const waiting = byUrgency(fleet.graph, fleet.unserved());
  if (waiting.length === 0) return;

  const inserter = new Inserter(fleet, random);
  inserter.careful = true;
  const firstNew = fleet.loops.length;
  const tooLong = new Set<number>();
  if (mostRobots < Infinity && style.spreadOut) openSpreadOut(fleet, waiting, style, mostRobots, random);
  let robots = fleet.robots;
  for (const vertex of waiting) {
    if (fleet.loopOf[vertex] !== UNSERVED) continue;
    for (let index = firstNew; index < fleet.loops.length; index++) {
      const loop = fleet.loops[index];
      if (tooLong.has(index) || loop.count < 3 || fleet.limit[vertex] < style.unrollAt * loop.capacity)
        continue;
      const unrolled = unroll(fleet, index, 2, random, 0);
      if (!unrolled || !fleet.isSound(loop)) {
        fleet.rollBack();
        tooLong.add(index);
      }
      fleet.commit();
    }
    // With many loops only the nearby ones are asked, and the newest may be far from every neighbour.
    if (fleet.loops.length > 0) fleet.edit(fleet.loops.length - 1);
    const placed = inserter.insert(vertex);
    fleet.commit();
    if (!placed && openLoop(fleet, vertex, style, mostRobots - robots, random)) robots = fleet.robots;
  }
}

/** A fleet that meets every limit, from a draft that may overrun some or leave vertices out. */
export function completed(
  terrain: Terrain,
  draft: Draft,
  random: Random,
  mostRobots = Infinity,
  style = drawStyle(terrain, random),
): Fleet {
  const fleet = new Fleet(terrain, draft);
  repairAll(fleet, terrain.burden, random);
  serveTheRest(fleet, style, random, mostRobots);
  return fleet;
}
