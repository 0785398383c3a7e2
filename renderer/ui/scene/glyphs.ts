// Small shapes that stand for things in the scene. Each is about one unit across, with x right, y forward and z up.
import {
  BoxGeometry,
  BufferGeometry,
  CylinderGeometry,
  Float32BufferAttribute,
  Matrix4,
  TorusGeometry,
  Vector3,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { cameraAxes, halfExtent } from '../../../solver/geometry/camera.ts';
import type { Vec3 } from '../../../solver/geometry/vector.ts';
import type { Camera } from '../../../solver/plan/plan.ts';
import type { Pose } from '../../../solver/settings/site.ts';

const APEX: Vec3 = [0, 0, 0];

export function poseMatrix(
  { position, heading, pitch }: Pose,
  size: number,
  matrix = new Matrix4(),
): Matrix4 {
  const axes = cameraAxes(heading, pitch);
  const [right, forward, up] = [axes.right, axes.forward, axes.up].map((axis) =>
    new Vector3(...axis).multiplyScalar(size),
  );
  return matrix.makeBasis(right, forward, up).setPosition(...position);
}

/** The corners of the picture at unit distance. */
function pictureCorners({ horizontalFov, verticalFov }: Camera): Vec3[] {
  const [x, z] = [halfExtent(horizontalFov), halfExtent(verticalFov)];
  return [
    [-x, 1, -z],
    [x, 1, -z],
    [x, 1, z],
    [-x, 1, z],
  ];
}

/** A camera's view as a pyramid. Its shading is painted on, so that its colour stays close to the legend's. */
export function coneGeometry(camera: Camera): BufferGeometry {
  const [a, b, c, d] = pictureCorners(camera);
  const faces: [Vec3[], number][] = [
    [[APEX, b, a], 0.5],
    [[APEX, c, b], 0.68],
    [[APEX, d, c], 1],
    [[APEX, a, d], 0.68],
    [[a, b, c, a, c, d], 0.85],
  ];
  const shades = faces.flatMap(([corners, shade]) => corners.flatMap(() => [shade, shade, shade]));
  return new BufferGeometry()
    .setAttribute(
      'position',
      new Float32BufferAttribute(
        faces.flatMap(([corners]) => corners.flat()),
        3,
      ),
    )
    .setAttribute('color', new Float32BufferAttribute(shades, 3));
}

/** The edges of a camera's view, as pairs of points. */
export function frustumGeometry(camera: Camera): BufferGeometry {
  const corners = pictureCorners(camera);
  const pairs = corners.flatMap((corner, index) => [APEX, corner, corner, corners[(index + 1) % 4]]);
  return new BufferGeometry().setAttribute('position', new Float32BufferAttribute(pairs.flat(), 3));
}

export function quadcopterGeometry(): BufferGeometry {
  const arms = [1, -1].map((way) => new BoxGeometry(1.1, 0.09, 0.07).rotateZ((way * Math.PI) / 4));
  const rotors = [0, 1, 2, 3].map((quarter) =>
    new TorusGeometry(0.24, 0.045, 5, 14).translate(0.4, 0.4, 0.05).rotateZ((quarter * Math.PI) / 2),
  );
  return mergeGeometries([new BoxGeometry(0.28, 0.5, 0.2).translate(0, 0.04, 0), ...arms, ...rotors]);
}

export function padGeometry(): BufferGeometry {
  return new CylinderGeometry(0.5, 0.5, 0.06, 24).rotateX(Math.PI / 2);
}
