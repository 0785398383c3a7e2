// Settings that fit the time that a sortie really took.
import { InputError } from '../errors.ts';
import { distance, type Vec3 } from '../geometry/vector.ts';
import { formatDuration } from '../settings/duration.ts';
import { DELAYS, legKind, stillAirSeconds, type Dynamics } from './flight-time.ts';
import { cornerSeconds, isMoving } from './passing.ts';

/** A point of a sortie's track. */
interface TimedPoint {
  t: number;
  position: Vec3;
  pad?: boolean;
  /** Where it is passed without a stop: at a corner, or `between` two waypoints. */
  speed?: number;
  between?: boolean;
}

export interface StopwatchFit {
  settings: { acceleration: number; jerk: number };
  /** What the sortie should take in still air by the plan's own settings, and by the fitted ones. */
  expectedSeconds: number;
  fittedSeconds: number;
}

/** The ranges of the two settings. */
export const ACCELERATION = { least: 0.2, most: 10 };
export const JERK = { least: 0.1, most: 100 };
const BISECTIONS = 40;

/** The waits are written in the mission, so they are the same for any aircraft. */
function sortieSeconds(sortie: readonly TimedPoint[], dynamics: Dynamics): number {
  const waypoints = sortie.filter(({ between }) => !between);
  return waypoints.slice(1).reduce((sum, to, index) => {
    const [from, , next] = waypoints.slice(index, index + 3);
    if (distance(from.position, to.position) === 0) return sum + (to.t - from.t) / (1 + dynamics.reserve);
    const seconds = stillAirSeconds(from.position, to.position, dynamics, legKind(from.pad, to.pad));
    if (!to.speed || !isMoving(dynamics)) return sum + seconds;
    return (
      sum + seconds - DELAYS.settling - 2 * cornerSeconds(from.position, to.position, next.position, dynamics)
    );
  }, 0);
}

/** The same aircraft, with every change of speed made `factor` times as quickly. */
function quickened({ acceleration, jerk }: Dynamics, factor: number): StopwatchFit['settings'] {
  const within = (value: number, { least, most }: typeof JERK): number =>
    Number(Math.min(most, Math.max(least, value)).toPrecision(3));
  return {
    acceleration: within(acceleration * factor, ACCELERATION),
    jerk: within(jerk * factor ** 2, JERK),
  };
}

/**
 * One time can fit only one thing. An aircraft keeps the speeds that its mission sets, so what is fitted is how briskly
 * it starts and stops. `flownSeconds` runs from the start of the mission until the aircraft has landed.
 */
export function fitToStopwatch(
  sortie: readonly TimedPoint[],
  dynamics: Dynamics,
  flownSeconds: number,
): StopwatchFit {
  const secondsAt = (factor: number): number =>
    sortieSeconds(sortie, { ...dynamics, ...quickened(dynamics, factor) });
  let [slow, quick] = [1 / 64, 64];
  const expectedSeconds = sortieSeconds(sortie, dynamics);
  if (!(flownSeconds >= secondsAt(quick) && flownSeconds <= secondsAt(slow))) {
    const [least, most, expected] = [secondsAt(quick), secondsAt(slow), expectedSeconds].map(formatDuration);
    throw new InputError(
      `No aircraft flies this sortie in ${formatDuration(flownSeconds)} at the plan's speeds: it takes from ${least} to ${most}.`,
      `Check the drone, the sortie and the unit. It was expected to take ${expected}, from take-off to landing.`,
    );
  }
  for (let step = 0; step < BISECTIONS; step++) {
    const factor = Math.sqrt(slow * quick);
    if (secondsAt(factor) >= flownSeconds) slow = factor;
    else quick = factor;
  }
  return { settings: quickened(dynamics, slow), expectedSeconds, fittedSeconds: secondsAt(slow) };
}
