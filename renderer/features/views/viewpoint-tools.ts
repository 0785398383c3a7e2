import { aimAlong } from '../../../solver/geometry/camera.ts';
import { clamp, scale, subtract, type Vec3 } from '../../../solver/geometry/vector.ts';
import { resolveSettings } from '../../../solver/settings/settings.ts';
import type { Pose } from '../../../solver/settings/site.ts';
import { changeSettings, currentSettings } from '../../state/edits.ts';
import { usePlanning } from '../../state/planning.ts';
import { changeViewpoint, selectedViewpoint } from '../../state/selection.ts';
import { idOfEdit } from '../../state/viewpoint-edits.ts';
import { select, type Click, type Tool } from '../../state/workspace.ts';
import { roundedPoint, usualSizeM } from '../../ui/scene/new-marks.ts';

/** Aims along `direction`, as nearly as the gimbal can. */
function aimedPose(position: Vec3, direction: Vec3): Pose {
  const { aircraft, minPitch: lowest, maxPitch: highest } = currentSettings();
  const { minPitch, maxPitch } = resolveSettings({ aircraft });
  const { heading, pitch } = aimAlong(direction);
  const reachable = clamp(Math.round(pitch), lowest ?? minPitch, highest ?? maxPitch);
  return { position: roundedPoint(position), heading: Math.round(heading) % 360, pitch: reachable };
}

function addViewpoint({ point, ray }: Click): void {
  const { viewpointEdits = [], standoff, clearance = 5 } = currentSettings();
  const { views, planned } = usePlanning.getState();
  const awayM =
    standoff ?? (views ?? planned)?.result.standoffM ?? Math.max(1.5 * usualSizeM(), 3 * clearance);
  const direction = ray.direction.toArray();
  changeSettings({
    viewpointEdits: [
      ...viewpointEdits,
      { pose: aimedPose(subtract(point, scale(direction, awayM)), direction) },
    ],
  });
  select({ kind: 'viewpoint', id: idOfEdit(viewpointEdits.length) });
}

export const addViewpointTool: Tool = {
  hint: 'Click the surface to photograph. The viewpoint will see it from your side.',
  click: addViewpoint,
};

export const aimViewpointTool: Tool = {
  hint: 'Click the surface that this viewpoint should look at.',
  actsOnSelection: true,
  click({ point }) {
    const viewpoint = selectedViewpoint();
    if (!viewpoint) return;
    const { position } = viewpoint.pose;
    changeViewpoint(viewpoint, { pose: { ...aimedPose(position, subtract(point, position)), position } });
  },
};
