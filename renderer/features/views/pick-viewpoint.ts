import { Ray, Vector3 } from 'three';
import { distance, horizontalDistance, type Vec3 } from '../../../solver/geometry/vector.ts';
import { currentViewpoints } from '../../state/selection.ts';
import { useWorkspace, type Selection } from '../../state/workspace.ts';
import { camera, onModel, toPixels, viewportBox } from '../../ui/scene/viewport.ts';
import { VIEWPOINTS_LAYER } from './viewpoint-cones.tsx';

const PICK_RADIUS_PX = 14;

async function isInSight(point: Vec3): Promise<boolean> {
  const eye = camera.position.clone();
  const hit = await onModel(new Ray(eye, new Vector3(...point).sub(eye).normalize()));
  return !hit || distance(hit.point, eye.toArray()) > distance(point, eye.toArray());
}

export async function viewpointAt(ray: Ray): Promise<Selection | undefined> {
  if (useWorkspace.getState().hiddenLayers.includes(VIEWPOINTS_LAYER)) return undefined;
  const box = viewportBox();
  const pointer = toPixels(ray.at(10 * camera.near, new Vector3()).toArray(), box);
  const offsets = currentViewpoints().map(({ id, pose }) => {
    const pixels = toPixels(pose.position, box);
    return { id, pose, offPx: pixels && pointer ? horizontalDistance(pixels, pointer) : Infinity };
  });
  for (const { id, pose } of offsets
    .filter(({ offPx }) => offPx < PICK_RADIUS_PX)
    .sort((a, b) => a.offPx - b.offPx)) {
    if (await isInSight(pose.position)) return { kind: 'viewpoint', id };
  }
  return undefined;
}
