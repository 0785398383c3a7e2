import { useMemo } from 'react';
import { cameraAxes } from '../../../solver/geometry/camera.ts';
import type { Vec2 } from '../../../solver/geometry/vector.ts';
import { volumeTop, type Volume } from '../../../solver/geometry/volume.ts';
import { isSelected, markedVolumes, useLiveSettings } from '../../state/volumes.ts';
import { MARKS_LAYER, useLayer, useWorkspace } from '../../state/workspace.ts';
import { volumeColour } from '../../ui/colours.ts';
import { CYLINDER_SIDES, Prisms, type Prism } from '../../ui/scene/prisms.tsx';

function outlineOf(volume: Volume): Vec2[] {
  const [x, y] = volume.base;
  if (volume.shape === 'cylinder') {
    const angles = Array.from({ length: CYLINDER_SIDES }, (_, side) => (2 * Math.PI * side) / CYLINDER_SIDES);
    return angles.map((angle) => [x + volume.radius * Math.cos(angle), y + volume.radius * Math.sin(angle)]);
  }
  const { right, forward } = cameraAxes(volume.heading, 0);
  const [halfWidth, halfDepth] = [volume.size[0] / 2, volume.size[1] / 2];
  return [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([across, along]) => [
    x + across * halfWidth * right[0] + along * halfDepth * forward[0],
    y + across * halfWidth * right[1] + along * halfDepth * forward[1],
  ]);
}

export function VolumesLayer() {
  const settings = useLiveSettings();
  const selection = useWorkspace((workspace) => workspace.selection);
  const prisms = useMemo(
    () =>
      markedVolumes(settings).map(({ id, volume, latency }): Prism => ({
        outline: outlineOf(volume),
        bottom: volume.base[2],
        top: volumeTop(volume),
        colour: volumeColour({ id, latency }),
        opacity: (id.kind === 'subject' ? 0.05 : 0.13) + (isSelected(id, selection) ? 0.09 : 0),
        kind: 'solid',
      })),
    [settings, selection],
  );
  return <Prisms prisms={prisms} visible={useLayer(MARKS_LAYER)} />;
}
