import { aimAlong } from '../../../solver/geometry/camera.ts';
import type { Bounds, Vec3 } from '../../../solver/geometry/vector.ts';
import { volumeReach, volumeTop } from '../../../solver/geometry/volume.ts';
import { currentSettings } from '../../state/edits.ts';
import { shownPlan, shownPreview } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { hasProject } from '../../state/project.ts';
import { useWorkspace } from '../../state/workspace.ts';
import type { Command } from '../../ui/command.ts';
import { controls, framePoints, orbit } from '../../ui/scene/viewport.ts';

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

/** Brings the work into view from where the camera already looks. */
export function reframe(): void {
  const { heading, pitch } = aimAlong(controls.target.clone().sub(orbit.position).toArray());
  frameWork(heading, pitch);
}

function viewCommand(id: string, label: string, shortcut: string, heading: number, pitch: number): Command {
  return {
    id,
    label,
    shortcut,
    menu: { title: 'View', group: 1 },
    run() {
      useWorkspace.setState({ camera: undefined });
      frameWork(heading, pitch);
    },
    isEnabled: hasProject,
  };
}

export const overviewCommand = viewCommand('viewOverview', 'Overview', '0', 330, -24);

export const STANDARD_VIEW_COMMANDS = [
  overviewCommand,
  // Straight down has no heading, so this stops just short of it.
  viewCommand('viewTop', 'From above', '1', 0, -89.99),
  viewCommand('viewNorth', 'From the north', '2', 180, -3),
  viewCommand('viewEast', 'From the east', '3', 270, -3),
  viewCommand('viewSouth', 'From the south', '4', 0, -3),
  viewCommand('viewWest', 'From the west', '5', 90, -3),
];
