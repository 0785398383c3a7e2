// A flight as MAVLink mission items. PX4 and ArduCopter aim and wait differently, so each has a dialect.
import { paceStops, startingState, type PacedStop } from '../mission/pacing.ts';
import type { SortiePath } from '../mission/sorties.ts';
import type { PlacedPlan } from '../mission/target.ts';
import { rounded } from '../wording.ts';
import { ARDUCOPTER, arduCopterStops } from './arducopter-items.ts';
import {
  changeSpeed,
  COMMAND,
  command,
  delay,
  positioned,
  SPEED_TYPE,
  yawOf,
  type Autopilot,
  type Dialect,
  type MissionItem,
} from './mavlink-commands.ts';
import { PX4, px4Stops } from './px4-items.ts';

const NEGLIGIBLE_HOLD_SECONDS = 0.1;

export const MOST_MAVLINK_SPEED = PX4.mostSpeed;

export interface MavlinkMission {
  items: MissionItem[];
  mostLate: number;
}

function stopItems(stops: PacedStop[], dialect: Dialect): MissionItem[] {
  const write = dialect.autopilot === 'px4' ? px4Stops : arduCopterStops;
  return write(stops, dialect).flatMap((items, index) => {
    const { speed } = stops[index];
    return speed === stops[index - 1]?.speed ? items : [changeSpeed(SPEED_TYPE.ground, speed), ...items];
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
