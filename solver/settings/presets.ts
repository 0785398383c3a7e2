import presets from '../../assets/aircraft.json' with { type: 'json' };

export type AircraftName = keyof typeof presets;

/** Units are those of the settings of the same names, which override a preset's values one by one. */
export interface Aircraft {
  label: string;
  /** What its flight times rest on: `simulated` flights, `documented` limits, or nothing (`unmeasured`). */
  timing: string;
  sensorWidth: number;
  sensorHeight: number;
  focalLength: number;
  imageWidth: number;
  imageHeight: number;
  minPitch: number;
  maxPitch: number;
  speed: number;
  climbRate: number;
  descentRate: number;
  acceleration: number;
  jerk: number;
  landingSpeed: number;
  yawRate: number;
  photoInterval: number;
  readoutTime: number;
  endurance: number;
  chargeTime: number;
}

export const AIRCRAFT: Readonly<Record<AircraftName, Aircraft>> = presets;
export const AIRCRAFT_NAMES = Object.keys(presets) as AircraftName[];
