// The repeating loop with which one drone keeps its sector fresh.
import type { RoutingProblem, Walk } from '../../routing/types.ts';
import { withLeastEffort } from '../effort.ts';
import type { FleetTask } from '../fleet-task.ts';
import { loopFromWalk, type Loop } from '../loop.ts';
import type { Network } from '../network.ts';
import { expectedStretch } from '../one-site.ts';
import { stretchesOf, withLongerTurnaround, withRestsThatMeet } from '../reserve.ts';
import { isWithinEndurance, routingProblem, solveAside, solveFor } from '../routing-problem.ts';
import { expectedDrones } from '../workload.ts';
import type { Balanced, RoutedSector } from './balance.ts';
import type { SectorNetwork } from './layout.ts';

export interface WatchedSector extends RoutedSector {
  walk: Walk;
  /** On the move: the true times of the legs that have been tried, by their place in the problem's matrix. */
  legSeconds: Map<number, number>;
}

export interface SectorRequest {
  effort: number;
  timeShare: number;
  start?: WatchedSector;
  /** A thorough search has every thread to itself. Others take one each. */
  isThorough?: boolean;
}

function problemOf(
  { latency, settings }: FleetTask,
  { network, pad }: SectorNetwork,
  earlier?: WatchedSector,
): RoutingProblem {
  const problem = routingProblem(network, latency, settings, pad ? [pad] : []);
  for (const [leg, seconds] of earlier?.legSeconds ?? []) problem.travel[leg] = seconds;
  return problem;
}

export async function routeSector(
  task: FleetTask,
  sector: SectorNetwork,
  { effort, timeShare, start, isThorough }: SectorRequest,
): Promise<WatchedSector | undefined> {
  const { latency, settings, budget } = task;
  const { network, pad } = sector;
  const problem = problemOf(task, sector, start);
  if (!isWithinEndurance(problem)) return undefined;
  const stretch =
    settings.drones === undefined ? 1 : expectedStretch(problem, expectedDrones(network, latency), 1);
  const stricter = withLongerTurnaround(problem, network.dynamics, stretch);
  const options = { robots: 1, start: start && [start.walk], ...budget.take(effort, timeShare) };
  const solve = isThorough || budget.isTimed ? solveFor : solveAside;
  const { walks } = await solve(task, stricter.problem, options);
  const walk = stricter.trueWalk(walks[0]);
  const loop = loopFromWalk(walk, problem, network, pad);
  const stretches = stretchesOf([loop], latency, network.dynamics);
  const timed = network.dynamics.moving ? timedLegs(loop, network, problem.size) : [];
  const legSeconds = new Map([...(start?.legSeconds ?? []), ...timed]);
  return { walk, loop, legSeconds, load: Math.max(...stretches) };
}

/** The mean time of each leg of a loop from photo to photo. It differs with the legs before and after. */
function timedLegs({ visits }: Loop, { stops }: Network, size: number): [number, number][] {
  const vertexOf = new Map(stops.map((stop, vertex) => [stop, vertex]));
  const times = new Map<number, number[]>();
  for (const [index, { stop, work, route }] of visits.entries()) {
    const [from, to] = [vertexOf.get(stop), vertexOf.get(visits[(index + 1) % visits.length].stop)];
    if (from === undefined || to === undefined || from === to) continue;
    times.set(from * size + to, [...(times.get(from * size + to) ?? []), work + route.seconds]);
  }
  return [...times].map(([leg, seconds]) => [
    leg,
    seconds.reduce((sum, time) => sum + time) / seconds.length,
  ]);
}

/** With `walk` in the place of its own; undefined if that misses the latencies on the sector's present routes. */
function fitted(
  task: FleetTask,
  sector: SectorNetwork,
  routed: WatchedSector,
  walk: Walk,
): WatchedSector | undefined {
  const { network, pad } = sector;
  const tried = loopFromWalk(walk, problemOf(task, sector, routed), network, pad);
  const loop = withRestsThatMeet(tried, task.latency, network.dynamics);
  return loop && { ...routed, walk, loop };
}

async function eased(
  task: FleetTask,
  sector: SectorNetwork | undefined,
  routed: WatchedSector,
  timeShare: number,
): Promise<WatchedSector | undefined> {
  if (!sector || !fitted(task, sector, routed, routed.walk)) return undefined;
  const [easier] = await withLeastEffort(task, problemOf(task, sector, routed), [routed.walk], timeShare);
  return fitted(task, sector, routed, easier);
}

/** Keeps the loop that a sector has, wherever the other drones have closed a leg that it would need. */
export async function loopsWithLeastEffort(
  task: FleetTask,
  { layout, routed }: Balanced<WatchedSector>,
): Promise<Loop[]> {
  const { work } = task;
  let done = 0;
  const report = (): void =>
    work.onProgress?.({
      stage: 'mission',
      fraction: done++ / routed.length,
      detail: 'Cutting needless flying',
    });
  report();
  const timeShare = 1 / Math.ceil(routed.length / (work.pool?.size ?? 1));
  const found = await layout.withEachNetwork(work, (sector, drone) =>
    eased(task, sector, routed[drone], timeShare).finally(report),
  );

  const loops: Loop[] = [];
  for (const [drone, own] of routed.entries()) {
    let easier = found[drone];
    if (easier && !layout.permits(drone, easier.loop)) {
      const sector = await layout.networkOf(drone, work);
      const again = sector && fitted(task, sector, own, easier.walk);
      easier = again ?? (await eased(task, sector, own, 1 / (routed.length - drone)));
    }
    loops.push((easier ?? own).loop);
    layout.settle(drone, loops[drone]);
  }
  return loops;
}
