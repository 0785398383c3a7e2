import { horizontalDistance, lerp, type Vec2, type Vec3 } from '../../geometry/vector.ts';
import { footprintDistance, type Volume } from '../../geometry/volume.ts';
import { toLatLon } from '../../georef/tangent-plane.ts';
import { anticlockwise, footprintOf } from '../footprints.ts';
import type { SortiePath } from '../mission/sorties.ts';
import type { PlacedPlan } from '../mission/target.ts';
import { rounded } from '../wording.ts';

/** A flight that comes this near to a fence would set it off. */
const FENCE_GAP_M = 0.5;

function passesOver(route: readonly Vec3[], volume: Volume): boolean {
  return route.slice(1).some((to, index) => {
    const from = route[index];
    const lengthM = horizontalDistance(from, to);
    for (let flownM = 0; ;) {
      const [x, y] = lerp(from, to, lengthM && flownM / lengthM);
      const room = footprintDistance(volume, x, y);
      if (room < FENCE_GAP_M) return true;
      if (flownM === lengthM) return false;
      flownM = Math.min(lengthM, flownM + room);
    }
  });
}

/** A fence has no height, so a keep-out volume that the flight passes over or under cannot be one. */
export function fencedVolumes({ stops }: SortiePath, { limits }: PlacedPlan): Volume[] {
  const route = stops.map((stop) => stop.position);
  return limits.keepOuts.filter((volume) => !passesOver(route, volume));
}

/** The `geoFence` of a QGroundControl plan. */
export function qgcFence(flight: SortiePath, plan: PlacedPlan): object {
  const place = (point: Vec2 | Vec3): number[] => {
    const { latitude, longitude } = toLatLon(plan.georeference, point);
    return [rounded(latitude, 8), rounded(longitude, 8)];
  };
  const polygon = (corners: Vec2[], inclusion: boolean): object => ({
    inclusion,
    polygon: anticlockwise(corners).reverse().map(place),
    version: 1,
  });

  const circles: object[] = [];
  const polygons = plan.limits.geofence ? [polygon(plan.limits.geofence, true)] : [];
  for (const volume of fencedVolumes(flight, plan)) {
    if (volume.shape === 'box') polygons.push(polygon(footprintOf(volume), false));
    else
      circles.push({
        circle: { center: place(volume.base), radius: volume.radius },
        inclusion: false,
        version: 1,
      });
  }
  return { circles, polygons, version: 2 };
}
