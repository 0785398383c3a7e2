import {
  IconArrowBarToDown,
  IconArrowsDiagonal,
  IconArrowsMove,
  IconArrowsVertical,
  IconFlag,
  IconRotate,
} from '@tabler/icons-react';
import { aimAlong, cameraAxes } from '../../../solver/geometry/camera.ts';
import { add, dot, horizontalDistance, scale, subtract, type Vec3 } from '../../../solver/geometry/vector.ts';
import { volumeTop, type Volume } from '../../../solver/geometry/volume.ts';
import type { Settings } from '../../../solver/settings/settings.ts';
import { changeSettings, currentSettings } from '../../state/edits.ts';
import { changeViewpoint } from '../../state/selection.ts';
import { toCentimetres } from '../../state/tools.ts';
import type { ShownViewpoint } from '../../state/viewpoint-edits.ts';
import { withHeight, withVolume, type MarkedVolume } from '../../state/volumes.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Handle } from '../../ui/scene/handle.tsx';

const LEAST_SIDE_M = 0.5;
const side = (metres: number): number => Math.max(toCentimetres(metres), LEAST_SIDE_M);

/** Shows a change while it is dragged, and makes it when the drag ends. */
function dragging(changeTo: (to: Vec3) => Settings): (to: Vec3, isFinal: boolean) => void {
  return (to, isFinal) => {
    if (isFinal) changeSettings(changeTo(to));
    useWorkspace.setState({ dragged: isFinal ? undefined : changeTo(to) });
  };
}

type Box = Extract<Volume, { shape: 'box' }>;

/** A point on a box's lid, by shares of its width and depth from the middle. */
function onLid(box: Box, across: number, along: number): Vec3 {
  const { right, forward } = cameraAxes(box.heading, 0);
  const offset = add(scale(right, across * box.size[0]), scale(forward, along * box.size[1]));
  return add(add(box.base, offset), [0, 0, box.size[2]]);
}

/** The opposite corner stays where it is. */
function withCornerAt(box: Box, corner: Vec3): Box {
  const { right, forward } = cameraAxes(box.heading, 0);
  const diagonal = subtract(corner, onLid(box, -0.5, 0.5));
  const [width, depth] = [side(dot(diagonal, right)), side(-dot(diagonal, forward))];
  const shift = add(scale(right, (width - box.size[0]) / 2), scale(forward, (box.size[1] - depth) / 2));
  return { ...box, base: add(box.base, shift), size: [width, depth, box.size[2]] };
}

export function VolumeHandles({ marked: { id, volume } }: { marked: MarkedVolume }) {
  const { base } = volume;
  const top: Vec3 = [base[0], base[1], volumeTop(volume)];
  const reshape = (shapeAt: (to: Vec3) => Volume) =>
    dragging((to) => withVolume(currentSettings(), id, shapeAt(to)));
  const withBottomAt = ([, , z]: Vec3): Volume => {
    const height = side(top[2] - z);
    return withHeight({ ...volume, base: [base[0], base[1], top[2] - height] }, height);
  };
  return (
    <>
      <Handle label="Drag the bottom" at={base} moves="upright" liftPx={-14} onMove={reshape(withBottomAt)}>
        <IconArrowBarToDown />
      </Handle>
      <Handle
        label="Drag to move"
        at={top}
        moves="level"
        onMove={reshape(([x, y]) => ({ ...volume, base: [x, y, base[2]] }))}
      >
        <IconArrowsMove />
      </Handle>
      <Handle
        label="Drag the top"
        at={top}
        moves="upright"
        liftPx={26}
        onMove={reshape((to) => withHeight(volume, side(to[2] - base[2])))}
      >
        <IconArrowsVertical />
      </Handle>
      <Handle
        label="Drag to resize"
        at={volume.shape === 'box' ? onLid(volume, 0.5, -0.5) : add(top, [volume.radius, 0, 0])}
        moves="level"
        onMove={reshape((to) =>
          volume.shape === 'box'
            ? withCornerAt(volume, to)
            : { ...volume, radius: side(horizontalDistance(to, base)) },
        )}
      >
        <IconArrowsDiagonal />
      </Handle>
      {volume.shape === 'box' && (
        <Handle
          label="Drag to turn"
          at={onLid(volume, -0.5, -0.5)}
          moves="level"
          onMove={reshape((to) => {
            const [before, after] = [onLid(volume, -0.5, -0.5), to].map(
              (point) => aimAlong(subtract(point, base)).heading,
            );
            return { ...volume, heading: Math.round(volume.heading + after - before + 360) % 360 };
          })}
        >
          <IconRotate />
        </Handle>
      )}
    </>
  );
}

export function ViewpointHandles({ viewpoint }: { viewpoint: ShownViewpoint }) {
  const { position } = useWorkspace((workspace) => workspace.draggedPose) ?? viewpoint.pose;
  function onMove(to: Vec3, isFinal: boolean): void {
    const pose = { ...viewpoint.pose, position: to };
    if (isFinal) changeViewpoint(viewpoint, { pose });
    useWorkspace.setState({ draggedPose: isFinal ? undefined : pose });
  }
  return (
    <>
      <Handle label="Drag to move" at={position} moves="level" onMove={onMove}>
        <IconArrowsMove />
      </Handle>
      <Handle label="Drag up or down" at={position} moves="upright" liftPx={26} onMove={onMove}>
        <IconArrowsVertical />
      </Handle>
    </>
  );
}

export function LaunchHandle({ launch }: { launch: NonNullable<Settings['launch']> }) {
  const [x, y, z] = launch;
  const onMove = dragging((to) => ({ launch: z === undefined ? [to[0], to[1]] : to }));
  return (
    <Handle label="Drag the launch site" at={[x, y, z ?? 0]} moves="level" onMove={onMove}>
      <IconFlag />
    </Handle>
  );
}

export function FenceHandles({ corners }: { corners: NonNullable<Settings['geofence']> }) {
  return corners.map(([x, y], index) => (
    <Handle
      key={index}
      label={`Drag fence corner ${index + 1}`}
      at={[x, y, 0]}
      moves="level"
      onMove={dragging((to) => ({ geofence: corners.with(index, [to[0], to[1]]) }))}
    />
  ));
}
