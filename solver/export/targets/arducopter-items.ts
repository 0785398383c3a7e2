// ArduCopter runs commands during the navigation item that follows them. They wait behind a condition, and are skipped
// if the leg ends first.
import { TRIGGER_HOLD_SECONDS } from '../../aircraft/passing.ts';
import { horizontalDistance } from '../../geometry/vector.ts';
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
import { PX4 } from './px4-items.ts';

/** ArduCopter's holds are whole seconds. A delay after a waypoint stops it too, however short. */
export const ARDUCOPTER: AutopilotRules = { ...PX4, holdStep: 1, least: { ...PX4.least, settle: 1 } };

const TRIGGER = command(COMMAND.digicamControl, 0, 0, 0, 0, 1);

/** A turn runs on past a corner, so it starts as soon as the photo before it is taken. */
function withEarlyTurns(stops: readonly PacedStop[]): PacedStop[] {
  let heading = stops.at(-1)?.heading ?? 0;
  const turned = stops.toReversed().map((stop) => {
    if (stop.photo) heading = stop.heading;
    return { ...stop, heading };
  });
  return turned.toReversed();
}

/** The turn goes last, since what follows waits for it. */
function aimItems(stop: PacedStop, previous: PacedStop | undefined, { limits }: Dialect): MissionItem[] {
  const tilts = stop.pitch !== previous?.pitch;
  const turns = !limits.moving || stop.heading !== previous?.heading;
  const aim = [
    ...(tilts ? [command(COMMAND.gimbalPitchYaw, rounded(stop.pitch, 0), 0, 0, 0, GIMBAL_FLAGS)] : []),
    ...(turns ? [command(COMMAND.conditionYaw, yawOf(stop), limits.yawRate ?? 0)] : []),
  ];
  const isExposing = aim.length > 0 && previous?.passing && previous.photo;
  return isExposing ? [command(COMMAND.conditionDelay, TRIGGER_HOLD_SECONDS), ...aim] : aim;
}

function arrivalItems(stop: PacedStop, { at, padZ }: Dialect): MissionItem[] {
  const wholeSeconds = Math.floor(stop.hold);
  const heightM = stop.position[2] - padZ;
  return [
    at(COMMAND.waypoint, stop.position, [wholeSeconds, 0, 0, 0]),
    ...delay(stop.hold - wholeSeconds, heightM),
    ...(stop.photo ? [TRIGGER, ...delay(stop.delay, heightM)] : []),
  ];
}

export function arduCopterStops(paced: readonly PacedStop[], dialect: Dialect): MissionItem[][] {
  const stops = dialect.limits.moving ? withEarlyTurns(paced) : paced;
  return stops.map((stop, index) => {
    const aim = aimItems(stop, stops[index - 1], dialect);
    if (!stop.passing?.between) return [...aim, ...arrivalItems(stop, dialect)];

    const legEnd = stops.find((later, place) => place > index && !later.passing?.between) ?? stop;
    const leftM = rounded(horizontalDistance(stop.position, legEnd.position), 2);
    return [...aim, command(COMMAND.conditionDistance, leftM), TRIGGER];
  });
}
