import type { Route } from '../search/route.ts';
import { SEARCH_TOLERANCE } from './objective.ts';
import type { Territory } from './territory.ts';

/** The gaps of one robot's route, allowing for an early robot, and how much longer they let every hold be. */
export class RouteGaps {
  sorties = 0;
  /** What may be added to each hold at the depot. Minus infinity if a gap within a sortie is too long. */
  spareHold = 0;

  private readonly territory: Territory;
  private readonly lastStop: Int32Array;
  private readonly longestGap: Float64Array;
  private readonly leastSpare: Float64Array;
  private count = 0;
  // For each stop: the holds up to it, and the time since launch.
  private readonly holdsUpTo: number[] = [];
  private readonly sinceLaunch: number[] = [];
  // For the gap that ends at each stop: its vertex, its planned length, the holds in it, and its time to spare.
  private readonly vertex: number[] = [];
  private readonly planned: number[] = [];
  private readonly holds: number[] = [];
  private readonly spare: number[] = [];

  constructor(territory: Territory) {
    const { size } = territory.graph;
    this.territory = territory;
    this.lastStop = new Int32Array(size);
    this.longestGap = new Float64Array(size);
    this.leastSpare = new Float64Array(size);
  }

  /** Each hold must be part of the leg into the depot, so that arriving there is launching. */
  measure({ count, stops, arrival, period }: Route): void {
    const { lastStop, holdsUpTo, sinceLaunch } = this;
    const { graph, earlyShare } = this.territory;
    const { limit, depot } = graph;
    let sorties = 0;
    let launch = arrival[stops.lastIndexOf(depot, count - 1)] - period;
    for (let index = 0; index < count; index++) {
      if (stops[index] === depot) {
        sorties++;
        launch = arrival[index];
      }
      holdsUpTo[index] = sorties;
      sinceLaunch[index] = arrival[index] - launch;
      lastStop[stops[index]] = index;
    }
    // Each gap shares its spare time among the holds that it spans.
    let spareHold = Infinity;
    for (let index = 0; index < count; index++) {
      const vertex = stops[index];
      const from = lastStop[vertex];
      lastStop[vertex] = index;
      const holds = holdsUpTo[index] - holdsUpTo[from] + (from < index ? 0 : sorties);
      const planned = arrival[index] - arrival[from] + (from < index ? 0 : period);
      const spare = limit[vertex] - planned - (holds > 0 ? earlyShare * sinceLaunch[from] : 0);
      this.vertex[index] = vertex;
      this.planned[index] = planned;
      this.holds[index] = holds;
      this.spare[index] = spare;
      if (vertex === depot) continue;
      if (holds > 0) spareHold = Math.min(spareHold, spare / holds);
      else if (spare < -SEARCH_TOLERANCE) spareHold = -Infinity;
    }
    this.count = count;
    this.sorties = sorties;
    this.spareHold = spareHold;
  }

  /** Limits on planned gaps that leave each vertex the time that it truly has to spare, at the longest holds. */
  writePlannedLimits(limits: Float64Array): void {
    const { longestGap, leastSpare, spareHold } = this;
    if (this.territory.earlyShare === 0) return;
    longestGap.fill(0);
    leastSpare.fill(Infinity);
    for (let index = 0; index < this.count; index++) {
      const vertex = this.vertex[index];
      const added = this.holds[index] * spareHold;
      longestGap[vertex] = Math.max(longestGap[vertex], this.planned[index] + added);
      leastSpare[vertex] = Math.min(leastSpare[vertex], this.spare[index] - added);
    }
    for (const vertex of this.territory.targets) limits[vertex] = longestGap[vertex] + leastSpare[vertex];
  }
}
