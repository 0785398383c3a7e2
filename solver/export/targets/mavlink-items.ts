// A flight as MAVLink mission items. PX4 and ArduCopter aim and wait differently, so each has a dialect.
import { modulo, type Vec3 } from '../../geometry/vector.ts';
import { toLatLon } from '../../georef/tangent-plane.ts';
import type { Limits } from '../../plan/plan.ts';
import { paceStops, startingState, type AutopilotRules, type PacedStop } from '../mission/pacing.ts';
import type { SortiePath } from '../mission/sorties.ts';
import type { PlacedPlan } from '../mission/target.ts';
import { rounded } from '../wording.ts';
import { acceptanceRadiusOf } from './parameters.ts';

const COMMAND = {
  waypoint: 16,
  land: 21,
  takeOff: 22,
  delay: 93,
  conditionYaw: 115,
  jump: 177,
  changeSpeed: 178,
  digicamControl: 203,
  gimbalPitchYaw: 1000,
  gimbalConfigure: 1001,
  imageStartCapture: 2000,
} as const;

export const FRAME = { aboveSea: 0, noPosition: 2, aboveHome: 3 } as const;
const SPEED_TYPE = { ground: 1, climb: 2, descent: 3 } as const;
/** Roll and pitch are held against the horizon, and yaw follows the aircraft. */
const GIMBAL_FLAGS = 4 | 8;
const NEGLIGIBLE_HOLD_SECONDS = 0.1;

export type Autopilot = 'px4' | 'ardupilot';

export interface MissionItem {
  command: number;
  frame: number;
  /** Seven, of which the last three are the position if there is one. Null stands for NaN. */
  params: (number | null)[];
}

export interface MavlinkMission {
  items: MissionItem[];
  mostLate: number;
}

const PX4: AutopilotRules = {
  speedIs: 'level',
  mostSpeed: 20,
  holdStep: 0.01,
  delayStep: 0.01,
  // With no hold at all it does not brake.
  least: { corner: 0.05, settle: 0.5, exposure: 0.5 },
};

/** ArduCopter's holds are whole seconds. A delay after a waypoint stops it too, however short. */
const ARDUCOPTER: AutopilotRules = { ...PX4, holdStep: 1, least: { ...PX4.least, settle: 1 } };

export const MOST_MAVLINK_SPEED = PX4.mostSpeed;

function command(id: number, ...params: (number | null)[]): MissionItem {
  const padding = Array.from({ length: 7 - params.length }, () => 0);
  return { command: id, frame: FRAME.noPosition, params: [...params, ...padding] };
}

function changeSpeed(type: number, metresPerSecond: number): MissionItem {
  return command(COMMAND.changeSpeed, type, metresPerSecond, -1);
}

/**
 * The next three parameters name a time of day, which a delay of zero would wait for. The autopilots ignore the
 * height, but Mission Planner refuses to write a delay that is below its altitude warning.
 */
function delay(seconds: number, heightM: number): MissionItem[] {
  return seconds > 0
    ? [command(COMMAND.delay, rounded(seconds, 2), -1, -1, -1, 0, 0, rounded(heightM, 2))]
    : [];
}

/** What the items of one sortie are written with. */
interface Dialect {
  autopilot: Autopilot;
  at: Positioned;
  limits: Limits;
  padZ: number;
}

type Positioned = (id: number, position: Vec3, params: number[]) => MissionItem;

function positioned({ pad }: SortiePath, { georeference }: PlacedPlan): Positioned {
  return (id, position, params) => {
    const { latitude, longitude } = toLatLon(georeference, position);
    // To ArduCopter a waypoint at height 0 means "keep the present height".
    const height = rounded(position[2] - pad[2], 2) || (id === COMMAND.waypoint ? 0.01 : 0);
    const place = [rounded(latitude, 8), rounded(longitude, 8), height];
    return { command: id, frame: FRAME.aboveHome, params: [...params, ...place] };
  };
}

function yawOf({ heading }: { heading: number }): number {
  return rounded(modulo(rounded(heading, 1), 360), 1);
}

function px4Stop(stop: PacedStop, newPitch: boolean, { at, limits, padZ }: Dialect): MissionItem[] {
  const pitch = rounded(stop.pitch, 1);
  const afterPhoto = delay(stop.delay, stop.position[2] - padZ);
  return [
    ...(newPitch ? [command(COMMAND.gimbalPitchYaw, pitch, 0, null, null, GIMBAL_FLAGS)] : []),
    at(COMMAND.waypoint, stop.position, [stop.hold, acceptanceRadiusOf(limits), 0, yawOf(stop)]),
    ...(stop.photo ? [command(COMMAND.imageStartCapture, 0, 0, 1), ...afterPhoto] : []),
  ];
}

/** Commands run during the navigation item that follows them, and wait behind a turn, so the turn goes last. */
function arduCopterStop(stop: PacedStop, newPitch: boolean, { at, limits, padZ }: Dialect): MissionItem[] {
  const wholeSeconds = Math.floor(stop.hold);
  const heightM = stop.position[2] - padZ;
  return [
    ...(newPitch ? [command(COMMAND.gimbalPitchYaw, rounded(stop.pitch, 0), 0, 0, 0, GIMBAL_FLAGS)] : []),
    command(COMMAND.conditionYaw, yawOf(stop), limits.yawRate ?? 0),
    at(COMMAND.waypoint, stop.position, [wholeSeconds, 0, 0, 0]),
    ...delay(stop.hold - wholeSeconds, heightM),
    ...(stop.photo ? [command(COMMAND.digicamControl, 0, 0, 0, 0, 1), ...delay(stop.delay, heightM)] : []),
  ];
}

function stopItems(stops: PacedStop[], dialect: Dialect): MissionItem[] {
  const write = dialect.autopilot === 'px4' ? px4Stop : arduCopterStop;
  return stops.flatMap((stop, index) => {
    const previous = index > 0 ? stops[index - 1] : undefined;
    const speed = stop.speed === previous?.speed ? [] : [changeSpeed(SPEED_TYPE.ground, stop.speed)];
    return [...speed, ...write(stop, stop.pitch !== previous?.pitch, dialect)];
  });
}

function opening(flight: SortiePath, { autopilot, at, limits }: Dialect): MissionItem[] {
  const [first] = flight.stops;
  const yaw = autopilot === 'px4' ? yawOf(first) : 0;
  const takeOff = flight.startsAloft ? [] : [at(COMMAND.takeOff, first.position, [0, 0, 0, yaw])];
  // The mission takes control of the gimbal. PX4 has no item for climb and descent rates.
  if (autopilot === 'px4') return [...takeOff, command(COMMAND.gimbalConfigure, -2, -2, -1, -1)];
  const rates = [
    changeSpeed(SPEED_TYPE.climb, limits.climbRate),
    changeSpeed(SPEED_TYPE.descent, limits.descentRate),
  ];
  return [...takeOff, ...rates];
}

/** Items count from 1 in this order, as jumps name them. */
export function mavlinkMission(flight: SortiePath, plan: PlacedPlan, autopilot: Autopilot): MavlinkMission {
  const { stops, laps, pad } = flight;
  const { limits } = plan;
  const dialect = { autopilot, at: positioned(flight, plan), limits, padZ: pad[2] };
  const rules = autopilot === 'px4' ? PX4 : ARDUCOPTER;
  const state = startingState(stops[0], pad, flight.startsAloft);
  const pace = (from: number, to?: number): PacedStop[] =>
    paceStops(stops.slice(from, to), state, limits, rules);
  const hover = (seconds: number): MissionItem[] => {
    const wait = rounded(Math.max(0, seconds), 2);
    state.clock += wait;
    return delay(wait, state.position[2] - pad[2]);
  };

  // The take-off ends at the first stop, where a waypoint would only cost time.
  const inward = pace(0, laps?.start);
  const skipsFirst = !flight.startsAloft && !inward[0].photo && inward[0].hold < NEGLIGIBLE_HOLD_SECONDS;
  const items = [...opening(flight, dialect), ...stopItems(inward.slice(skipsFirst ? 1 : 0), dialect)];
  let drift = 0;
  if (laps) {
    // A trial lap finds how late a lap ends. Paced from that lateness, it ends as late as it began.
    const trial = { ...state };
    paceStops(stops.slice(laps.start, laps.end), trial, limits, rules);
    items.push(...hover(trial.clock - laps.period - state.clock));

    const [lapStart, firstItem] = [state.clock, items.length + 1];
    items.push(...stopItems(pace(laps.start, laps.end), dialect));
    items.push(...hover(lapStart + laps.period - state.clock));
    if (laps.count > 1) items.push(command(COMMAND.jump, firstItem, laps.count - 1));
    drift = (laps.count - 1) * Math.abs(state.clock - lapStart - laps.period);
    items.push(...stopItems(pace(laps.end), dialect));
  }
  const lastYaw = autopilot === 'px4' ? yawOf(stops[stops.length - 1]) : 0;
  if (!flight.endsAloft) items.push(dialect.at(COMMAND.land, pad, [0, 0, 0, lastYaw]));
  return { items, mostLate: state.mostLate + drift };
}
