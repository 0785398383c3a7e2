import { toFile } from '../../../solver/geometry/frames.ts';
import { horizontalDistance, type FilePoint } from '../../../solver/geometry/vector.ts';
import { changeSettings, currentSettings } from '../../state/edits.ts';
import { usePlanning } from '../../state/planning.ts';
import { createWorkspaceStore, useWorkspace, type Tool, type VolumeId } from '../../state/workspace.ts';
import {
  boxBetween,
  drawnVolume,
  groundPoint,
  modelBounds,
  toCentimetres,
} from '../../ui/scene/new-marks.ts';
import { launchSitesOf, withLaunchSites } from './launch-sites.ts';

/** A control point, in file coordinates, that has no latitude and longitude yet. */
export const useNewControlPoint = createWorkspaceStore<{ point?: FilePoint }>({});

const nextKeepOut = (): VolumeId => ({ kind: 'keep-out', index: currentSettings().keepOuts?.length ?? 0 });

const keepOutHeightM = (): number => Math.max(Math.round(0.6 * modelBounds().max[2]), 10);

export const launchTool: Tool = {
  hint: 'Click open ground where the pads should be.',
  takesGround: true,
  click: ({ point }) =>
    changeSettings(withLaunchSites([...launchSitesOf(currentSettings()), groundPoint(point)])),
};

export const controlPointTool: Tool = {
  hint: 'Click a point of the model whose latitude and longitude you know.',
  click({ point }) {
    const { placement } = usePlanning.getState();
    if (placement) useNewControlPoint.setState({ point: toFile(placement.modelToLocal, point) });
  },
};

export const keepOutBoxTool: Tool = {
  hint: 'Drag across the ground from corner to corner.',
  draw: (from, to) => drawnVolume(nextKeepOut(), boxBetween(from, to, 0, keepOutHeightM())),
};

export const keepOutCylinderTool: Tool = {
  hint: 'Drag across the ground from the middle outwards.',
  draw(from, to) {
    const radius = Math.max(toCentimetres(horizontalDistance(from, to)), 0.5);
    return drawnVolume(nextKeepOut(), {
      shape: 'cylinder',
      name: '',
      base: [...groundPoint(from), 0],
      radius,
      height: keepOutHeightM(),
    });
  },
};

export const geofenceTool: Tool = {
  hint: 'Click the ground at each corner of the fence.',
  takesGround: true,
  repeats: true,
  finish: { label: 'Close the fence', leastPoints: 3, run: (geofence) => changeSettings({ geofence }) },
  click({ point }) {
    useWorkspace.setState(({ clickedPoints }) => ({ clickedPoints: [...clickedPoints, groundPoint(point)] }));
  },
};
