// Drags and turns the model over the map. Both change only the origin and the heading.
import { IconArrowsMove, IconRotate } from '@tabler/icons-react';
import { aimAlong, cameraAxes } from '../../../solver/geometry/camera.ts';
import { add, modulo, scale, type Vec2, type Vec3 } from '../../../solver/geometry/vector.ts';
import { toLatLon } from '../../../solver/georef/tangent-plane.ts';
import { changeSettings, currentSettings, useSettings } from '../../state/edits.ts';
import { groundUnder, useGround } from '../../state/ground.ts';
import { mapOrigin, useIsMapShown } from '../../state/map.ts';
import { placementSettled } from '../../state/placement.ts';
import { usePlanning } from '../../state/planning.ts';
import { useProject } from '../../state/project.ts';
import { useWorkspace } from '../../state/workspace.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { Handle } from '../../ui/scene/handle.tsx';
import { panBy, radiusOf } from '../../ui/scene/viewport.ts';

function currentHeading(): number {
  return currentSettings().heading ?? useProject.getState().project?.model.ownHeading ?? 0;
}

/** A model that is placed by its coordinates or by control points is placed better than a hand can do it. */
export function useCanMoveModel(): boolean {
  const { origin, controlPoints = [] } = useSettings();
  const isPlaced = usePlanning(({ placement }) => Boolean(placement?.georeference));
  return useIsMapShown() && (origin !== undefined || !isPlaced) && controlPoints.length === 0;
}

export async function moveModel(shift: Vec2, turn: number): Promise<void> {
  const from = mapOrigin();
  if (!from) return;
  const { latitude, longitude } = toLatLon(from, shift);
  changeSettings({
    origin: { latitude, longitude, altitude: currentSettings().origin?.altitude },
    ...(turn !== 0 && { heading: Math.round(10 * modulo(currentHeading() + turn, 360)) / 10 }),
  });
  // The frame has moved with the model, so the view moves back, and the map seems to have stood still.
  if (await placementSettled()) panBy([-shift[0], -shift[1]]);
  useWorkspace.setState({ draggedModel: undefined });
}

function drag(shift: Vec2, turn: number, isFinal: boolean): void {
  useWorkspace.setState({ draggedModel: { shift, turn } });
  if (isFinal) void moveModel(shift, turn);
}

export function MoveModelHandles({ project, placement }: ProjectProps) {
  const { shift, turn } = useWorkspace(({ draggedModel }) => draggedModel) ?? { shift: [0, 0], turn: 0 };
  const { heading = project.model.ownHeading } = useSettings();
  const middle = groundUnder(useGround(), shift);
  const arm = scale(cameraAxes(heading + turn + 90, 0).forward, 0.9 * radiusOf(placement.bounds));
  const turnTo = ([x, y]: Vec3): number => aimAlong([x, y, 0]).heading - heading - 90;
  return (
    <>
      <Handle
        label="Drag the model"
        at={middle}
        moves="level"
        onMove={([x, y], isFinal) => drag([x, y], 0, isFinal)}
      >
        <IconArrowsMove />
      </Handle>
      <Handle
        label="Turn the model"
        at={add(middle, arm)}
        moves="level"
        onMove={(to, isFinal) => drag([0, 0], turnTo(to), isFinal)}
      >
        <IconRotate />
      </Handle>
    </>
  );
}
