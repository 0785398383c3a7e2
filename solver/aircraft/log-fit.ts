// Settings that fit the moves in a flight's log. A stopwatch gives one time, and so fits one thing. A log gives a time
// for each move, short and long, which tells the jerk from the acceleration.
import { clamp, type Vec3 } from '../geometry/vector.ts';
import { DELAYS, moveOf, type Dynamics } from './flight-time.ts';
import { cornerSeconds, type MovingDynamics } from './passing.ts';
import { ACCELERATION, JERK, type StopwatchFit } from './stopwatch.ts';

/** A move starts and ends too gently to be timed, so the clock runs only while it is this far from both ends. */
export const UNTIMED_END_M = 0.5;

/** From one stop to the next, with any corners that were flown through. */
export interface FlownMove {
  waypoints: Vec3[];
  seconds: number;
}

export interface LogFit extends StopwatchFit {
  settings: StopwatchFit['settings'] & { landingSpeed?: number };
  moves: number;
  /** What the moves took. The other two times are of the same moves. */
  flownSeconds: number;
}

/** Most autopilots are tuned to about this acceleration for the root of their jerk. It decides what a log leaves open. */
const USUAL_ACCELERATION_PER_ROOT_JERK = 2;
/** The misfit, as a share of the time flown, that is worth as much as being e times from that. */
const WEIGHT_OF_USUAL = 0.004;
/** With fewer moves than about this, as when a flight never stops, that weight grows until it alone decides. */
const FEW_MOVES = 8;
/** The aircraft trails its target, so this much of its settling falls while the clock runs. From the simulated flights. */
const TRAILING_SECONDS = 0.08;
const SEARCH = { steps: 12, rounds: 4, narrowing: 5 };

/** The time from rest until a move has covered the untimed end. */
function untimedSeconds({ acceleration, jerk }: Dynamics): number {
  const rising = acceleration / jerk;
  const byJerk = Math.cbrt((6 * UNTIMED_END_M) / jerk);
  const byAcceleration =
    rising / 2 + Math.sqrt(Math.max(0, (2 * UNTIMED_END_M) / acceleration - rising ** 2 / 12));
  return DELAYS.jerkEasing / 2 + (byJerk <= rising ? byJerk : byAcceleration);
}

function modelledSeconds({ waypoints }: FlownMove, dynamics: MovingDynamics): number {
  let seconds = TRAILING_SECONDS - 2 * untimedSeconds(dynamics);
  for (let index = 1; index < waypoints.length; index++) {
    const [before, at, after] = waypoints.slice(index - 1, index + 2);
    seconds +=
      moveOf(before, at, dynamics).seconds - (after ? 2 * cornerSeconds(before, at, after, dynamics) : 0);
  }
  return seconds;
}

/** The result does not depend on the acceleration and the jerk that `dynamics` has. */
export function fitToMoves(moves: readonly FlownMove[], dynamics: MovingDynamics): LogFit {
  const total = (secondsOf: (move: FlownMove) => number): number =>
    moves.reduce((sum, move) => sum + secondsOf(move), 0);
  const flownSeconds = total(({ seconds }) => seconds);
  const weight = WEIGHT_OF_USUAL * (1 + (FEW_MOVES / moves.length) ** 2);
  // Errors are not squared, so that one move in a gust or under the pilot's thumb counts little.
  const misfitOf = (settings: StopwatchFit['settings']): number => {
    const fitted = { ...dynamics, ...settings };
    const unusual = Math.log(
      settings.acceleration / Math.sqrt(settings.jerk) / USUAL_ACCELERATION_PER_ROOT_JERK,
    );
    return (
      total((move) => Math.abs(modelledSeconds(move, fitted) - move.seconds)) / flownSeconds +
      weight * Math.abs(unusual)
    );
  };

  const middleOf = ({ least, most }: typeof JERK): number => Math.sqrt(least * most);
  let best = { settings: { acceleration: middleOf(ACCELERATION), jerk: middleOf(JERK) }, misfit: Infinity };
  for (let round = 0; round < SEARCH.rounds; round++) {
    const around = (centre: number, { least, most }: typeof JERK): number[] =>
      Array.from({ length: 2 * SEARCH.steps + 1 }, (_, step) => {
        const share = (step / SEARCH.steps - 1) / 2 / SEARCH.narrowing ** round;
        return Number(clamp(centre * (most / least) ** share, least, most).toPrecision(3));
      });
    const jerks = around(best.settings.jerk, JERK);
    for (const acceleration of around(best.settings.acceleration, ACCELERATION)) {
      for (const jerk of jerks) {
        const misfit = misfitOf({ acceleration, jerk });
        if (misfit < best.misfit) best = { settings: { acceleration, jerk }, misfit };
      }
    }
  }
  return {
    settings: best.settings,
    moves: moves.length,
    flownSeconds,
    expectedSeconds: total((move) => modelledSeconds(move, dynamics)),
    fittedSeconds: total((move) => modelledSeconds(move, { ...dynamics, ...best.settings })),
  };
}
