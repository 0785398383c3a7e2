// The repeating loop with which one drone keeps its sector fresh.
import type { Walk } from '../../routing/types.ts';
import { withLeastEffort } from '../effort.ts';
import type { FleetTask } from '../fleet-task.ts';
import { loopFromWalk, type Loop } from '../loop.ts';
import { expectedStretch } from '../one-site.ts';
import { stretchesOf, withLongerTurnaround, withRestsThatMeet } from '../reserve.ts';
import { isWithinEndurance, routingProblem, solveAside, solveFor } from '../routing-problem.ts';
import { expectedDrones } from '../workload.ts';
import type { Balanced, RoutedSector } from './balance.ts';
import type { SectorNetwork } from './layout.ts';

export interface WatchedSector extends RoutedSector {
  walk: Walk;
  /** By stop: the latencies to ask of the next search. They are shorter where estimated times have proved too short. */
  asked: Float64Array;
}

export interface SectorRequest {
  effort: number;
  timeShare: number;
  start?: WatchedSector;
  /** A thorough search has every thread to itself. Others take one each. */
  isThorough?: boolean;
}

export async function routeSector(
  task: FleetTask,
  { network, pad }: SectorNetwork,
  { effort, timeShare, start, isThorough }: SectorRequest,
): Promise<WatchedSector | undefined> {
  const { latency, settings, budget } = task;
  const asked = start?.asked ?? latency;
  const problem = routingProblem(network, asked, settings, pad ? [pad] : []);
  if (!isWithinEndurance(problem)) return undefined;
  const stretch =
    settings.drones === undefined ? 1 : expectedStretch(problem, expectedDrones(network, latency), 1);
  const stricter = withLongerTurnaround(problem, network.dynamics, stretch);
  const options = { robots: 1, start: start && [start.walk], ...budget.take(effort, timeShare) };
  const solve = isThorough || budget.isTimed ? solveFor : solveAside;
  const { walks, stretch: estimated } = await solve(task, stricter.problem, options);
  const walk = stricter.trueWalk(walks[0]);
  const loop = loopFromWalk(walk, problem, network, pad);
  const stretches = stretchesOf([loop], latency, network.dynamics);
  const isCorrected = network.dynamics.moving && isThorough;
  const next = asked.map((seconds, stop) =>
    isCorrected ? seconds / Math.max(1, stretches[stop] / Math.max(1, estimated)) : seconds,
  );
  return { walk, loop, asked: next, load: Math.max(...stretches) };
}

/** Undefined if the walk misses the latencies on the sector's present routes. */
function fitted(
  { latency, settings }: FleetTask,
  { network, pad }: SectorNetwork,
  walk: Walk,
): Loop | undefined {
  const problem = routingProblem(network, latency, settings, pad ? [pad] : []);
  return withRestsThatMeet(loopFromWalk(walk, problem, network, pad), latency, network.dynamics);
}

async function eased(
  task: FleetTask,
  sector: SectorNetwork | undefined,
  walk: Walk,
  timeShare: number,
): Promise<{ walk: Walk; loop: Loop } | undefined> {
  if (!sector || !fitted(task, sector, walk)) return undefined;
  const problem = routingProblem(sector.network, task.latency, task.settings, sector.pad ? [sector.pad] : []);
  const [easier] = await withLeastEffort(task, problem, [walk], timeShare);
  const loop = fitted(task, sector, easier);
  return loop && { walk: easier, loop };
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
    eased(task, sector, routed[drone].walk, timeShare).finally(report),
  );

  const loops: Loop[] = [];
  for (const [drone, { loop, walk }] of routed.entries()) {
    let easier = found[drone]?.loop;
    if (easier && !layout.permits(drone, easier)) {
      const sector = await layout.networkOf(drone, work);
      const again = sector && fitted(task, sector, found[drone]?.walk ?? walk);
      easier = again ?? (await eased(task, sector, walk, 1 / (routed.length - drone)))?.loop;
    }
    loops.push(easier ?? loop);
    layout.settle(drone, loops[drone]);
  }
  return loops;
}
