import { boundsOfPoints } from '../../solver/geometry/bounds.ts';
import { aimAlong } from '../../solver/geometry/camera.ts';
import type { Bounds, Vec3 } from '../../solver/geometry/vector.ts';
import { volumeReach, volumeTop } from '../../solver/geometry/volume.ts';
import type { STANDARD_VIEWS } from '../commands/menus.ts';
import { shownPlan, shownPreview } from '../planning/status.ts';
import { usePlanning, type Planning } from '../planning/store.ts';
import { currentSettings } from '../project/edits.ts';
import { useWorkspace } from '../shell/workspace.ts';
import { controls, frameBounds, orbit } from './viewport.ts';

export type StandardView = (typeof STANDARD_VIEWS)[number];

/** The heading and pitch of each. Straight down has no heading, so the view from above stops just short. */
const DIRECTIONS: Record<StandardView, [number, number]> = {
  viewOverview: [330, -24],
  viewTop: [0, -89.99],
  viewNorth: [180, -3],
  viewEast: [270, -3],
  viewSouth: [0, -3],
  viewWest: [90, -3],
};

/** What the operator is working on: the flights, or else the viewpoints, the subject or the whole model. */
function workBounds(planning: Planning): Bounds | undefined {
  const points: Vec3[] =
    shownPlan(planning)?.plan.drones.flatMap(({ track }) => track.map(({ position }) => position)) ?? [];
  const preview = shownPreview(planning);
  if (preview) points.push(preview.subjectBounds.min, ...preview.viewpoints.map(({ position }) => position));
  const { subjectBox } = currentSettings();
  if (points.length === 0 && subjectBox) {
    const [[x, y, z], reach] = [subjectBox.base, volumeReach(subjectBox)];
    points.push([x - reach, y - reach, z], [x + reach, y + reach, volumeTop(subjectBox)]);
  }
  return points.length > 0 ? boundsOfPoints(points) : planning.placement?.bounds;
}

export function showStandardView(view: StandardView): void {
  const bounds = workBounds(usePlanning.getState());
  useWorkspace.setState({ camera: undefined });
  if (bounds) frameBounds(bounds, ...DIRECTIONS[view]);
}

/** Brings the work into view from where the camera already looks. */
export function reframe(): void {
  const bounds = workBounds(usePlanning.getState());
  const { heading, pitch } = aimAlong(controls.target.clone().sub(orbit.position).toArray());
  if (bounds) frameBounds(bounds, heading, pitch);
}
