import {
  IconArrowBarToDown,
  IconArrowsDiagonal,
  IconArrowsMove,
  IconArrowsVertical,
  IconRotate,
} from '@tabler/icons-react';
import { aimAlong, cameraAxes } from '../../../solver/geometry/camera.ts';
import { add, dot, horizontalDistance, scale, subtract, type Vec3 } from '../../../solver/geometry/vector.ts';
import { volumeTop, type Volume } from '../../../solver/geometry/volume.ts';
import { currentSettings } from '../../state/edits.ts';
import { withHeight, withVolume, type MarkedVolume } from '../../state/volumes.ts';
import { dragging, Handle } from '../../ui/scene/handle.tsx';
import { toCentimetres } from '../../ui/scene/new-marks.ts';

const LEAST_SIDE_M = 0.5;
const side = (metres: number): number => Math.max(toCentimetres(metres), LEAST_SIDE_M);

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
