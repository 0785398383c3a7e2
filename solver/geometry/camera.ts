import { cross, RADIANS_PER_DEGREE, type Vec3 } from './vector.ts';

/** Unit vectors of a camera in the local frame. A gimbal keeps `right` level. */
export interface CameraAxes {
  forward: Vec3;
  right: Vec3;
  up: Vec3;
}

/** Heading is clockwise from north and pitch is positive upwards, both in degrees. */
export function cameraAxes(heading: number, pitch: number): CameraAxes {
  const east = Math.sin(heading * RADIANS_PER_DEGREE);
  const north = Math.cos(heading * RADIANS_PER_DEGREE);
  const level = Math.cos(pitch * RADIANS_PER_DEGREE);
  const forward: Vec3 = [east * level, north * level, Math.sin(pitch * RADIANS_PER_DEGREE)];
  const right: Vec3 = [north, -east, 0];
  return { forward, right, up: cross(right, forward) };
}

/** The heading and pitch that look along `direction`. */
export function aimAlong([east, north, up]: Vec3): { heading: number; pitch: number } {
  return {
    heading: (Math.atan2(east, north) / RADIANS_PER_DEGREE + 360) % 360,
    pitch: Math.atan2(up, Math.hypot(east, north)) / RADIANS_PER_DEGREE,
  };
}

/** Half the width of the picture at unit distance, for a field of view in degrees. */
export function halfExtent(fieldOfView: number): number {
  return Math.tan((fieldOfView / 2) * RADIANS_PER_DEGREE);
}
