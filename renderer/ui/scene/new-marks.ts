// The sizes and rounding of new marks, which the features' tools share.
import { clamp, lerp, type Bounds, type Vec2, type Vec3 } from '../../../solver/geometry/vector.ts';
import type { Volume } from '../../../solver/geometry/volume.ts';
import type { Settings } from '../../../solver/settings/settings.ts';
import { currentSettings } from '../../state/edits.ts';
import { usePlanning } from '../../state/planning.ts';
import { withVolume } from '../../state/volumes.ts';
import type { VolumeId } from '../../state/workspace.ts';
import { radiusOf } from './viewport.ts';

export const ZONE_LATENCY_S = 300;

export function modelBounds(): Bounds {
  return usePlanning.getState().placement?.bounds ?? { min: [0, 0, 0], max: [1, 1, 1] };
}

/** A size at which a new mark is easy to see and to drag. */
export const usualSizeM = (): number => clamp(Math.round(radiusOf(modelBounds()) / 5), 2, 30);

export const toCentimetres = (metres: number): number => Math.round(metres * 100) / 100;
export const roundedPoint = (point: Vec3): Vec3 => point.map(toCentimetres) as Vec3;
export const groundPoint = ([x, y]: Vec3): Vec2 => [toCentimetres(x), toCentimetres(y)];

export function boxBetween(from: Vec3, to: Vec3, bottom: number, top: number): Volume {
  const side = (axis: number): number => Math.max(Math.abs(to[axis] - from[axis]), 0.5);
  const size = roundedPoint([side(0), side(1), top - bottom]);
  return {
    shape: 'box',
    name: '',
    base: roundedPoint([...groundPoint(lerp(from, to, 0.5)), bottom]),
    size,
    heading: 0,
  };
}

export function drawnVolume(id: VolumeId, volume: Volume): { id: VolumeId; change: Settings } {
  return { id, change: withVolume(currentSettings(), id, volume) };
}
