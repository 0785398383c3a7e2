// The MAVLink mission items that PX4 and ArduCopter share.
import { modulo, type Vec3 } from '../../geometry/vector.ts';
import { toLatLon } from '../../georef/tangent-plane.ts';
import type { Limits } from '../../plan/plan.ts';
import type { SortiePath } from '../mission/sorties.ts';
import type { PlacedPlan } from '../mission/target.ts';
import { rounded } from '../wording.ts';

export const COMMAND = {
  waypoint: 16,
  land: 21,
  takeOff: 22,
  delay: 93,
  conditionDelay: 112,
  conditionDistance: 114,
  conditionYaw: 115,
  jump: 177,
  changeSpeed: 178,
  digicamControl: 203,
  gimbalPitchYaw: 1000,
  gimbalConfigure: 1001,
  imageStartCapture: 2000,
  conditionGate: 4501,
} as const;

export const FRAME = { aboveSea: 0, noPosition: 2, aboveHome: 3 } as const;
export const SPEED_TYPE = { ground: 1, climb: 2, descent: 3 } as const;
/** Roll and pitch are held against the horizon, and yaw follows the aircraft. */
export const GIMBAL_FLAGS = 4 | 8;

export type Autopilot = 'px4' | 'ardupilot';

export interface MissionItem {
  command: number;
  frame: number;
  /** Seven, of which the last three are the position if there is one. Null stands for NaN. */
  params: (number | null)[];
}

export function command(id: number, ...params: (number | null)[]): MissionItem {
  const padding = Array.from({ length: 7 - params.length }, () => 0);
  return { command: id, frame: FRAME.noPosition, params: [...params, ...padding] };
}

export function changeSpeed(type: number, metresPerSecond: number): MissionItem {
  return command(COMMAND.changeSpeed, type, metresPerSecond, -1);
}

/**
 * The next three parameters name a time of day, which a delay of zero would wait for. The autopilots ignore the
 * height, but Mission Planner refuses to write a delay that is below its altitude warning.
 */
export function delay(seconds: number, heightM: number): MissionItem[] {
  return seconds > 0
    ? [command(COMMAND.delay, rounded(seconds, 2), -1, -1, -1, 0, 0, rounded(heightM, 2))]
    : [];
}

/** What the items of one sortie are written with. */
export interface Dialect {
  autopilot: Autopilot;
  at: Positioned;
  limits: Limits;
  padZ: number;
}

type Positioned = (id: number, position: Vec3, params: number[]) => MissionItem;

export function positioned({ pad }: SortiePath, { georeference }: PlacedPlan): Positioned {
  return (id, position, params) => {
    const { latitude, longitude } = toLatLon(georeference, position);
    // To ArduCopter a waypoint at height 0 means "keep the present height".
    const height = rounded(position[2] - pad[2], 2) || (id === COMMAND.waypoint ? 0.01 : 0);
    const place = [rounded(latitude, 8), rounded(longitude, 8), height];
    return { command: id, frame: FRAME.aboveHome, params: [...params, ...place] };
  };
}

export function yawOf({ heading }: { heading: number }): number {
  return rounded(modulo(rounded(heading, 1), 360), 1);
}
