import { boundsOfPoints } from '../../../solver/geometry/bounds.ts';
import type { Bounds } from '../../../solver/geometry/vector.ts';
import { useViewpoints } from '../../state/selection.ts';
import { radiusOf } from './viewport.ts';

/** The size that cones and drones are drawn in proportion to. The model's own may be that of a whole town. */
export function useMissionRadiusM(modelBounds: Bounds): number {
  const positions = useViewpoints().map(({ pose }) => pose.position);
  return radiusOf(positions.length > 10 ? boundsOfPoints(positions) : modelBounds);
}
