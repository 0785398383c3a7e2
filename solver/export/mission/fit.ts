// Makes a flight fit a target: fewer laps, or parts that meet in a long hover. Otherwise it says what to change.
import { InfeasibleError } from '../../errors.ts';
import { formatDuration } from '../../settings/duration.ts';
import { SortieTooLongError } from '../too-long.ts';
import { allowedLateness } from './pacing.ts';
import type { SortiePath, Stop } from './sorties.ts';
import type { FormattedSortie, PlacedPlan, Target } from './target.ts';

/** The time that a pilot needs to load and start the next file while the aircraft hovers. */
const RELOAD_SECONDS = 60;
/** The hover that a part keeps after its last photo. */
const LAST_WAIT_SECONDS = 1;
/** A new plan packs its sorties differently, so a suggested value leaves this much room. */
const SUGGESTED_SHARE = 0.8;

export interface FittedSortie {
  flight: SortiePath;
  formatted: FormattedSortie;
}

/** The greatest whole number up to `most` that passes, or 0. Whatever passes, less passes too. */
function greatest(most: number, passes: (count: number) => boolean): number {
  if (passes(most)) return most;
  let [low, high] = [0, most];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle;
    else high = middle;
  }
  return low;
}

function idleFrom(stop: Stop): number {
  return (stop.photo?.time ?? stop.arrival) + LAST_WAIT_SECONDS;
}

/** The first `count` stops, which end in a hover. */
function head(flight: SortiePath, count: number): SortiePath {
  const last = flight.stops[count - 1];
  const stops = [...flight.stops.slice(0, count - 1), { ...last, departure: idleFrom(last) }];
  return { ...flight, stops, laps: undefined, endsAloft: true };
}

/** What follows the first `count` stops, from the end of the hover at the last of them. */
function tail(flight: SortiePath, count: number): SortiePath {
  const last = flight.stops[count - 1];
  const stops = [{ ...last, arrival: last.departure, photo: undefined }, ...flight.stops.slice(count)];
  return { ...flight, stops, startsAloft: true };
}

export function sortieName({ drone, sortie }: SortiePath): string {
  return `Sortie ${sortie + 1} of drone ${drone + 1}`;
}

function split(flight: SortiePath, plan: PlacedPlan, target: Target, label: string): FittedSortie[] {
  const formatted = target.format(flight, plan);
  if (!formatted.excess) return [{ flight, formatted }];

  const fitting = greatest(
    flight.stops.length - 1,
    (count) => !target.format(head(flight, count), plan).excess,
  );
  const hover = flight.stops
    .slice(0, fitting)
    .findLastIndex((stop) => stop.departure - idleFrom(stop) >= RELOAD_SECONDS);
  if (hover > 0) {
    return [head(flight, hover + 1), tail(flight, hover + 1)].flatMap((part) =>
      split(part, plan, target, label),
    );
  }
  const start = flight.startsAloft ? flight.stops[0].arrival : 0;
  const fittingSeconds = (flight.stops[Math.max(0, fitting - 1)].arrival - start) * (1 + plan.limits.reserve);
  const seconds = SUGGESTED_SHARE * fittingSeconds;
  throw new SortieTooLongError(
    `${sortieName(flight)} is too long for ${label}: it ${formatted.excess}. It has no hover long enough to load another file in.`,
    Math.max(60, 30 * Math.floor(seconds / 30)),
  );
}

function withFittingLaps(flight: SortiePath, plan: PlacedPlan, target: Target, label: string): FittedSortie {
  const withLaps = (count: number): SortiePath => ({
    ...flight,
    laps: flight.laps && { ...flight.laps, count },
  });
  const count = greatest(Math.max(1, Math.min(flight.laps?.count ?? 1, target.mostLaps(flight))), (laps) => {
    const { excess, mostLate } = target.format(withLaps(laps), plan);
    return !excess && (laps === 1 || mostLate <= allowedLateness(plan.limits));
  });
  const fitted = withLaps(Math.max(1, count));
  const formatted = target.format(fitted, plan);
  if (!formatted.excess) return { flight: fitted, formatted };

  const fitting = greatest(flight.stops.length, (stops) => !target.format(head(flight, stops), plan).excess);
  const viewpoints = Math.floor((SUGGESTED_SHARE * plan.viewpoints.length * fitting) / flight.stops.length);
  throw new InfeasibleError(
    `One lap of drone ${flight.drone + 1} is too long for ${label}: it ${formatted.excess}.`,
    `Plan again with ${Math.max(1, viewpoints)} viewpoints or fewer, or with an endurance, which cuts the lap into sorties.`,
    'viewpoints',
  );
}

function checkTiming(
  { flight, formatted }: FittedSortie,
  plan: PlacedPlan,
  target: Target,
  label: string,
): void {
  const { speed } = plan.limits;
  if (formatted.mostLate > allowedLateness(plan.limits)) {
    const cause = `${sortieName(flight)} would run ${formatDuration(formatted.mostLate)} late in ${label}`;
    if (speed > target.mostSpeed) {
      const remedy = `Plan again with a speed of ${target.mostSpeed} m/s or less.`;
      throw new InfeasibleError(
        `${cause}, which flies no faster than ${target.mostSpeed} m/s.`,
        remedy,
        'speed',
      );
    }
    const remedy = 'Plan again with a longer time for each photo.';
    throw new InfeasibleError(`${cause}, which needs time at each stop.`, remedy, 'photoTime');
  }
}

/** The files of one flight, in the order that they are flown. */
export function fitSortie(
  flight: SortiePath,
  plan: PlacedPlan,
  target: Target,
  label: string,
): FittedSortie[] {
  const parts = flight.laps
    ? [withFittingLaps(flight, plan, target, label)]
    : split(flight, plan, target, label);
  for (const part of parts) checkTiming(part, plan, target, label);
  return parts;
}

export function checkPitches(plan: PlacedPlan, target: Target, label: string): void {
  const [least, most] = target.pitchRange(plan);
  const pitches = plan.viewpoints.map(({ pitch }) => Math.round(10 * pitch) / 10);
  const beyond = pitches.find((pitch) => pitch < least || pitch > most);
  if (beyond === undefined) return;
  const [setting, which, limit] =
    beyond > most ? ['maxPitch', 'highest', most] : ['minPitch', 'lowest', least];
  throw new InfeasibleError(
    `Viewpoint ${pitches.indexOf(beyond) + 1} has a gimbal pitch of ${beyond}°, but ${label} takes ${least}° to ${most}°.`,
    `Plan again with a ${which} gimbal pitch of ${limit}°.`,
    setting,
  );
}
