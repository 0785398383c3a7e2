import type { Degrees } from '../geometry/angle.ts';
import { cameraAxes, halfExtent } from '../geometry/camera.ts';
import type { Camera } from '../plan/plan.ts';

/** The directions that a camera's picture holds. */
export class Frustum {
  /** Forward, then right and up, each divided by the picture's half extent. Right is level, and has no z. */
  readonly axes: number[];

  /** A `share` below 1 leaves out the picture's rim. */
  constructor(camera: Camera, heading: Degrees, pitch: Degrees, share = 1) {
    const { forward, right, up } = cameraAxes(heading, pitch);
    const halfWidth = share * halfExtent(camera.horizontalFov);
    const halfHeight = share * halfExtent(camera.verticalFov);
    this.axes = [
      forward[0],
      forward[1],
      forward[2],
      right[0] / halfWidth,
      right[1] / halfWidth,
      up[0] / halfHeight,
      up[1] / halfHeight,
      up[2] / halfHeight,
    ];
  }

  contains(x: number, y: number, z: number): boolean {
    const { axes } = this;
    const depth = x * axes[0] + y * axes[1] + z * axes[2];
    return (
      Math.abs(x * axes[3] + y * axes[4]) <= depth &&
      Math.abs(x * axes[5] + y * axes[6] + z * axes[7]) <= depth
    );
  }
}
