// Repeating loops that are kept apart by distance: each drone keeps its own sector fresh, from its own pad.
import { MOST_DRONES } from '../../settings/fields/fleet.ts';
import { isFreshWithOneDroneEach } from '../fleet-bound.ts';
import type { FleetTask } from '../fleet-task.ts';
import type { Loop } from '../loop.ts';
import { MET } from '../reserve.ts';
import { droneShares } from '../workload.ts';
import {
  balanceSectors,
  clustersFor,
  evenedWeights,
  loadsOf,
  routeSectors,
  type Balanced,
  type BalanceGoal,
} from './balance.ts';
import { Splitter } from './split.ts';
import { loopsWithLeastEffort, routeSector, type WatchedSector } from './watched-sector.ts';

type Sectors = Balanced<WatchedSector>;

const PARAMETERS = {
  /** The solver's effort while the sectors are still being moved, and once they stay. */
  quickEffort: 0.12,
  fullEffort: 0.8,
  /** For a sector that has been searched before, on routes that may differ a little. */
  repeatEffort: 0.015,
  /** A quick search that misses the latencies by no more than this factor may meet them with the full effort. */
  withinReach: 1.08,
  withinFurtherReach: 1.2,
  /** One that then misses them by no more than this is searched again, with these efforts, as a drone is at stake. */
  nearMiss: 1.08,
  furtherEfforts: [2, 2, 2],
  /** On the move each search also corrects the times of its legs, so more and shorter ones do better. */
  furtherEffortsMoving: [0.3, 0.3, 1, 0.3, 0.3, 2, 0.3, 0.3],
  /** In a larger fleet that takes minutes, and one drone matters less. */
  mostDronesSearchedFurther: 4,
  /** A sector's stretch grows about as its work to this power. */
  stretchByWork: 0.6,
  /** A lone drone has the airspace to itself, so its stretch may be only this many times that of two. */
  leastGrowthAlone: 1.28,
  /** Loads that differ by less than this factor count as even. */
  even: 1.03,
  /** A quick search errs by about this factor, so loads that all need the full effort are evened out no further. */
  noise: 1.06,
  /** From this size on, a fleet is cut in fewer rounds, and each sector that nearly meets the latencies is searched on. */
  largeFleet: 8,
  roundsIfLarge: 2,
  withinReachIfLarge: 1.15,
  /** Its overloaded sectors are then split, if that adds at most this share of drones; or this once time is up. */
  splitShare: 0.15,
  splitShareIfSpent: 0.6,
  /** The directions that are tried for such a cut. */
  splitVariants: 3,
  /** A cluster goes to one drone. There is no use in trying, where the rough estimate for one is above this. */
  mostDronesForCluster: 3,
  /** The search gives up on distance once it needs this many times the drones that it began with, plus two. */
  mostGrowth: 2,
};

function reachOf(drones: number): number {
  const { mostDronesSearchedFurther, withinFurtherReach, withinReach } = PARAMETERS;
  return drones <= mostDronesSearchedFurther ? withinFurtherReach : withinReach;
}

class SectorSearch {
  readonly clusters: number[][];
  /** The share of a drone's time that each stop takes, by stop. */
  readonly shares: Float64Array;
  private readonly task: FleetTask;
  private readonly known = new Map<string, WatchedSector>();

  constructor(task: FleetTask) {
    this.task = task;
    this.clusters = clustersFor(task);
    this.shares = droneShares(task.area.network, task.latency);
  }

  quickly(
    count: number,
    isSettled: (best: Sectors) => boolean,
    weights?: Float64Array,
  ): Promise<Sectors | undefined> {
    return balanceSectors(this.task, this.clusters, count, {
      ...this.goal(weights),
      mostRounds: this.isLarge(count) ? PARAMETERS.roundsIfLarge : undefined,
      isSettled: (best) => isSettled(best) || best.worstLoad < PARAMETERS.even * best.meanLoad,
    });
  }

  /** Searches the sectors whose stretch is over `limit` again, with the full effort. */
  async harder({ layout, routed, weights }: Sectors, limit: number): Promise<Sectors> {
    const { task } = this;
    const isFixed = task.settings.drones !== undefined;
    const isLarge = this.isLarge(routed.length);
    const better = [...routed];
    const efforts = task.area.network.dynamics.moving
      ? PARAMETERS.furtherEffortsMoving
      : PARAMETERS.furtherEfforts;
    const further = routed.length <= PARAMETERS.mostDronesSearchedFurther ? efforts : [];
    const worstFirst = [...routed.keys()].sort((a, b) => routed[b].load - routed[a].load);
    for (const drone of worstFirst) {
      if (routed[drone].load <= limit || task.budget.isSpent) break;
      if (isLarge && routed[drone].load > PARAMETERS.withinReachIfLarge) continue;
      const sector = await layout.networkOf(drone, task.work);
      let latest = routed[drone];
      for (const effort of [PARAMETERS.fullEffort, ...further]) {
        const request = { effort, timeShare: 0.5 / routed.length, start: latest, isThorough: true };
        const result = sector && (await routeSector(task, sector, request));
        latest = result ?? latest;
        if (result && result.load < better[drone].load) {
          layout.settle(drone, result.loop);
          this.known.set(layout.sectors[drone].join(), result);
          better[drone] = result;
        }
        if (better[drone].load <= Math.max(MET, limit) || better[drone].load > PARAMETERS.nearMiss) break;
      }
      // The fleet is only as good as its worst sector.
      if (!isFixed && !isLarge && better[drone].load > limit) break;
      if (isFixed) limit = Math.max(limit, better[drone].load);
    }
    return { layout, routed: better, weights, ...loadsOf(better) };
  }

  /** The best `count` sectors that are found, whether or not they meet the latencies. */
  async tryFleet(count: number): Promise<Sectors | undefined> {
    const withinReach = reachOf(count);
    const found = await this.quickly(
      count,
      (best) =>
        best.worstLoad <= MET ||
        best.meanLoad > withinReach ||
        (best.worstLoad < PARAMETERS.noise * best.meanLoad && best.meanLoad > MET),
    );
    if (found && this.isLarge(count)) return found.meanLoad > withinReach ? found : this.harder(found, MET);
    if (!found || found.worstLoad > withinReach) return found;
    const searched = await this.harder(found, MET);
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
    const recut = await this.quickly(
      count,
      () => true,
      evenedWeights(found.weights, found.layout.sectors, loads),
    );
    return recut ? this.harder(recut, MET) : searched;
  }

  /** Gives each overloaded sector a second drone, until none is left; undefined if that takes more than `most`. */
  async withOverloadsSplit(found: Sectors, most: number): Promise<Sectors | undefined> {
    const { layout, routed, weights } = found;
    if (found.worstLoad <= MET) return found;
    const positions = this.task.area.network.poses.map((pose) => pose.position);
    const own = layout.sectors.map((stops) => this.clusters.filter(([first]) => stops.includes(first)));
    const isOver = routed.map(({ load }) => load > MET);
    const count = routed.length + isOver.filter(Boolean).length;
    if (count > most || own.some((clusters, drone) => isOver[drone] && clusters.length < 2)) return undefined;
    for (let variant = 0; variant < PARAMETERS.splitVariants; variant++) {
      const sectors = layout.sectors.flatMap((stops, drone) =>
        isOver[drone] ? new Splitter(positions, own[drone], variant).split(2, weights) : [stops],
      );
      const split = await routeSectors(this.task, sectors, this.goal());
      if (split) return this.withOverloadsSplit(await this.harder(split, MET), most);
    }
    return undefined;
  }

  isLarge(count: number): boolean {
    return this.task.settings.drones === undefined && count >= PARAMETERS.largeFleet;
  }

  private goal(weights = this.shares): BalanceGoal<WatchedSector> {
    const { task, known } = this;
    return {
      weights,
      known,
      route: (sector, timeShare, start) =>
        routeSector(task, sector, {
          effort: start ? PARAMETERS.repeatEffort : PARAMETERS.quickEffort,
          timeShare,
          start,
        }),
      isSettled: () => true,
    };
  }
}

/** The fewest sectors that meet the latencies, searched from `expected`; undefined if none are found. */
export async function fewestByDistance(task: FleetTask, expected: number): Promise<Loop[] | undefined> {
  if (!isFreshWithOneDroneEach(task)) return undefined;
  const search = new SectorSearch(task);
  const dronesFor = (stops: number[]): number => stops.reduce((sum, stop) => sum + search.shares[stop], 0);
  if (search.clusters.some((stops) => dronesFor(stops) > PARAMETERS.mostDronesForCluster)) return undefined;
  const most = Math.min(MOST_DRONES, search.clusters.length, PARAMETERS.mostGrowth * expected + 2);
  const first = Math.min(expected, most);
  let count = first;
  let met: Sectors | undefined;
  while (!met && count <= most) {
    const found = await search.tryFleet(count);
    if (found && found.worstLoad <= MET) met = found;
    else if (found && (search.isLarge(count) || task.budget.isSpent)) {
      // Cutting anew seldom evens out many sectors, and loses the search that has been spent on them.
      const share = task.budget.isSpent ? PARAMETERS.splitShareIfSpent : PARAMETERS.splitShare;
      met = await search.withOverloadsSplit(found, Math.min(most, Math.round((1 + share) * count)));
    }
    const load = Math.min(found?.meanLoad ?? 1, 1.5);
    if (!met) count = Math.max(count + 1, Math.min(most, Math.floor(count * load)));
  }
  // Pads beside the sectors can save a drone that one launch site would need.
  for (
    let fewer = count - 1;
    met?.routed.length === fewer + 1 && count === first && fewer >= 1 && !task.budget.isSpent;
    fewer--
  ) {
    // Much of a stretch is the battery change, which does not grow with a drone's work.
    const likely =
      met.meanLoad * Math.min(PARAMETERS.leastGrowthAlone, ((fewer + 1) / fewer) ** PARAMETERS.stretchByWork);
    const found = likely <= reachOf(fewer) ? await search.tryFleet(fewer) : undefined;
    if (!found || found.worstLoad > MET) break;
    met = found;
  }
  return met && loopsWithLeastEffort(task, met);
}

/** The sectors in which a fixed fleet keeps the views freshest; undefined if their routes cannot be kept apart. */
export async function freshestByDistance(task: FleetTask, drones: number): Promise<Loop[] | undefined> {
  const search = new SectorSearch(task);
  const found = await search.quickly(drones, () => false);
  return found && (await search.harder(found, 0)).routed.map(({ loop }) => loop);
}
