// The one camera, and the conversions between the window and the local frame.
import { PerspectiveCamera, Plane, Raycaster, Vector2, Vector3, type Ray } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { boundsOfPoints, centreOf, sizeOf } from '../../../solver/geometry/bounds.ts';
import { cameraAxes, halfExtent } from '../../../solver/geometry/camera.ts';
import {
  add,
  dot,
  length,
  scale,
  subtract,
  type Bounds,
  type Vec2,
  type Vec3,
} from '../../../solver/geometry/vector.ts';
import type { Hit } from '../../engine/engine.worker.ts';
import { groundUnder, useGroundStore } from '../../state/ground.ts';
import { usePlanning } from '../../state/planning.ts';
import { useProject } from '../../state/project.ts';

export const ORBIT_FOV = 38;
/** The share of the scene that a standard view fills. */
const FRAMED_SHARE = 0.86;
/** A ray that grazes the ground meets it absurdly far away. */
const FURTHEST_PICK_M = 20_000;

/** What the scene is drawn with. It copies the camera that the pointer turns, except while the operator looks through a drone's camera. */
export const camera = new PerspectiveCamera(ORBIT_FOV);

export const orbit = new PerspectiveCamera(ORBIT_FOV);
orbit.up.set(0, 0, 1);

export const controls = new OrbitControls(orbit);
controls.zoomToCursor = true;
controls.maxPolarAngle = 0.52 * Math.PI;
controls.minDistance = 1;
controls.maxDistance = FURTHEST_PICK_M;

/** Of the scene, in the window. */
export function viewportBox(): DOMRect {
  return document.querySelector('.scene')?.getBoundingClientRect() ?? new DOMRect(0, 0, 1, 1);
}

export function rayAt({ clientX, clientY }: { clientX: number; clientY: number }): Ray {
  const { left, top, width, height } = viewportBox();
  const caster = new Raycaster();
  caster.setFromCamera(
    new Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height),
    camera,
  );
  return caster.ray;
}

export function middleRay(): Ray {
  const { left, top, width, height } = viewportBox();
  return rayAt({ clientX: left + width / 2, clientY: top + height / 2 });
}

/** Pixels from the scene's top left corner. Undefined for a point behind the camera. */
export function toPixels(
  point: Vec3,
  { width, height }: { width: number; height: number },
): Vec2 | undefined {
  const { x, y, z } = new Vector3(...point).project(camera);
  return Math.abs(z) > 1 ? undefined : [((x + 1) / 2) * width, ((1 - y) / 2) * height];
}

function meet(ray: Ray, normal: Vector3, through: Vec3): Vec3 | undefined {
  const point = ray.intersectPlane(
    new Plane().setFromNormalAndCoplanarPoint(normal, new Vector3(...through)),
    new Vector3(),
  );
  return point && point.distanceTo(ray.origin) < FURTHEST_PICK_M ? point.toArray() : undefined;
}

export function onLevel(ray: Ray, z: number): Vec3 | undefined {
  return meet(ray, new Vector3(0, 0, 1), [0, 0, z]);
}

/** Where a ray first meets the ground. */
export function onGround(ray: Ray): Vec3 | undefined {
  const { ground } = useGroundStore.getState();
  if (!ground || ground.isLevel) return onLevel(ray, 0);
  const pointAt = (reachM: number): Vec3 => ray.at(reachM, new Vector3()).toArray();
  const isAbove = (reachM: number): boolean => pointAt(reachM)[2] > groundUnder(ground, pointAt(reachM))[2];
  // The camera may be inside a hill, which it then sees through.
  for (let from = 0, to = 0; from < FURTHEST_PICK_M; from = to) {
    to = from + Math.max(ground.grid.cellM / 2, from / 500);
    if (!isAbove(from) || isAbove(to)) continue;
    while (to - from > 0.005) {
      const middle = (from + to) / 2;
      if (isAbove(middle)) from = middle;
      else to = middle;
    }
    return groundUnder(ground, pointAt(to));
  }
  return undefined;
}

/** Moves the view over the ground, without turning it. */
export function panBy([east, north]: Vec2): void {
  for (const point of [orbit.position, controls.target]) point.add(new Vector3(east, north, 0));
  controls.update();
}

/** Where a ray meets the upright plane that faces the camera and holds `through`. */
export function onUpright(ray: Ray, through: Vec3): Vec3 | undefined {
  const normal = camera.position
    .clone()
    .sub(new Vector3(...through))
    .setZ(0);
  return normal.lengthSq() > 0 ? meet(ray, normal.normalize(), through) : undefined;
}

export async function onModel({ origin, direction }: Ray): Promise<Hit | undefined> {
  const { project } = useProject.getState();
  const { placedWith = {} } = usePlanning.getState();
  // The engine's own listener reports a dead worker. The click then meets nothing.
  return project?.engine
    .call((engine) => engine.pick(placedWith, origin.toArray(), direction.toArray()))
    .catch(() => undefined);
}

export const radiusOf = (bounds: Bounds): number => Math.max(length(sizeOf(bounds)) / 2, 0.5);

/** Looks along a heading and pitch, from just far enough to show every point. */
export function framePoints(points: Vec3[], heading: number, pitch: number): void {
  const { forward, right, up } = cameraAxes(heading, pitch);
  const { width, height } = viewportBox();
  const middle = centreOf(boundsOfPoints(points));
  const offsets = points.map((point) => subtract(point, middle));

  /** How far along `axis` and `forward` the camera stands when the outermost points touch the picture's two edges. */
  function fit(axis: Vec3, slope: number): { across: number; depth: number } {
    const reach = (side: number): number =>
      offsets.reduce(
        (most, offset) => Math.max(most, side * dot(offset, axis) - slope * dot(offset, forward)),
        -Infinity,
      );
    return { across: (reach(1) - reach(-1)) / 2, depth: (reach(1) + reach(-1)) / (2 * slope) };
  }
  const slope = FRAMED_SHARE * halfExtent(ORBIT_FOV);
  const [sideways, upwards] = [fit(right, (slope * width) / height), fit(up, slope)];
  const target = add(middle, add(scale(right, sideways.across), scale(up, upwards.across)));
  controls.target.set(...target);
  orbit.position.set(...subtract(target, scale(forward, Math.max(sideways.depth, upwards.depth, 2))));
  controls.update();
}

const afterFrame = new Set<(size: { width: number; height: number }) => void>();

/** For what is laid over the scene and must follow its camera. Returns the way to stop. */
export function followCamera(update: (size: { width: number; height: number }) => void): () => void {
  update(viewportBox());
  afterFrame.add(update);
  return () => void afterFrame.delete(update);
}

export function updateFollowers(size: { width: number; height: number }): void {
  for (const update of afterFrame) update(size);
}
