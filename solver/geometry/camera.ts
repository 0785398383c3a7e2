import { atan2, cos, sin, tan, toDegrees, toRadians, type Degrees } from './angle.ts';
import { cross, type Vec3 } from './vector.ts';

/** Unit vectors of a camera in the local frame. A gimbal keeps `right` level. */
export interface CameraAxes {
  forward: Vec3;
  right: Vec3;
  up: Vec3;
}

/** Heading is clockwise from north and pitch is positive upwards. */
export function cameraAxes(heading: Degrees, pitch: Degrees): CameraAxes {
  const east = sin(toRadians(heading));
  const north = cos(toRadians(heading));
  const level = cos(toRadians(pitch));
  const forward: Vec3 = [east * level, north * level, sin(toRadians(pitch))];
  const right: Vec3 = [north, -east, 0];
  return { forward, right, up: cross(right, forward) };
}

/** The heading and pitch that look along `direction`. */
export function aimAlong([east, north, up]: Vec3): { heading: Degrees; pitch: Degrees } {
  return {
    heading: (toDegrees(atan2(east, north)) + 360) % 360,
    pitch: toDegrees(atan2(up, Math.hypot(east, north))),
  };
}

/** Half the width of the picture at unit distance. */
export function halfExtent(fieldOfView: Degrees): number {
  return tan(toRadians(fieldOfView / 2));
}
