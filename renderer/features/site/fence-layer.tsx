import { useMemo } from 'react';
import type { Vec2 } from '../../../solver/geometry/vector.ts';
import { groundUnder, useGround } from '../../state/ground.ts';
import { useLiveSettings } from '../../state/volumes.ts';
import { MARKS_LAYER, useLayer, useWorkspace } from '../../state/workspace.ts';
import { MARK_COLOURS } from '../../ui/colours.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { Prisms, type Prism } from '../../ui/scene/prisms.tsx';
import { radiusOf } from '../../ui/scene/viewport.ts';

/** The geofence, or as much of a new one as has been drawn. */
export function FenceLayer({ placement }: ProjectProps) {
  const { geofence } = useLiveSettings();
  const newCorners = useWorkspace((workspace) => workspace.clickedPoints);
  const top = radiusOf(placement.bounds) / 10;
  const ground = useGround();
  const prisms = useMemo((): Prism[] => {
    const heightAt =
      ground && !ground.isLevel ? (place: Vec2): number => groundUnder(ground, place)[2] : undefined;
    const look = { bottom: 0, top, heightAt, colour: MARK_COLOURS.fence, opacity: 0.18 };
    if (newCorners.length > 0) return [{ ...look, outline: newCorners, kind: 'open-fence' }];
    return geofence ? [{ ...look, outline: geofence, kind: 'fence' }] : [];
  }, [geofence, newCorners, top, ground]);
  return <Prisms prisms={prisms} visible={useLayer(MARKS_LAYER)} />;
}
