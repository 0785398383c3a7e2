import { toFile } from '../../../solver/geometry/frames.ts';
import { horizontalDistance, lerp, type FilePoint, type Vec3 } from '../../../solver/geometry/vector.ts';
import { toLatLon, type LatLon } from '../../../solver/georef/tangent-plane.ts';
import { groundHeightsNear, heightRange } from '../../../solver/site/ground.ts';
import { changeSettings, currentSettings } from '../../state/edits.ts';
import { useGroundStore } from '../../state/ground.ts';
import { mapOrigin } from '../../state/map.ts';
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

/** The bottom and top of a new keep-out volume: it stands on the ground all over, however that slopes. */
function keepOutSpan([x, y]: Vec3, reachM: number): [number, number] {
  const { ground } = useGroundStore.getState();
  const { lowest, highest } = heightRange(
    ground && !ground.isLevel ? groundHeightsNear(ground, x, y, reachM) : [0],
  );
  return [Math.floor(lowest) + 0, Math.ceil(highest) + Math.max(Math.round(0.6 * modelBounds().max[2]), 10)];
}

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

/** Gives the new control point its place. Two of them take over from an origin. */
export function placeNewControlPoint({ latitude, longitude }: LatLon): void {
  const { point } = useNewControlPoint.getState();
  if (!point) return;
  useNewControlPoint.setState({ point: undefined });
  const controlPoints = [...(currentSettings().controlPoints ?? []), { model: point, latitude, longitude }];
  changeSettings({
    controlPoints,
    ...(controlPoints.length > 1 && { origin: undefined, heading: undefined }),
  });
}

export const controlPlaceTool: Tool = {
  hint: 'Click the same point on the map. Roofs lean in aerial photos, so the foot of a wall is best.',
  takesMapOnly: true,
  click({ point }) {
    const origin = mapOrigin();
    if (origin) placeNewControlPoint(toLatLon(origin, point));
  },
};

export const keepOutBoxTool: Tool = {
  hint: 'Drag across the ground from corner to corner.',
  draw: (from, to) =>
    drawnVolume(
      nextKeepOut(),
      boxBetween(from, to, ...keepOutSpan(lerp(from, to, 0.5), horizontalDistance(from, to) / 2)),
    ),
};

export const keepOutCylinderTool: Tool = {
  hint: 'Drag across the ground from the middle outwards.',
  draw(from, to) {
    const radius = Math.max(toCentimetres(horizontalDistance(from, to)), 0.5);
    const [bottom, top] = keepOutSpan(from, radius);
    return drawnVolume(nextKeepOut(), {
      shape: 'cylinder',
      name: '',
      base: [...groundPoint(from), bottom],
      radius,
      height: top - bottom,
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
