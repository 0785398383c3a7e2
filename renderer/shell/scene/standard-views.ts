import { aimAlong } from '../../../solver/geometry/camera.ts';
import type { Bounds, Vec3 } from '../../../solver/geometry/vector.ts';
import { volumeReach, volumeTop } from '../../../solver/geometry/volume.ts';
import { currentSettings } from '../../state/edits.ts';
import { shownPlan, shownPreview } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { controls, framePoints, orbit } from '../../ui/scene/viewport.ts';
import type { STANDARD_VIEWS } from '../menus.ts';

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

function cornersOf({ min, max }: Bounds): Vec3[] {
  return [min, max].flatMap(([x]) =>
    [min, max].flatMap(([, y]) => [min, max].map(([, , z]): Vec3 => [x, y, z])),
  );
}

/** What the operator is working on: the flights, or else the viewpoints, the subject or the whole model. */
function workPoints(): Vec3[] {
  const planning = usePlanning.getState();
  const plan = shownPlan(planning)?.plan;
  if (plan) {
    const footprint = plan.model?.outline.map(([x, y]): Vec3 => [x, y, 0]) ?? [];
    return [...footprint, ...plan.drones.flatMap(({ track }) => track.map(({ position }) => position))];
  }
  const preview = shownPreview(planning);
  if (preview)
    return [...cornersOf(preview.subjectBounds), ...preview.viewpoints.map(({ position }) => position)];

  const { subjectBox } = currentSettings();
  if (!subjectBox) return planning.placement ? cornersOf(planning.placement.bounds) : [];
  const [[x, y, z], reach] = [subjectBox.base, volumeReach(subjectBox)];
  return cornersOf({ min: [x - reach, y - reach, z], max: [x + reach, y + reach, volumeTop(subjectBox)] });
}

function frameWork(heading: number, pitch: number): void {
  const points = workPoints();
  if (points.length > 0) framePoints(points, heading, pitch);
}

export function showStandardView(view: StandardView): void {
  useWorkspace.setState({ camera: undefined });
  frameWork(...DIRECTIONS[view]);
}

/** Brings the work into view from where the camera already looks. */
export function reframe(): void {
  const { heading, pitch } = aimAlong(controls.target.clone().sub(orbit.position).toArray());
  frameWork(heading, pitch);
}
