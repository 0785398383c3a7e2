import { cos, sin, toRadians, type Degrees } from './angle.ts';
import type { Vec3 } from './vector.ts';

/** An upright box or cylinder that stands on `base`, the middle of its bottom face. */
export type Volume =
  | {
      shape: 'box';
      name: string;
      base: Vec3;
      /** Width, depth and height. */
      size: Vec3;
      /** Of the depth axis, clockwise from north. */
      heading: Degrees;
    }
  | { shape: 'cylinder'; name: string; base: Vec3; radius: number; height: number };

/** The level distance from a point to a volume's footprint; negative inside it. */
export function footprintDistance(volume: Volume, x: number, y: number): number {
  const east = x - volume.base[0];
  const north = y - volume.base[1];
  if (volume.shape === 'cylinder') return Math.hypot(east, north) - volume.radius;

  const sine = sin(toRadians(volume.heading));
  const cosine = cos(toRadians(volume.heading));
  const across = Math.abs(east * cosine - north * sine) - volume.size[0] / 2;
  const along = Math.abs(east * sine + north * cosine) - volume.size[1] / 2;
  return Math.hypot(Math.max(across, 0), Math.max(along, 0)) + Math.min(Math.max(across, along), 0);
}

export function volumeTop(volume: Volume): number {
  return volume.base[2] + (volume.shape === 'box' ? volume.size[2] : volume.height);
}

/** How far the footprint reaches from its middle. */
export function volumeReach(volume: Volume): number {
  return volume.shape === 'box' ? Math.hypot(volume.size[0], volume.size[1]) / 2 : volume.radius;
}

export function volumeContains(volume: Volume, [x, y, z]: Vec3): boolean {
  return z >= volume.base[2] && z <= volumeTop(volume) && footprintDistance(volume, x, y) <= 0;
}
