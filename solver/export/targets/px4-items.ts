import type { AutopilotRules, PacedStop } from '../mission/pacing.ts';
import { rounded } from '../wording.ts';
import {
  COMMAND,
  command,
  delay,
  GIMBAL_FLAGS,
  yawOf,
  type Dialect,
  type MissionItem,
} from './mavlink-commands.ts';
import { acceptanceRadiusOf } from './parameters.ts';

export const PX4: AutopilotRules = {
  speedIs: 'level',
  mostSpeed: 20,
  holdStep: 0.01,
  delayStep: 0.01,
  // With no hold at all it does not brake.
  least: { corner: 0.05, settle: 0.5, exposure: 0.5 },
};

const GATE_IGNORES_HEIGHT = 0;

/** Between waypoints a gate holds back the photo, while the aircraft flies on with the next waypoint's heading. */
function px4Stop(
  stop: PacedStop,
  previous: PacedStop | undefined,
  { at, limits, padZ }: Dialect,
): MissionItem[] {
  const tilt = command(COMMAND.gimbalPitchYaw, rounded(stop.pitch, 1), 0, null, null, GIMBAL_FLAGS);
  const afterPhoto = delay(stop.delay, stop.position[2] - padZ);
  return [
    ...(stop.pitch === previous?.pitch ? [] : [tilt]),
    stop.passing?.between
      ? at(COMMAND.conditionGate, stop.position, [0, GATE_IGNORES_HEIGHT, 0, 0])
      : at(COMMAND.waypoint, stop.position, [stop.hold, acceptanceRadiusOf(limits), 0, yawOf(stop)]),
    ...(stop.photo ? [command(COMMAND.imageStartCapture, 0, 0, 1), ...afterPhoto] : []),
  ];
}

export function px4Stops(stops: readonly PacedStop[], dialect: Dialect): MissionItem[][] {
  return stops.map((stop, index) => px4Stop(stop, stops[index - 1], dialect));
}
