// Repeating loops that are kept apart by distance: each drone keeps its own sector fresh, from its own pad.
import type { Walk } from '../../routing/types.ts';
import { MOST_DRONES } from '../../settings/fields/fleet.ts';
import { withLeastEffort } from '../effort.ts';
import { isFreshWithOneDroneEach } from '../fleet-bound.ts';
import type { FleetTask } from '../fleet-task.ts';
import { loopFromWalk, type Loop } from '../loop.ts';
import { expectedStretch } from '../one-site.ts';
import { MET, stretchOfLoops, withLongerTurnaround, withRestsThatMeet } from '../reserve.ts';
import { isWithinEndurance, routingProblem, solveFor } from '../routing-problem.ts';
import { droneShares, expectedDrones } from '../workload.ts';
import { balanceSectors, clustersFor, loadsOf, type Balanced, type RoutedSector } from './balance.ts';
import type { SectorNetwork } from './layout.ts';

interface WatchedSector extends RoutedSector {
  walk: Walk;
}

type Sectors = Balanced<WatchedSector>;

const PARAMETERS = {
  /** The solver's effort while the sectors are still being moved, and once they stay. */
  quickEffort: 0.12,
  fullEffort: 0.8,
  /** A quick search that misses the latencies by no more than this factor may meet them with the full effort. */
  withinReach: 1.16,
  /** One that then misses them by no more than this is searched once more, with this effort, as a drone is at stake. */
  nearMiss: 1.05,
  lastEffort: 2.5,
  /** A sector's stretch grows about as its work to this power. */
  stretchByWork: 0.6,
  /** Loads that differ by less than this factor count as even. */
  even: 1.03,
  /** The search gives up on distance once it needs this many times the drones that it began with, plus two. */
  mostGrowth: 2,
};

async function routeSector(
  task: FleetTask,
  sector: SectorNetwork,
  { effort, timeShare, start }: { effort: number; timeShare: number; start?: Walk },
): Promise<WatchedSector | undefined> {
  const { latency, settings, budget } = task;
  const { network, pad } = sector;
  const problem = routingProblem(network, latency, settings, pad ? [pad] : []);
  if (!isWithinEndurance(problem)) return undefined;
  const stretch =
    settings.drones === undefined ? 1 : expectedStretch(problem, expectedDrones(network, latency), 1);
  const stricter = withLongerTurnaround(problem, network.dynamics, stretch);
  const options = { robots: 1, start: start && [start], ...budget.take(effort, timeShare) };
  const { walks } = await solveFor(task, stricter.problem, options);
  const walk = stricter.trueWalk(walks[0]);
  const loop = loopFromWalk(walk, problem, network, pad);
  return { walk, loop, load: stretchOfLoops([loop], latency, network.dynamics) };
}

/** Searches the sectors whose stretch is over `limit` again, with the full effort. */
async function searchHarder(task: FleetTask, { layout, routed }: Sectors, limit: number): Promise<Sectors> {
  const better = [...routed];
  const worstFirst = [...routed.keys()].sort((a, b) => routed[b].load - routed[a].load);
  for (const drone of worstFirst) {
    if (routed[drone].load <= limit || task.budget.isSpent) break;
    const sector = await layout.networkOf(drone, task.work);
    for (const effort of [PARAMETERS.fullEffort, PARAMETERS.lastEffort]) {
      const request = { effort, timeShare: 0.5 / routed.length, start: better[drone].walk };
      const result = sector && (await routeSector(task, sector, request));
      if (result && result.load < better[drone].load) {
        layout.settle(drone, result.loop);
        better[drone] = result;
      }
      if (better[drone].load <= Math.max(MET, limit) || better[drone].load > PARAMETERS.nearMiss) break;
    }
    // The fleet is only as good as its worst sector.
    if (task.settings.drones === undefined && better[drone].load > limit) break;
    limit = Math.max(limit, task.settings.drones === undefined ? 0 : better[drone].load);
  }
  return { layout, routed: better, ...loadsOf(better) };
}

/** Keeps the loop that a sector has, wherever the drones routed since have closed a leg that it would need. */
async function loopsWithLeastEffort(task: FleetTask, { layout, routed }: Sectors): Promise<Loop[]> {
  const { latency, settings, work } = task;
  const loops: Loop[] = [];
  for (const [drone, { loop, walk }] of routed.entries()) {
    work.onProgress?.({
      stage: 'mission',
      fraction: drone / routed.length,
      detail: 'Cutting needless flying',
    });
    loops.push(loop);
    const sector = await layout.networkOf(drone, work);
    if (!sector) continue;
    const { network, pad } = sector;
    const problem = routingProblem(network, latency, settings, pad ? [pad] : []);
    const fitted = (tried: Walk): Loop | undefined =>
      withRestsThatMeet(loopFromWalk(tried, problem, network, pad), latency, network.dynamics);
    if (!fitted(walk)) continue;
    const [easier] = await withLeastEffort(task, problem, [walk], 1 / (routed.length - drone));
    const easierLoop = fitted(easier);
    if (!easierLoop) continue;
    loops[drone] = easierLoop;
    layout.settle(drone, easierLoop);
  }
  return loops;
}

function quickly(
  task: FleetTask,
  clusters: readonly number[][],
  count: number,
  isSettled: (best: Sectors) => boolean,
): Promise<Sectors | undefined> {
  return balanceSectors(task, clusters, count, {
    weights: droneShares(task.area.network, task.latency),
    route: (sector, timeShare) => routeSector(task, sector, { effort: PARAMETERS.quickEffort, timeShare }),
    isSettled: (best) => isSettled(best) || best.worstLoad < PARAMETERS.even * best.meanLoad,
  });
}

async function tryFleet(
  task: FleetTask,
  clusters: readonly number[][],
  count: number,
): Promise<Sectors | undefined> {
  const { withinReach } = PARAMETERS;
  const found = await quickly(
    task,
    clusters,
    count,
    (best) => best.worstLoad <= MET || best.meanLoad > withinReach,
  );
  return found && found.worstLoad <= withinReach ? searchHarder(task, found, MET) : found;
}

/** The fewest sectors that meet the latencies, searched from `expected`; undefined if none are found. */
export async function fewestByDistance(task: FleetTask, expected: number): Promise<Loop[] | undefined> {
  if (!isFreshWithOneDroneEach(task)) return undefined;
  const clusters = clustersFor(task);
  const most = Math.min(MOST_DRONES, clusters.length, PARAMETERS.mostGrowth * expected + 2);
  const first = Math.min(expected, most);
  let count = first;
  let met: Sectors | undefined;
  while (!met && count <= most) {
    const found = await tryFleet(task, clusters, count);
    if (found && found.worstLoad <= MET) met = found;
    // With no time left to even the loads out, the worst one says how many drones are needed.
    const load = (task.budget.isSpent ? found?.worstLoad : found?.meanLoad) ?? 1;
    if (!met) count = Math.max(count + 1, Math.min(most, Math.floor(count * Math.min(load, 1.5))));
  }
  // Pads beside the sectors can save a drone that one launch site would need.
  for (let fewer = count - 1; met && count === first && fewer >= 1 && !task.budget.isSpent; fewer--) {
    // Much of a stretch is the battery change, which does not grow with a drone's work.
    const likely = fewer === 1 ? met.meanLoad : met.meanLoad * ((fewer + 1) / fewer) ** PARAMETERS.stretchByWork;
    const found = likely <= PARAMETERS.withinReach ? await tryFleet(task, clusters, fewer) : undefined;
    if (!found || found.worstLoad > MET) break;
    met = found;
  }
  return met && loopsWithLeastEffort(task, met);
}

/** The sectors in which a fixed fleet keeps the views freshest; undefined if their routes cannot be kept apart. */
export async function freshestByDistance(task: FleetTask, drones: number): Promise<Loop[] | undefined> {
  const found = await quickly(task, clustersFor(task), drones, () => false);
  return found && (await searchHarder(task, found, 0)).routed.map(({ loop }) => loop);
}
