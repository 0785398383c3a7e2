import { filePoint, toLocal } from '../../../solver/geometry/frames.ts';
import type { Settings } from '../../../solver/settings/settings.ts';
import { groundUnder, useGround } from '../../state/ground.ts';
import { useLiveSettings } from '../../state/volumes.ts';
import { MARKS_LAYER, useLayer, useWorkspace } from '../../state/workspace.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { Anchor } from '../../ui/scene/anchor.tsx';
import { dragging, Handle } from '../../ui/scene/handle.tsx';
import { SceneLabel } from '../../ui/scene/scene-label.tsx';
import { LaunchSiteHandles } from './launch-site-handles.tsx';
import { MoveModelHandles, useCanMoveModel } from './move-model.tsx';
import { useNewControlPoint } from './site-tools.ts';

function FenceHandles({ corners }: { corners: NonNullable<Settings['geofence']> }) {
  const ground = useGround();
  return corners.map(([x, y], index) => (
    <Handle
      key={index}
      label={`Drag fence corner ${index + 1}`}
      at={groundUnder(ground, [x, y])}
      moves="ground"
      onMove={dragging((to) => ({ geofence: corners.with(index, [to[0], to[1]]) }))}
    />
  ));
}

export function SiteLabels({ project, placement }: ProjectProps) {
  const settings = useLiveSettings();
  const { step, tool, clickedPoints } = useWorkspace();
  const newControlPoint = useNewControlPoint(({ point }) => point);
  const isShown = useLayer(MARKS_LAYER);
  const ground = useGround();
  const canMoveModel = useCanMoveModel();
  if (!isShown) return null;

  const controlPoints = [
    ...(settings.controlPoints ?? []).map(({ model }) => filePoint(model)),
    ...(newControlPoint ? [newControlPoint] : []),
  ];
  const isOnSite = step === 'site';
  return (
    <>
      {isOnSite &&
        controlPoints.map((point, index) => (
          <Anchor key={index} at={toLocal(placement.modelToLocal, point)}>
            <span className="scene-dot" />
            <SceneLabel colour="var(--brand)">Point {index + 1}</SceneLabel>
          </Anchor>
        ))}
      {clickedPoints.map((corner, index) => (
        <Anchor key={index} at={groundUnder(ground, corner)}>
          <span className="scene-dot" />
        </Anchor>
      ))}
      {canMoveModel && isOnSite && !tool && <MoveModelHandles project={project} placement={placement} />}
      <LaunchSiteHandles />
      {settings.geofence && isOnSite && !tool && <FenceHandles corners={settings.geofence} />}
    </>
  );
}
