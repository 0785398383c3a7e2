// The directions that a picture holds, with the axes of solver/views/frustum.ts.
import { add, all, dot, greatest, mul } from './lanes';

let forwardX = f32x4(0, 0, 0, 0);
let forwardY = f32x4(0, 0, 0, 0);
let forwardZ = f32x4(0, 0, 0, 0);
let rightX = f32x4(0, 0, 0, 0);
let rightY = f32x4(0, 0, 0, 0);
let upX = f32x4(0, 0, 0, 0);
let upY = f32x4(0, 0, 0, 0);
let upZ = f32x4(0, 0, 0, 0);

/** Forward, right and up. The camera does not roll, so right is level. Axes of zero hold every direction. */
export function setFrustum(fx: f32, fy: f32, fz: f32, rx: f32, ry: f32, ux: f32, uy: f32, uz: f32): void {
  forwardX = all(fx);
  forwardY = all(fy);
  forwardZ = all(fz);
  rightX = all(rx);
  rightY = all(ry);
  upX = all(ux);
  upY = all(uy);
  upZ = all(uz);
}

export function isInFrustum(x: v128, y: v128, z: v128): v128 {
  const across = f32x4.abs(add(mul(x, rightX), mul(y, rightY)));
  const up = f32x4.abs(dot(x, y, z, upX, upY, upZ));
  return f32x4.le(greatest(across, up), dot(x, y, z, forwardX, forwardY, forwardZ));
}
