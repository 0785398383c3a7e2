import { IconArrowsMove, IconArrowsVertical } from '@tabler/icons-react';
import type { Vec3 } from '../../../solver/geometry/vector.ts';
import { changeViewpoint, useSelectedViewpoint } from '../../state/selection.ts';
import type { ShownViewpoint } from '../../state/viewpoint-edits.ts';
import { useHasTool, useWorkspace } from '../../state/workspace.ts';
import { Handle } from '../../ui/scene/handle.tsx';

function MoveHandles({ viewpoint }: { viewpoint: ShownViewpoint }) {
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

export function ViewpointHandles() {
  const viewpoint = useSelectedViewpoint();
  const hasTool = useHasTool();
  return viewpoint && !hasTool && <MoveHandles viewpoint={viewpoint} />;
}
