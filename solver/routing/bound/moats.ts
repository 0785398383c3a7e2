// Moats grow round the vertices and merge where they meet, as in the dual of the travelling salesman problem.
// They never overlap, so the shares of time that robots must spend in each add up. See docs/algorithms.md.
import type { LeastDistances } from './least-distances.ts';

/** The depot's own moat reaches this share of the way to the nearest vertex. */
const DEPOT_REACH = 0.95;

interface Cluster {
  /** Its row and column in the table of gaps. */
  item: number;
  /** The least mean number of robots within it, not counting the moat that is now growing. */
  load: number;
  /** The longest that it can be without a robot, measured at the inner edge of that moat. */
  absence: number;
  born: number;
  /** How fast that moat widens; 0 once widening it proves nothing more. */
  rate: number;
  /** Its width when it last changed rate. */
  width: number;
  /** When it next meets another or fills up, and which other. */
  due: number;
  partner: Cluster | undefined;
}

class Growth {
  private readonly count: number;
  private readonly gap: Float64Array;
  private readonly rateOf: (absence: number) => number;
  private clusters: Cluster[];
  private now = 0;

  constructor(distances: LeastDistances, count: number, depotWidth: number, bias: number) {
    this.count = count;
    this.gap = new Float64Array(count * count);
    for (let row = 0; row < count; row++) {
      const from = row * distances.count;
      this.gap.set(distances.distance.subarray(from, from + count), row * count);
    }
    this.rateOf = (absence) => (distances.limit[count - 1] / absence) ** bias;
    this.clusters = Array.from({ length: count }, (_, item) => {
      const isDepot = distances.hasDepot && item === 0;
      const absence = isDepot ? 0 : distances.limit[item];
      const [rate, width] = isDepot ? [0, depotWidth] : [this.rateOf(absence), 0];
      return { item, load: 0, absence, born: 0, rate, width, due: Infinity, partner: undefined };
    });
    for (const cluster of this.clusters) this.schedule(cluster);
  }

  /** The mean number of robots inside the moats once all have stopped growing. */
  run(): number {
    for (;;) {
      const next = this.clusters.reduce((first, cluster) => (cluster.due < first.due ? cluster : first));
      if (next.due === Infinity) return this.clusters.reduce((sum, cluster) => sum + cluster.load, 0);
      this.now = Math.max(this.now, next.due);
      const { partner } = next;
      this.settle(next);
      if (partner) this.merge(next, partner);
      const open = next.load < 1 && next.absence > 0 && partner !== undefined;
      next.rate = open ? this.rateOf(next.absence) : 0;
      this.schedule(next);
      for (const other of this.clusters) {
        if (other === next) continue;
        const meeting = this.meeting(other, next);
        if (meeting <= other.due && meeting < Infinity) [other.due, other.partner] = [meeting, next];
        else if (other.partner && (other.partner === next || other.partner === partner)) this.schedule(other);
      }
    }
  }

  private widthOf({ width, rate, born }: Cluster): number {
    return width + rate * (this.now - born);
  }

  private meeting(a: Cluster, b: Cluster): number {
    if (a.rate + b.rate === 0) return Infinity;
    const apart = this.gap[a.item * this.count + b.item] - this.widthOf(a) - this.widthOf(b);
    return this.now + Math.max(0, apart) / (a.rate + b.rate);
  }

  /** Each meeting is kept by a cluster that grows. One that does not would be looked at again and again. */
  private schedule(cluster: Cluster): void {
    cluster.due = cluster.rate > 0 ? cluster.born + cluster.absence / 2 / cluster.rate : Infinity;
    cluster.partner = undefined;
    if (cluster.rate === 0) return;
    for (const other of this.clusters) {
      if (other === cluster) continue;
      const meeting = this.meeting(cluster, other);
      if (meeting < cluster.due) [cluster.due, cluster.partner] = [meeting, other];
    }
  }

  /** Counts the moat grown so far: while a cluster has no robot, one is crossing it outward or inward. */
  private settle(cluster: Cluster): void {
    const grown = cluster.rate * (this.now - cluster.born);
    if (grown > 0) cluster.load += (1 - cluster.load) * Math.min(1, (2 * grown) / cluster.absence);
    cluster.absence -= 2 * grown;
    cluster.width += grown;
    cluster.born = this.now;
  }

  private merge(kept: Cluster, gone: Cluster): void {
    const { gap, count } = this;
    this.settle(gone);
    this.clusters = this.clusters.filter((cluster) => cluster !== gone);
    for (const { item } of this.clusters) {
      const nearer = Math.min(
        gap[kept.item * count + item] - kept.width,
        gap[gone.item * count + item] - gone.width,
      );
      gap[kept.item * count + item] = gap[item * count + kept.item] = nearer;
    }
    kept.width = 0;
    kept.load += gone.load;
    kept.absence = Math.min(kept.absence, gone.absence);
  }
}

/**
 * A lower bound on the robots, not yet rounded up, from the first `count` vertices. The greater the `bias`,
 * the more of the space goes to the moats of urgent vertices.
 */
export function moatBound(distances: LeastDistances, count: number, bias: number): number {
  if (!distances.hasDepot) return new Growth(distances, count, 0, bias).run();
  const nearest = distances.distance.subarray(1, count).reduce((least, value) => Math.min(least, value));
  const width = DEPOT_REACH * nearest;
  // Every robot crosses the depot's moat twice in each sortie.
  const duty = 1 - (2 * width) / distances.limit[0];
  return new Growth(distances, count, width, bias).run() / duty;
}
