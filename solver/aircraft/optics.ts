import { InputError } from '../errors.ts';
import { atan, cos, sin, toDegrees, toRadians } from '../geometry/angle.ts';
import { sizeOf } from '../geometry/bounds.ts';
import { halfExtent } from '../geometry/camera.ts';
import { clamp, length, type Bounds } from '../geometry/vector.ts';
import type { ResolvedSettings } from '../settings/settings.ts';

/** A surface counts as shown within this many stand-offs, where it has half the stated resolution. */
export const RANGE_IN_STANDOFFS = 2;

/** And within 75° of face-on: flatter than that, features no longer match. */
export const LEAST_COSINE = cos(toRadians(75));

/** Angles are degrees, and sizes pixels. */
interface Camera {
  horizontalFov: number;
  verticalFov: number;
  imageWidth: number;
  imageHeight: number;
  minPitch: number;
  maxPitch: number;
}

/** The camera as it is used on this subject. */
export interface Optics {
  camera: Camera;
  standoffM: number;
  rangeM: number;
  /** The highest pitch that a chosen viewpoint may have. */
  highestAim: number;
  /** Centimetres a pixel, for each metre of distance. */
  gsdPerMetre: number;
}

/** Leaves a shell outside the clearance that is thick enough to hold viewpoints. */
const LEAST_STANDOFF_IN_CLEARANCES = 1.2;

/** From here the sides of a picture of a wall are still within a given range. */
const STANDOFF_IN_RANGES = 0.7;

function fieldOfView(sensorMm: number, focalLengthMm: number): number {
  return 2 * toDegrees(atan(sensorMm / 2 / focalLengthMm));
}

function usualStandoff(subjectBounds: Bounds, clearance: number): number {
  return Math.max(Math.round(clamp(length(sizeOf(subjectBounds)) / 5, 12, 30)), 2.4 * clearance);
}

/** `stepM` is how far the model may stand proud of the real surface, to which a given range is measured. */
export function chooseOptics(settings: ResolvedSettings, subjectBounds: Bounds, stepM = 0): Optics {
  const { sensorWidth, sensorHeight, focalLength, imageWidth, imageHeight, minPitch, maxPitch } = settings;
  const { standoff, gsd, range, clearance, paper, highestAim } = settings;
  const gsdPerMetre = (100 * sensorWidth) / focalLength / imageWidth;
  const leastM = LEAST_STANDOFF_IN_CLEARANCES * clearance;
  const withinRangeM = Math.max(leastM, STANDOFF_IN_RANGES * (range ?? Infinity));
  const standoffM =
    standoff ??
    (gsd === undefined ? Math.min(usualStandoff(subjectBounds, clearance), withinRangeM) : gsd / gsdPerMetre);
  if (range !== undefined && range < standoffM) {
    const cause = `A range of ${range} m is less than the stand-off of ${standoffM.toFixed(1)} m, so no photo would count.`;
    throw new InputError(cause, 'Give a longer range, or a shorter stand-off and clearance.', 'range');
  }
  if (standoffM < leastM - 1e-9) {
    const least =
      gsd === undefined
        ? `a stand-off of ${Math.ceil(leastM * 10) / 10} m`
        : `a resolution of ${Math.ceil(leastM * gsdPerMetre * 100) / 100} cm/px`;
    throw new InputError(
      `There is no room for any viewpoint: a stand-off of ${standoffM.toFixed(1)} m is not well outside the clearance of ${clearance} m.`,
      `Give ${least} or more, or lower the clearance.`,
      gsd === undefined ? 'standoff' : 'gsd',
    );
  }

  const horizontalFov = fieldOfView(sensorWidth, focalLength);
  const verticalFov = fieldOfView(sensorHeight, focalLength);
  const side = Math.min(horizontalFov, verticalFov);
  const pixels = Math.min(imageWidth, imageHeight);
  const frame = paper
    ? { horizontalFov: side, verticalFov: side, imageWidth: pixels, imageHeight: pixels }
    : { horizontalFov, verticalFov, imageWidth, imageHeight };
  return {
    camera: { ...frame, minPitch, maxPitch },
    standoffM,
    rangeM: range === undefined ? RANGE_IN_STANDOFFS * standoffM : Math.max(standoffM, range - stepM),
    highestAim,
    gsdPerMetre,
  };
}

/** Of a wall that faces the camera at the stand-off. */
export function pictureAreaM2({ camera, standoffM }: Optics): number {
  return 4 * standoffM ** 2 * halfExtent(camera.horizontalFov) * halfExtent(camera.verticalFov);
}

/** The sines of the lowest and the highest elevation that some tilt of the gimbal brings into the picture. */
export function gimbalSines({ minPitch, maxPitch, verticalFov }: Optics['camera']): [number, number] {
  const half = 0.45 * verticalFov;
  const rounding = 1e-6;
  return [
    sin(toRadians(Math.max(-90, minPitch - half))) - rounding,
    sin(toRadians(Math.min(90, maxPitch + half))) + rounding,
  ];
}

/** Whether the gimbal reaches a direction, given the sine of its elevation. */
export function gimbalReach(camera: Optics['camera']): (sine: number) => boolean {
  const [least, greatest] = gimbalSines(camera);
  return (sine) => sine >= least && sine <= greatest;
}

/** From 0 to 1: how well a ray shows the surface that it meets, by its distance and incidence. */
export function rayQuality(distanceM: number, cosine: number, standoffM: number): number {
  return cosine * Math.min(1, standoffM / distanceM);
}
