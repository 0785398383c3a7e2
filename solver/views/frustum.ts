import type { Degrees } from '../geometry/angle.ts';
import { cameraAxes, halfExtent } from '../geometry/camera.ts';
import type { Camera } from '../plan/plan.ts';

/** The directions that a camera's picture holds. */
export class Frustum {
  /** Forward, then right and up, each divided by the picture's half extent. */
  private readonly axes: number[];

  /** A `share` below 1 leaves out the picture's rim. */
  constructor(camera: Camera, heading: Degrees, pitch: Degrees, share = 1) {
    const { forward, right, up } = cameraAxes(heading, pitch);
    const halfWidth = share * halfExtent(camera.horizontalFov);
    const halfHeight = share * halfExtent(camera.verticalFov);
    this.axes = [
      ...forward,
      ...right.map((value) => value / halfWidth),
      ...up.map((value) => value / halfHeight),
    ];
  }

  contains(x: number, y: number, z: number): boolean {
    const { axes } = this;
    const depth = x * axes[0] + y * axes[1] + z * axes[2];
    return (
      Math.abs(x * axes[3] + y * axes[4]) <= depth &&
      Math.abs(x * axes[6] + y * axes[7] + z * axes[8]) <= depth
    );
  }
}
