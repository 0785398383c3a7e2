// The solutions that a search starts from.
import { cycleTime, robotsNeeded, targetsOf, type Graph } from '../graph.ts';
import { withDepotVisits } from '../sorties.ts';
import { meanDistance, treeTour } from '../tour/short-tour.ts';
import { spanningTree } from '../tour/spanning-tree.ts';
import { scored, type CompleteSolution } from './complete-solution.ts';
import { completed } from './construct.ts';
import type { Coordinator } from './coordinator.ts';
import type { SearchData } from './search-data.ts';
import { snapshotOf, WorkingSolution, type Snapshot } from './working-solution.ts';

/** All robots evenly spaced on a tour of every vertex. */
function onOneTour(
  data: SearchData,
  stops: number[],
  robotCount: number,
  lockstep: boolean,
): CompleteSolution {
  const period = cycleTime(data.graph, stops);
  const scale = Math.max(1, period / robotCount / data.leastLimit);
  const commonPeriod = lockstep ? period || data.leastLimit / 2 : 0;
  return scored(new WorkingSolution(data, { cycles: [{ stops, robotCount, laps: 1 }], scale, commonPeriod }));
}

async function giantTour(
  coordinator: Coordinator,
  graph: Graph,
  kicks: number,
  target = 0,
): Promise<number[]> {
  const vertices = targetsOf(graph);
  const input = { graph, vertices, kicks, target, ...coordinator.nextStream() };
  const [tour = treeTour(graph, vertices)] = await coordinator.runUnlessAborted('findTour', [input]);
  return withDepotVisits(graph, tour);
}

/** Where limits are much alike, nothing beats robots evenly spaced on a really short tour. */
export async function fewerByTour(
  coordinator: Coordinator,
  data: SearchData,
  robots: number,
): Promise<CompleteSolution | undefined> {
  const { graph } = data;
  const { construction } = data.parameters;
  const targets = targetsOf(graph);
  const limit = data.leastLimit;
  const tree = spanningTree(targets.length, meanDistance(graph, targets));
  const treeLength = tree.length.reduce((sum, edge) => sum + edge, 0);
  if (robotsNeeded(treeLength, limit) >= robots) return undefined;
  let stops = await giantTour(coordinator, graph, targets.length);
  const target = (Math.min(robots, robotsNeeded(cycleTime(graph, stops), limit)) - 1) * limit;
  for (const nearMiss of construction.tourRetryRatios) {
    const length = cycleTime(graph, stops);
    if (length <= target || length > target * nearMiss || coordinator.isOver) break;
    const kicks = construction.tourRetryKicksPerVertex * targets.length + construction.tourRetryBaseKicks;
    const other = await giantTour(coordinator, graph, kicks, target);
    if (cycleTime(graph, other) < length) stops = other;
  }
  const robotCount = robotsNeeded(cycleTime(graph, stops), limit);
  return robotCount < robots ? onOneTour(data, stops, robotCount, false) : undefined;
}

/** Loosens the limits of a snapshot step by step until `robots` can serve every vertex, or `toBeat` is passed. */
export async function loosened(
  coordinator: Coordinator,
  data: SearchData,
  snapshot: Snapshot,
  robots: number,
  toBeat: CompleteSolution,
): Promise<CompleteSolution> {
  for (
    let factor = 1, step = 0.01;
    snapshot.scale * factor < toBeat.stretch;
    factor *= 1 + step, step *= 1.5
  ) {
    await coordinator.pause();
    if (coordinator.isAborted) break;
    const looser = {
      ...snapshot,
      scale: snapshot.scale * factor,
      commonPeriod: snapshot.commonPeriod * factor,
    };
    const solution = completed(data, looser, coordinator.random, robots);
    if (solution.unserved().length === 0 && solution.robots <= robots) return scored(solution);
  }
  return toBeat;
}

/** A solution for a fixed fleet that is always to be had, however far it stretches the limits. */
export async function allOnOneTour(
  coordinator: Coordinator,
  data: SearchData,
  robots: number,
  lockstep: boolean,
): Promise<CompleteSolution> {
  const kicks = Math.min(3 * data.graph.size, 1000);
  return onOneTour(data, await giantTour(coordinator, data.graph, kicks), robots, lockstep);
}

/** Bisects for the least scale of the limits at which a construction serves every vertex with a fixed fleet. */
export async function builtForFleet(
  coordinator: Coordinator,
  data: SearchData,
  robots: number,
  toBeat: CompleteSolution,
): Promise<CompleteSolution> {
  let best = toBeat;
  let low = best.stretch / 64;
  while (best.stretch > low * 1.03 && !coordinator.isOver) {
    const scale = Math.sqrt(low * best.stretch);
    const solution = completed(data, { ...snapshotOf([]), scale }, coordinator.random, robots);
    if (solution.unserved().length === 0) best = scored(solution);
    else low = scale;
    await coordinator.pause();
  }
  return best;
}
