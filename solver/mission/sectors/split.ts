// Cuts the viewpoints into sectors of equal work, by upright planes: in two, and each part in two again.
import { add, clamp, horizontalDistance, scale, type Vec3 } from '../../geometry/vector.ts';

const DIRECTIONS = 24;

interface Cluster {
  stops: readonly number[];
  centre: Vec3;
  weight: number;
}

export function centreOfStops(positions: readonly Vec3[], stops: readonly number[]): Vec3 {
  const sum = stops.reduce((total: Vec3, stop) => add(total, positions[stop]), [0, 0, 0]);
  return scale(sum, 1 / stops.length);
}

export class Splitter {
  private readonly positions: readonly Vec3[];
  private readonly clusters: readonly (readonly number[])[];
  private readonly variant: number;
  /** Each cut keeps its direction when the weights change, so that a sector grows or shrinks but stays in its place. */
  private readonly directions = new Map<string, number>();

  /** `clusters` are never cut. Each `variant`, from 0, makes the first cut in another direction. */
  constructor(positions: readonly Vec3[], clusters: readonly (readonly number[])[], variant: number) {
    this.positions = positions;
    this.clusters = clusters;
    this.variant = variant;
  }

  /** The stops of each of `count` sectors. There must be as many clusters. `weights` are by stop. */
  split(count: number, weights: Float64Array): number[][] {
    const clusters = this.clusters.map((stops) => ({
      stops,
      centre: centreOfStops(this.positions, stops),
      weight: stops.reduce((sum, stop) => sum + weights[stop], 0),
    }));
    return this.divide(clusters, count, '');
  }

  private divide(clusters: readonly Cluster[], count: number, path: string): number[][] {
    if (count === 1) return [clusters.flatMap((cluster) => cluster.stops).sort((a, b) => a - b)];
    const direction = this.directions.get(path) ?? this.chooseDirection(clusters, count, path === '');
    this.directions.set(path, direction);
    const [near, far] = cut(clusters, count, direction);
    return [
      ...this.divide(near, count >> 1, `${path}0`),
      ...this.divide(far, count - (count >> 1), `${path}1`),
    ];
  }

  /** The direction that leaves the most compact parts. */
  private chooseDirection(clusters: readonly Cluster[], count: number, isFirstCut: boolean): number {
    const spreads = Array.from({ length: DIRECTIONS }, (_, direction) =>
      cut(clusters, count, direction).reduce((sum, part) => sum + this.spreadOf(part), 0),
    );
    const best = spreads.indexOf(Math.min(...spreads));
    // Five steps are 75°, which repeats no line until every one has been tried.
    return (best + (isFirstCut ? 5 * this.variant : 0)) % DIRECTIONS;
  }

  private spreadOf(clusters: readonly Cluster[]): number {
    const stops = clusters.flatMap((cluster) => cluster.stops);
    const centre = centreOfStops(this.positions, stops);
    return stops.reduce((sum, stop) => sum + horizontalDistance(this.positions[stop], centre), 0);
  }
}

/** The clusters for half of `count` sectors, rounded down, and those for the rest. */
function cut(clusters: readonly Cluster[], count: number, direction: number): Cluster[][] {
  const angle = (2 * Math.PI * direction) / DIRECTIONS;
  const along = ({ centre }: Cluster): number => centre[0] * Math.cos(angle) + centre[1] * Math.sin(angle);
  const inOrder = clusters.toSorted((a, b) => along(a) - along(b));
  const nearCount = count >> 1;
  let wanted = (clusters.reduce((sum, { weight }) => sum + weight, 0) * nearCount) / count;
  let taken = 0;
  while (taken < inOrder.length && inOrder[taken].weight / 2 < wanted) wanted -= inOrder[taken++].weight;
  const end = clamp(taken, nearCount, inOrder.length - (count - nearCount));
  return [inOrder.slice(0, end), inOrder.slice(end)];
}
