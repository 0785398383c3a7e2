import { Line3, Vector3 } from 'three';
import { boundsOfPoints, within } from '../../geometry/bounds.ts';
import type { Bounds, Vec3 } from '../../geometry/vector.ts';

/** Whether a straight leg may be flown. */
export type LegTest = (from: Vec3, to: Vec3) => boolean;

interface ReservedLeg {
  line: Line3;
  bounds: Bounds;
}

/** The legs that each drone flies, or may yet need. No other drone comes near them. */
export class Reservations {
  private readonly apartM: number;
  private readonly byDrone: Map<string, ReservedLeg>[];

  constructor(drones: number, apartM: number) {
    this.apartM = apartM;
    this.byDrone = Array.from({ length: drones }, () => new Map());
  }

  /** Reserves the legs through `points`; one point alone reserves its place. */
  add(drone: number, points: readonly Vec3[]): void {
    for (const [index, to] of points.entries()) {
      if (index === 0 && points.length > 1) continue;
      const from = points[Math.max(0, index - 1)];
      const line = new Line3(new Vector3(...from), new Vector3(...to));
      const key = [from.join(), to.join()].sort().join(' ');
      this.byDrone[drone].set(key, { line, bounds: boundsOfPoints([from, to]) });
    }
  }

  release(drone: number): void {
    this.byDrone[drone].clear();
  }

  /** Tests a drone's legs against what the others have reserved so far. `area`, if given, holds every such leg. */
  testFor(drone: number, area?: Bounds): LegTest {
    const { apartM } = this;
    const others = this.byDrone
      .flatMap((legs, owner) => (owner === drone ? [] : [...legs.values()]))
      .filter(({ bounds }) => !area || within(bounds, area, apartM));
    const line = new Line3();
    return (from, to) => {
      const bounds = boundsOfPoints([from, to]);
      line.start.set(...from);
      line.end.set(...to);
      return !others.some(
        (other) => within(bounds, other.bounds, apartM) && line.distanceSqToLine3(other.line) < apartM ** 2,
      );
    };
  }
}
