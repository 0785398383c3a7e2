import { randomIndex, type Random } from '../../random.ts';
import { byUrgency, NO_DEPOT } from '../graph.ts';
import { Inserter, lapsFor, leastRobots } from './insertion.ts';
import { repairAll } from './repair.ts';
import { unroll } from './reshape.ts';
import type { SearchData } from './search-data.ts';
import { UNSERVED, WorkingSolution, type Snapshot } from './working-solution.ts';

/** The choices that make one construction differ from another. */
export interface ConstructionStyle {
  /** A route is unrolled once the vertices left can wait this many times its capacity. */
  unrollAt: number;
  /** With a depot, a new route gets enough robots for a period of this many full sorties. */
  sorties: number;
  /** Without one, the most robots that a new route gets. */
  mostRobotCount: number;
  /** Whether a fixed fleet's routes are all opened at the start. */
  spreadOut: boolean;
}

/** The style that most often needs the fewest robots before any search. */
export function firstStyle({ parameters }: SearchData): ConstructionStyle {
  return {
    unrollAt: parameters.construction.firstUnrollRatio,
    sorties: 0,
    mostRobotCount: 1,
    spreadOut: false,
  };
}

export function drawStyle({ graph, parameters }: SearchData, random: Random): ConstructionStyle {
  const { construction } = parameters;
  const sharesRoutes =
    random() <
    (graph.depot === NO_DEPOT
      ? construction.chanceOfSharedRoutes
      : construction.chanceOfSharedRoutesWithDepot);
  return {
    unrollAt: construction.leastUnrollRatio + construction.unrollRatioRange * random(),
    sorties: sharesRoutes ? 0.5 + random() : 0,
    mostRobotCount: sharesRoutes ? 2 + randomIndex(random, 3) : 1,
    spreadOut: random() < construction.chanceToSpread,
  };
}

function openRoute(
  solution: WorkingSolution,
  vertex: number,
  style: ConstructionStyle,
  robotsLeft: number,
  random: Random,
): boolean {
  const { graph, commonPeriod, limit } = solution;
  const wanted =
    graph.depot === NO_DEPOT
      ? Math.ceil(style.mostRobotCount * Math.sqrt(random()))
      : Math.floor((style.sorties * limit[graph.depot]) / limit[vertex]);
  const robotCount = leastRobots(solution, vertex, Math.min(robotsLeft, wanted, graph.size >> 2));
  if (robotCount > robotsLeft) return false;
  const stops = graph.depot === NO_DEPOT ? [vertex] : [graph.depot, vertex];
  solution.add({ stops, robotCount, laps: lapsFor(commonPeriod, robotCount, limit[vertex]) });
  return true;
}

/** Opens all routes at once, at urgent vertices far apart, so that they grow into regions and not into bands of latency. */
function openSpreadOut(
  solution: WorkingSolution,
  waiting: readonly number[],
  style: ConstructionStyle,
  mostRobots: number,
  random: Random,
): void {
  const { size, time } = solution.graph;
  const nearest = new Float64Array(size).fill(Infinity);
  let seed = waiting[0];
  while (
    solution.routeOf[seed] === UNSERVED &&
    openRoute(solution, seed, style, mostRobots - solution.robots, random)
  ) {
    const row = seed * size;
    let most = 0;
    for (const vertex of waiting) {
      nearest[vertex] = Math.min(nearest[vertex], time[row + vertex]);
      const need = (nearest[vertex] / solution.limit[vertex]) * (1 + random());
      if (need > most) [seed, most] = [vertex, need];
    }
    solution.work += 4 * waiting.length;
  }
}

/**
 * Serves the unserved vertices, most urgent first, opening routes as they are needed up to `mostRobots`.
 * Routes are unrolled as the limits grow, so that a vertex with a long limit is not visited on every pass.
 */
function serveTheRest(
  solution: WorkingSolution,
  style: ConstructionStyle,
  random: Random,
  mostRobots: number,
): void {
  const waiting = byUrgency(solution.graph, solution.unserved());
  if (waiting.length === 0) return;

  const inserter = new Inserter(solution, random);
  inserter.careful = true;
  const firstNew = solution.routes.length;
  const tooLong = new Set<number>();
  if (mostRobots < Infinity && style.spreadOut) openSpreadOut(solution, waiting, style, mostRobots, random);
  let robots = solution.robots;
  for (const vertex of waiting) {
    if (solution.routeOf[vertex] !== UNSERVED) continue;
    for (let index = firstNew; index < solution.routes.length; index++) {
      const route = solution.routes[index];
      if (tooLong.has(index) || route.count < 3 || solution.limit[vertex] < style.unrollAt * route.capacity)
        continue;
      const unrolled = unroll(solution, index, 2, random, 0);
      if (!unrolled || !solution.isFeasible(route)) {
        solution.rollBack();
        tooLong.add(index);
      }
      solution.commit();
    }
    // Only nearby and edited routes are offered a vertex. The newest may be far away, so mark it as edited.
    if (solution.routes.length > 0) solution.edit(solution.routes.length - 1);
    const placed = inserter.insert(vertex);
    solution.commit();
    if (!placed && openRoute(solution, vertex, style, mostRobots - robots, random)) robots = solution.robots;
  }
}

/** A solution that meets every limit, from a snapshot that may exceed some or leave vertices out. */
export function completed(
  data: SearchData,
  snapshot: Snapshot,
  random: Random,
  mostRobots = Infinity,
  style = drawStyle(data, random),
): WorkingSolution {
  const solution = new WorkingSolution(data, snapshot);
  repairAll(solution, data.demand, random);
  serveTheRest(solution, style, random, mostRobots);
  return solution;
}
