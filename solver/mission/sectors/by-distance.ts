// Repeating loops that are kept apart by distance: each drone keeps its own sector fresh, from its own pad.
import type { Walk } from '../../routing/types.ts';
import { MOST_DRONES } from '../../settings/fields/fleet.ts';
import { withLeastEffort } from '../effort.ts';
import { isFreshWithOneDroneEach } from '../fleet-bound.ts';
import type { FleetTask } from '../fleet-task.ts';
import { loopFromWalk, type Loop } from '../loop.ts';
import { expectedStretch } from '../one-site.ts';
import { MET, stretchesOf, withLongerTurnaround, withRestsThatMeet } from '../reserve.ts';
import { isWithinEndurance, routingProblem, solveFor } from '../routing-problem.ts';
import { droneShares, expectedDrones } from '../workload.ts';
import {
  balanceSectors,
  clustersFor,
  evenedWeights,
  loadsOf,
  type Balanced,
  type RoutedSector,
} from './balance.ts';
import type { SectorNetwork } from './layout.ts';

interface WatchedSector extends RoutedSector {
  walk: Walk;
  /** By stop: the latencies to ask of the next search. They are shorter where estimated times have proved too short. */
  asked: Float64Array;
}

type Sectors = Balanced<WatchedSector>;

const PARAMETERS = {
  /** The solver's effort while the sectors are still being moved, and once they stay. */
  quickEffort: 0.12,
  fullEffort: 0.8,
  /** A quick search that misses the latencies by no more than this factor may meet them with the full effort. */
  withinReach: 1.08,
  withinFurtherReach: 1.2,
  /** One that then misses them by no more than this is searched again, with these efforts, as a drone is at stake. */
  nearMiss: 1.08,
  furtherEfforts: [2, 2, 2],
  /** In a larger fleet that takes minutes, and one drone matters less. */
  mostDronesSearchedFurther: 4,
  /** A sector's stretch grows about as its work to this power. */
  stretchByWork: 0.6,
  /** Loads that differ by less than this factor count as even. */
  even: 1.03,
  /** A quick search errs by about this factor, so loads that all need the full effort are evened out no further. */
  noise: 1.06,
  /** The search gives up on distance once it needs this many times the drones that it began with, plus two. */
  mostGrowth: 2,
};

async function routeSector(
  task: FleetTask,
  sector: SectorNetwork,
  { effort, timeShare, start }: { effort: number; timeShare: number; start?: WatchedSector },
): Promise<WatchedSector | undefined> {
  const { latency, settings, budget } = task;
  const { network, pad } = sector;
  const asked = start?.asked ?? latency;
  const problem = routingProblem(network, asked, settings, pad ? [pad] : []);
  if (!isWithinEndurance(problem)) return undefined;
  const stretch =
    settings.drones === undefined ? 1 : expectedStretch(problem, expectedDrones(network, latency), 1);
  const stricter = withLongerTurnaround(problem, network.dynamics, stretch);
  const options = { robots: 1, start: start && [start.walk], ...budget.take(effort, timeShare) };
  const { walks, stretch: estimated } = await solveFor(task, stricter.problem, options);
  const walk = stricter.trueWalk(walks[0]);
  const loop = loopFromWalk(walk, problem, network, pad);
  const stretches = stretchesOf([loop], latency, network.dynamics);
  const isCorrected = network.dynamics.moving && effort > PARAMETERS.quickEffort;
  const next = asked.map((seconds, stop) =>
    isCorrected ? seconds / Math.max(1, stretches[stop] / Math.max(1, estimated)) : seconds,
  );
  return { walk, loop, asked: next, load: Math.max(...stretches) };
}

/** Searches the sectors whose stretch is over `limit` again, with the full effort. */
async function searchHarder(
  task: FleetTask,
  { layout, routed, weights }: Sectors,
  limit: number,
): Promise<Sectors> {
  const better = [...routed];
  const further = routed.length <= PARAMETERS.mostDronesSearchedFurther ? PARAMETERS.furtherEfforts : [];
  const worstFirst = [...routed.keys()].sort((a, b) => routed[b].load - routed[a].load);
  for (const drone of worstFirst) {
    if (routed[drone].load <= limit || task.budget.isSpent) break;
    const sector = await layout.networkOf(drone, task.work);
    let latest = routed[drone];
    for (const effort of [PARAMETERS.fullEffort, ...further]) {
      const request = { effort, timeShare: 0.5 / routed.length, start: latest };
      const result = sector && (await routeSector(task, sector, request));
      latest = result ?? latest;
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
  return { layout, routed: better, weights, ...loadsOf(better) };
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
  weights = droneShares(task.area.network, task.latency),
): Promise<Sectors | undefined> {
  return balanceSectors(task, clusters, count, {
    weights,
    route: (sector, timeShare) => routeSector(task, sector, { effort: PARAMETERS.quickEffort, timeShare }),
    isSettled: (best) => isSettled(best) || best.worstLoad < PARAMETERS.even * best.meanLoad,
  });
}

function reachOf(drones: number): number {
  return drones <= PARAMETERS.mostDronesSearchedFurther
    ? PARAMETERS.withinFurtherReach
    : PARAMETERS.withinReach;
}

async function tryFleet(
  task: FleetTask,
  clusters: readonly number[][],
  count: number,
): Promise<Sectors | undefined> {
  const withinReach = reachOf(count);
  const found = await quickly(
    task,
    clusters,
    count,
    (best) =>
      best.worstLoad <= MET ||
      best.meanLoad > withinReach ||
      (best.worstLoad < PARAMETERS.noise * best.meanLoad && best.meanLoad > MET),
  );
  if (!found || found.worstLoad > withinReach) return found;
  const searched = await searchHarder(task, found, MET);
  // The search stops at the first sector that misses. The others are taken to be like those that it has been through.
  const known = searched.routed.filter((sector, drone) => sector !== found.routed[drone]);
  const { worstLoad, meanLoad } = loadsOf(known);
  if (
    searched.worstLoad <= MET ||
    !(meanLoad < MET) ||
    worstLoad > PARAMETERS.nearMiss ||
    count > PARAMETERS.mostDronesSearchedFurther
  )
    return searched;

  // Some sector has time to spare, so the cuts are moved once more.
  const loads = searched.routed.map(
    (sector) => (known.includes(sector) ? sector.load : meanLoad) ** (1 / PARAMETERS.stretchByWork),
  );
  const recut = await quickly(
    task,
    clusters,
    count,
    () => true,
    evenedWeights(found.weights, found.layout.sectors, loads),
  );
  return recut ? searchHarder(task, recut, MET) : searched;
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
    const likely =
      fewer === 1 ? met.meanLoad : met.meanLoad * ((fewer + 1) / fewer) ** PARAMETERS.stretchByWork;
    const found = likely <= reachOf(fewer) ? await tryFleet(task, clusters, fewer) : undefined;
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
