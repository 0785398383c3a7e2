import type { ResolvedSettings } from '../settings/settings.ts';
import type { Dynamics, MovingCapture } from './flight-time.ts';
import type { Optics } from './optics.ts';
import { mostPhotoSpeed } from './passing.ts';

/** Photogrammetry software corrects a rolling shutter's skew up to about this share of the picture's height. */
const MOST_SKEW_SHARE = 0.01;

/** The aircraft cruises no faster than blur allows this near to the surface. Nearer photos slow it one by one. */
const CRUISE_DISTANCE_IN_STANDOFFS = 0.8;

/** Any slower, and it is quicker to fly at full speed and stop for each photo. */
const LEAST_CRUISE_SPEED = 1.2;

/** How the aircraft flies, with the camera that it carries. */
export function dynamicsOf(
  settings: ResolvedSettings,
  { standoffM }: Optics,
): Dynamics & { yawRate: number } {
  const { speed, climbRate, descentRate, acceleration, jerk, landingSpeed, yawRate, reserve } = settings;
  const dynamics = {
    speed,
    climbRate,
    descentRate,
    acceleration,
    jerk,
    landingSpeed,
    yawRate,
    reserve: reserve / 100,
  };
  if (settings.capture === 'stop') return dynamics;

  const { blur, readoutTime, photoInterval, gimbalRate, turnsAtWaypoints } = settings;
  const moving: MovingCapture = {
    corridor: settings.acceptanceRadius,
    focalPixels: Math.ceil((settings.focalLength / settings.sensorWidth) * settings.imageWidth),
    exposure: 1 / settings.shutter,
    blur,
    readoutTime,
    skew: MOST_SKEW_SHARE * settings.imageHeight,
    photoInterval,
    gimbalRate,
    turnsAtWaypoints,
  };
  const sharpSpeed = Math.floor(10 * mostPhotoSpeed(CRUISE_DISTANCE_IN_STANDOFFS * standoffM, moving)) / 10;
  return {
    ...dynamics,
    speed: sharpSpeed < LEAST_CRUISE_SPEED ? speed : Math.min(speed, sharpSpeed),
    moving,
  };
}
