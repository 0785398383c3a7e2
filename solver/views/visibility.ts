import { gimbalReach, LEAST_COSINE, type Optics } from '../aircraft/optics.ts';
import type { Degrees } from '../geometry/angle.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { RayCaster, type Bvh } from '../model/ray-caster.ts';
import { directionBin } from './aim.ts';
import { Frustum } from './frustum.ts';
import type { Samples } from './surface.ts';

/** A camera position. With a heading it sees one photo's frame; without, all that the gimbal can turn to. */
export interface CameraStation {
  position: Vec3;
  heading?: Degrees;
  pitch?: Degrees;
}

/** The samples that a camera station sees: in range, facing it, and not hidden. */
export interface Visibility {
  position: Vec3;
  samples: Uint32Array;
  /** The direction to each, as `directionBin` gives it. */
  bins: Uint16Array;
  raysCast: number;
}

export interface VisibilityTask {
  bvh: Bvh;
  optics: Optics;
  samples: Samples;
  stations: CameraStation[];
}

export function findVisibility({ bvh, optics, samples, stations }: VisibilityTask): Visibility[] {
  const caster = new RayCaster(bvh);
  const reaches = gimbalReach(optics.camera);
  const { count, positions, normals } = samples;
  const rangeSquared = optics.rangeM ** 2;
  const seen = new Uint32Array(count);
  const bins = new Uint16Array(count);

  return stations.map(({ position, heading, pitch }) => {
    const frustum = heading === undefined ? undefined : new Frustum(optics.camera, heading, pitch ?? 0);
    const [cameraX, cameraY, cameraZ] = position;
    let seenCount = 0;
    let raysCast = 0;
    for (let sample = 0, at = 0; sample < count; sample++, at += 3) {
      const east = cameraX - positions[at];
      const north = cameraY - positions[at + 1];
      const up = cameraZ - positions[at + 2];
      const squared = east * east + north * north + up * up;
      if (squared > rangeSquared) continue;
      const reach = Math.sqrt(squared);
      if (east * normals[at] + north * normals[at + 1] + up * normals[at + 2] <= LEAST_COSINE * reach)
        continue;
      if (frustum ? !frustum.contains(-east, -north, -up) : !reaches(-up / reach)) continue;

      // From the surface outwards, because what hides a point is mostly near it.
      raysCast++;
      const dx = east / reach;
      const dy = north / reach;
      const dz = up / reach;
      if (caster.blocked(positions[at], positions[at + 1], positions[at + 2], dx, dy, dz, reach)) continue;
      seen[seenCount] = sample;
      bins[seenCount++] = directionBin(-dx, -dy, -dz);
    }
    return { position, samples: seen.slice(0, seenCount), bins: bins.slice(0, seenCount), raysCast };
  });
}
