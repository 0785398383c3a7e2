// The reserve is slack. Sorties start on the timetable, so one that is on time takes its photos earlier than planned,
// and the wait until a late one takes them again is longer by that drift. The solver knows nothing of drift, so it is
// given a stricter problem, in one of two ways.
import { earlyShare, type Dynamics } from '../aircraft/flight-time.ts';
import { clamp } from '../geometry/vector.ts';
import { photosOfDrones, worstAge } from '../plan/track.ts';
import type { RoutingProblem, Walk } from '../routing/types.ts';
import { dronesOf, loopOf, type Loop } from './loop.ts';
import { PAD } from './network.ts';
import { roundTrips } from './routing-problem.ts';

export interface StricterProblem {
  problem: RoutingProblem;
  /** The most that a drone can run ahead of its track. */
  driftSeconds: number;
  /** Turns a walk of this problem into one of the true problem. */
  trueWalk(walk: Walk): Walk;
}

/** Shorter sorties drift less, but none is held to less than this many round trips to the furthest viewpoint. */
const LEAST_SORTIE_IN_ROUND_TRIPS = 1.5;

/** The drift may take this share of the time that the most urgent viewpoint has to spare over a battery change. */
const SHARE_OF_SPARE_TIME = 0.8;

function unchanged(problem: RoutingProblem): StricterProblem {
  return { problem, driftSeconds: 0, trueWalk: (walk) => walk };
}

/** The longest sortie whose drift is about `wantedDrift`. */
function sortieWithDrift(
  problem: RoutingProblem,
  endurance: number,
  wantedDrift: number,
  share: number,
): number {
  const least = Math.min(endurance, LEAST_SORTIE_IN_ROUND_TRIPS * Math.max(...roundTrips(problem)));
  return clamp(wantedDrift / share, least, endurance);
}

/**
 * For drones that share no viewpoint: every battery change counts as longer by the drift, since only a wait that spans
 * one can grow. `stretch` is the factor by which the latencies are expected to be missed.
 */
export function withLongerTurnaround(
  problem: RoutingProblem,
  dynamics: Dynamics,
  stretch = 1,
): StricterProblem {
  const { depot, latency } = problem;
  const share = earlyShare(dynamics);
  if (!depot || share === 0) return unchanged(problem);

  const spare = Math.min(...roundTrips(problem).map((trip, vertex) => stretch * latency[vertex] - trip));
  const wantedDrift = SHARE_OF_SPARE_TIME * (spare - depot.turnaround);
  const endurance = sortieWithDrift(problem, depot.endurance, wantedDrift, share);
  const driftSeconds = share * endurance;
  const turnaround = depot.turnaround + driftSeconds;
  // A wait that must span several battery changes is charged for each, and grows only once.
  const refund = (seconds: number): number =>
    driftSeconds * Math.max(0, Math.floor(seconds / (endurance + turnaround)) - 1);
  return {
    problem: {
      ...problem,
      latency: latency.map((seconds) => seconds + refund(seconds)),
      depot: { ...depot, endurance, turnaround },
    },
    driftSeconds,
    trueWalk: ({ stops, holds }) => ({
      stops,
      holds: holds.map((hold, index) => (stops[index] === depot.vertex ? hold - driftSeconds : hold)),
      offset: 0,
    }),
  };
}

/** For any drones: every latency counts as shorter by the drift, which is kept to about `wantedDrift`. */
export function withShorterLatencies(
  problem: RoutingProblem,
  dynamics: Dynamics,
  wantedDrift: number,
): StricterProblem {
  const { depot } = problem;
  const share = earlyShare(dynamics);
  if (!depot || share === 0) return unchanged(problem);

  const endurance = sortieWithDrift(problem, depot.endurance, wantedDrift, share);
  const driftSeconds = share * endurance;
  // A latency that the drift alone would use up stays a limit for the solver. The loops then miss it, and are refused.
  const latency = problem.latency.map((seconds) => Math.max(seconds - driftSeconds, seconds / 4));
  return { ...unchanged({ ...problem, latency, depot: { ...depot, endurance } }), driftSeconds };
}

/** Through rounding alone, a wait may seem longer than its limit by this factor. */
export const MET = 1 + 1e-9;

/** Each stop's longest wait for a photo over its limit, however the reserve is used; 0 if it is not in `loops`. */
export function stretchesOf(loops: readonly Loop[], latency: Float64Array, dynamics: Dynamics): number[] {
  const photos = photosOfDrones(dronesOf(loops), latency.length, earlyShare(dynamics));
  return photos.map((own, stop) => (own.length > 0 ? worstAge(own) / latency[stop] : 0));
}

export function stretchOfLoops(loops: readonly Loop[], latency: Float64Array, dynamics: Dynamics): number {
  return Math.max(...stretchesOf(loops, latency, dynamics));
}

const REST_BISECTIONS = 12;

/**
 * For a drone that shares no viewpoint: its loop, with rests on the pad that are short enough for the latencies;
 * undefined if none are. On the move, a loop whose estimated times met them may miss them by a little.
 */
export function withRestsThatMeet(loop: Loop, latency: Float64Array, dynamics: Dynamics): Loop | undefined {
  const meets = (tried: Loop): boolean => stretchOfLoops([tried], latency, dynamics) <= MET;
  const shortenedBy = (seconds: number): Loop => {
    const visits = loop.visits.map((visit) =>
      visit.stop === PAD ? { ...visit, wait: Math.max(0, visit.wait - seconds) } : visit,
    );
    return loopOf(loop.pad, visits, loop.arrivals[0]);
  };
  if (meets(loop)) return loop;
  let [tooLittle, enough] = [0, Math.max(...loop.visits.map(({ wait }) => wait))];
  if (!dynamics.moving || !meets(shortenedBy(enough))) return undefined;
  for (let step = 0; step < REST_BISECTIONS; step++) {
    const middle = (tooLittle + enough) / 2;
    if (meets(shortenedBy(middle))) enough = middle;
    else tooLittle = middle;
  }
  return shortenedBy(enough);
}
