// Where a camera looks, from the angles that makers write. Their frame is north, east and down, with x forward.
import { Euler, MathUtils, Quaternion, Vector3 } from 'three';
import { aimAlong } from '../../geometry/camera.ts';
import { modulo } from '../../geometry/vector.ts';

export interface Aim {
  heading: number;
  pitch: number;
}

/** A camera that is rolled further than this is on its side, and its right edge tells nothing of its heading. */
const MOST_ROLL_DEGREES = 45;

const TO_STRAIGHT_DOWN = new Quaternion().setFromAxisAngle(new Vector3(0, 1, 0), -Math.PI / 2);

function rotationOf(yaw: number, pitch: number, roll: number): Quaternion {
  const [x, y, z] = [roll, pitch, yaw].map(MathUtils.degToRad);
  return new Quaternion().setFromEuler(new Euler(x, y, z, 'ZYX'));
}

/** In a gimbal's own order of yaw, roll and pitch, straight down is no special case, so the 180° flip vanishes. */
function aimOf(rotation: Quaternion): Aim {
  const { x: roll, y: pitch, z: yaw } = new Euler().setFromQuaternion(rotation, 'ZXY');
  if (Math.abs(MathUtils.radToDeg(roll)) <= MOST_ROLL_DEGREES)
    return { heading: modulo(MathUtils.radToDeg(yaw), 360), pitch: MathUtils.radToDeg(pitch) };
  const { x: north, y: east, z: down } = new Vector3(1, 0, 0).applyQuaternion(rotation);
  return aimAlong([east, north, -down]);
}

/** Degrees, where a pitch of -90 looks straight down. */
export function aimOfAngles(yaw: number, pitch: number, roll = 0): Aim {
  return aimOf(rotationOf(yaw, pitch, roll));
}

/** Degrees, where a pitch of 0 looks straight down. */
export function aimOfMappingAngles(yaw: number, pitch: number, roll = 0): Aim {
  return aimOf(rotationOf(yaw, pitch, roll).multiply(TO_STRAIGHT_DOWN));
}

/** Undefined for the zeros or NaNs that stand for no attitude. */
export function aimOfQuaternion([w, x, y, z]: readonly number[]): Aim | undefined {
  const rotation = new Quaternion(x, y, z, w);
  return Math.abs(rotation.length() - 1) < 0.1 ? aimOf(rotation.normalize()) : undefined;
}

/** A camera that always pitches with the aircraft, to within this, is reporting the aircraft's attitude. */
const SAME_PITCH_DEGREES = 2;

/** PX4 gives a photo the gimbal's attitude if there is one, and otherwise the aircraft's, without saying which. */
export function isAircraftAttitude(photos: readonly { pitch?: number; aircraftPitch?: number }[]): boolean {
  const alike = photos.filter(
    ({ pitch = NaN, aircraftPitch = 0 }) => Math.abs(pitch - aircraftPitch) < SAME_PITCH_DEGREES,
  );
  return alike.length >= 0.8 * photos.length;
}
