// Names and grips that are laid over the scene.
import type { CSSProperties } from 'react';
import { volumeTop } from '../../../solver/geometry/volume.ts';
import { positionAt } from '../../../solver/plan/track.ts';
import { toLocal } from '../../../solver/project/move-marks.ts';
import { formatDuration } from '../../../solver/settings/duration.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { useShownPlan } from '../../state/plan-status.ts';
import { playbackTime } from '../../state/playback.ts';
import { useSelectedViewpoint } from '../../state/selection.ts';
import { isSelected, markedVolumes, useLiveSettings } from '../../state/volumes.ts';
import { useLayer, useWorkspace } from '../../state/workspace.ts';
import { droneColour } from '../../ui/colours.ts';
import { Anchor } from '../../ui/scene/anchor.tsx';
import { FenceHandles, LaunchHandle, ViewpointHandles, VolumeHandles } from '../volumes/volume-handles.tsx';

export const accent = (colour: string): CSSProperties => ({ '--accent': colour }) as CSSProperties;

function DroneLabels({ planned: { plan, timetable } }: { planned: TimedPlan }) {
  return plan.drones.map((drone, index) => (
    <Anchor
      key={index}
      at={() => positionAt(drone, timetable.startsAt + playbackTime(), plan.limits.acceleration)}
    >
      <span
        className="scene-label drone-label"
        style={accent(droneColour(index))}
        title={`Drone ${index + 1}`}
      >
        {index + 1}
      </span>
    </Anchor>
  ));
}

function MarkLabels({ modelToLocal }: { modelToLocal: number[] }) {
  const settings = useLiveSettings();
  const { selection, step, tool, fenceCorners, newControlPoint } = useWorkspace();
  const controlPoints = [
    ...(settings.controlPoints ?? []).map(({ model }) => model),
    ...(newControlPoint ? [newControlPoint] : []),
  ];
  const isOnSite = step === 'site';
  return (
    <>
      {markedVolumes(settings).map((marked) => {
        const { id, volume, label, colour, latency } = marked;
        if (isSelected(id, selection) && !tool)
          return <VolumeHandles key={`${id.kind} ${id.index}`} marked={marked} />;
        return (
          <Anchor key={`${id.kind} ${id.index}`} at={[volume.base[0], volume.base[1], volumeTop(volume)]}>
            <span className="scene-label" style={accent(colour)}>
              {label}
              {latency !== undefined && ` · ${latency === null ? 'excluded' : formatDuration(latency)}`}
            </span>
          </Anchor>
        );
      })}
      {isOnSite &&
        controlPoints.map((point, index) => (
          <Anchor key={index} at={toLocal(modelToLocal, point)}>
            <span className="scene-dot" />
            <span className="scene-label">Point {index + 1}</span>
          </Anchor>
        ))}
      {fenceCorners.map((corner, index) => (
        <Anchor key={index} at={[...corner, 0]}>
          <span className="scene-dot" />
        </Anchor>
      ))}
      {settings.launch && !tool && <LaunchHandle launch={settings.launch} />}
      {settings.geofence && isOnSite && !tool && <FenceHandles corners={settings.geofence} />}
    </>
  );
}

export function Labels({ modelToLocal }: { modelToLocal: number[] }) {
  const planned = useShownPlan();
  const viewpoint = useSelectedViewpoint();
  const hasTool = useWorkspace(({ tool }) => tool !== undefined);
  const [showsDrones, showsMarks] = [useLayer('drones'), useLayer('marks')];
  return (
    <div className="scene-labels">
      {planned && showsDrones && <DroneLabels planned={planned} />}
      {showsMarks && <MarkLabels modelToLocal={modelToLocal} />}
      {viewpoint && !hasTool && <ViewpointHandles viewpoint={viewpoint} />}
    </div>
  );
}
