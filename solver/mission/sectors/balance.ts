// Finds sectors that take about equal work, by routing them and moving the cuts towards the overloaded ones.
import { counted } from '../../text/counted.ts';
import type { FleetTask } from '../fleet-task.ts';
import type { Loop } from '../loop.ts';
import { clustersOf } from './clusters.ts';
import { Layout, type SectorNetwork } from './layout.ts';
import { Splitter } from './split.ts';

/** One drone's loop in its sector. Its load is what the balancing evens out: a stretch, or a time to finish. */
export interface RoutedSector {
  loop: Loop;
  load: number;
}

export interface Balanced<Routed extends RoutedSector> {
  layout: Layout;
  routed: Routed[];
  /** By stop: what the sectors were cut by. */
  weights: Float64Array;
  worstLoad: number;
  meanLoad: number;
}

export interface BalanceGoal<Routed extends RoutedSector> {
  /** A first guess at each stop's part in the load, by stop. */
  weights: Float64Array;
  /** Undefined where the sector cannot be flown at all. `timeShare` is of a time limit. */
  route(sector: SectorNetwork, timeShare: number, earlier?: Routed): Promise<Routed | undefined>;
  /**
   * The latest result for each set of stops, which `route` gets as `earlier`. Where that saves it most of its work, all
   * sectors are first routed side by side, and only those that come too near another are routed again.
   */
  known?: Map<string, Routed>;
  mostRounds?: number;
  /** Whether another round is of no use. */
  isSettled(best: Balanced<Routed>): boolean;
}

const MOST_ROUNDS = 5;

/** The directions of the first cut that are tried, where sectors shut each other in. */
const MOST_VARIANTS = 4;

/** Below 1, so that a cut does not swing past the balance. */
const DAMPING = 0.7;

/** Each round takes this share of what is left of a time limit. */
const TIME_SHARE = 0.3;

/** A sector that is routed again gets this share of what it got at first. */
const REPEAT_SHARE = 0.2;

export function loadsOf(routed: readonly RoutedSector[]): { worstLoad: number; meanLoad: number } {
  const loads = routed.map(({ load }) => load);
  return {
    worstLoad: Math.max(...loads),
    meanLoad: loads.reduce((sum, load) => sum + load, 0) / loads.length,
  };
}

export function clustersFor({ area }: FleetTask): number[][] {
  return clustersOf(
    area.network.poses.map((pose) => pose.position),
    area.apartM,
  );
}

/** Weights that move the cuts towards the sectors with more than the mean load. */
export function evenedWeights(
  weights: Float64Array,
  sectors: readonly (readonly number[])[],
  loads: readonly number[],
): Float64Array {
  const meanWeight = weights.reduce((sum, weight) => sum + weight, 0) / sectors.length;
  const meanLoad = loads.reduce((sum, load) => sum + load, 0) / loads.length;
  const evened = weights.slice();
  for (const [drone, stops] of sectors.entries()) {
    const weight = stops.reduce((sum, stop) => sum + weights[stop], 0);
    const factor = ((loads[drone] / meanLoad) * (meanWeight / weight)) ** DAMPING;
    for (const stop of stops) evened[stop] *= factor;
  }
  return evened;
}

async function routeAll<Routed extends RoutedSector>(
  task: FleetTask,
  layout: Layout,
  { route, known }: BalanceGoal<Routed>,
  report: (fraction: number) => void,
): Promise<Routed[] | undefined> {
  const count = layout.sectors.length;
  const keys = layout.sectors.map((stops) => stops.join());
  let done = 0;
  const routeAhead = async (
    sector: SectorNetwork | undefined,
    drone: number,
  ): Promise<Routed | undefined> => {
    const result = sector && (await route(sector, TIME_SHARE / count, known?.get(keys[drone])));
    report(++done / count);
    return result;
  };
  report(0);
  // Under a time limit each search has every thread, and can be ended early.
  const ahead = known && !task.budget.isTimed ? await layout.withEachNetwork(task.work, routeAhead) : [];

  const routed: Routed[] = [];
  for (let drone = 0; drone < count; drone++) {
    report(Math.max(done, drone) / count);
    let result = ahead.at(drone);
    if (!result || !layout.permits(drone, result.loop)) {
      const sector = await layout.networkOf(drone, task.work);
      const earlier = result ?? known?.get(keys[drone]);
      result = sector && (await route(sector, (TIME_SHARE * (earlier ? REPEAT_SHARE : 1)) / count, earlier));
    }
    if (!result) return undefined;
    layout.settle(drone, result.loop);
    known?.set(keys[drone], result);
    routed.push(result);
  }
  return routed;
}

/** Routes given sectors; undefined if no way to keep their routes apart is found. */
export async function routeSectors<Routed extends RoutedSector>(
  task: FleetTask,
  sectors: readonly (readonly number[])[],
  goal: BalanceGoal<Routed>,
  progressAt = (done: number) => done,
): Promise<Balanced<Routed> | undefined> {
  const layout = Layout.of(task.area, sectors, goal.weights);
  const detail = `Sharing the building among ${counted(sectors.length, 'drone')}`;
  const report = (done: number): void =>
    task.work.onProgress?.({ stage: 'mission', fraction: progressAt(done), detail });
  const routed = layout && (await routeAll(task, layout, goal, report));
  return layout && routed && { layout, routed, weights: goal.weights, ...loadsOf(routed) };
}

/** The best `count` sectors that are found; undefined if no way to keep their routes apart is. */
export async function balanceSectors<Routed extends RoutedSector>(
  task: FleetTask,
  clusters: readonly (readonly number[])[],
  count: number,
  goal: BalanceGoal<Routed>,
): Promise<Balanced<Routed> | undefined> {
  const { area, budget } = task;
  const { mostRounds = MOST_ROUNDS } = goal;
  if (count > clusters.length) return undefined;
  const positions = area.network.poses.map((pose) => pose.position);
  let { weights } = goal;
  const tried = new Set<string>();
  let variant = 0;
  let splitter = new Splitter(positions, clusters, variant);
  let best: Balanced<Routed> | undefined;

  for (let round = 0; round < mostRounds && variant < MOST_VARIANTS;) {
    const sectors = splitter.split(count, weights);
    const key = JSON.stringify(sectors);
    const progressAt = (done: number): number => (round + done) / mostRounds;
    const found = tried.has(key) ? undefined : await routeSectors(task, sectors, goal, progressAt);
    tried.add(key);
    if (!found) {
      splitter = new Splitter(positions, clusters, ++variant);
      continue;
    }

    round++;
    if (!best || found.worstLoad < best.worstLoad) best = { ...found, weights };
    if (goal.isSettled(best) || budget.isSpent) break;
    weights = evenedWeights(
      weights,
      sectors,
      found.routed.map(({ load }) => load),
    );
  }
  return best;
}
