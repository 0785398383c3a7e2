// How near the aircraft came to the model, and to each other.
import { Vector3 } from 'three';
import type { MeshBVH } from 'three-mesh-bvh';
import { distance, horizontalDistance, type Vec3 } from '../geometry/vector.ts';
import type { Limits } from '../plan/plan.ts';
import { positionAtTime } from './local-recording.ts';
import { ON_PAD_M, type PlacedFlight } from './place-flight.ts';

export interface Approach {
  metres: number;
  position: Vec3;
  /** Indices of the flights: one near the model, or two near each other. */
  flights: number[];
}

/** Where a flight was, apart from its climb from the ground and its landing. With no log, only its photos tell. */
function positionsAloft({ track, photos, endsAloft }: PlacedFlight, { clearance }: Limits): Vec3[] {
  if (track.length === 0) return photos.map(({ position }) => position);
  const grounds = [track[0], ...(endsAloft ? [] : [track[track.length - 1]])].map(({ position }) => position);
  const isOverPad = (position: Vec3): boolean =>
    grounds.some(
      (ground) => horizontalDistance(position, ground) < ON_PAD_M && position[2] < ground[2] + clearance + 1,
    );
  return track.map(({ position }) => position).filter((position) => !isOverPad(position));
}

export function nearestToModel(
  flights: readonly PlacedFlight[],
  index: MeshBVH,
  limits: Limits,
): Approach | null {
  let nearest: Approach | null = null;
  const point = new Vector3();
  for (const [number, flight] of flights.entries()) {
    for (const position of positionsAloft(flight, limits)) {
      const mostM: number = nearest?.metres ?? Infinity;
      const metres: number =
        index.closestPointToPoint(point.set(...position), undefined, 0, mostM)?.distance ?? Infinity;
      if (metres < mostM) nearest = { metres, position, flights: [number] };
    }
  }
  return nearest;
}

/** Null unless the logs of two drones share a time. */
export function nearestBetweenDrones(flights: readonly PlacedFlight[]): Approach | null {
  let nearest: Approach | null = null;
  for (const [first, one] of flights.entries()) {
    for (const [second, other] of flights.slice(0, first).entries()) {
      const isOneDrone =
        one.sortie && one.drone === other.drone && (one.padMissM ?? 0) + (other.padMissM ?? 0) <= ON_PAD_M;
      if (isOneDrone || one.clock !== 'utc' || other.clock !== 'utc') continue;
      for (const { t, position } of one.track) {
        const there = positionAtTime(other.track, t);
        const metres = there ? distance(position, there) : Infinity;
        if (metres < (nearest?.metres ?? Infinity)) nearest = { metres, position, flights: [second, first] };
      }
    }
  }
  return nearest;
}
