import { isMoving } from '../aircraft/passing.ts';
import { modulo, type Vec3 } from '../geometry/vector.ts';
import type { Drone, TrackPoint } from '../plan/plan.ts';
import type { RoutingProblem, Walk } from '../routing/types.ts';
import type { Pad } from './launch-site.ts';
import { movingVisits } from './moving-visits.ts';
import { PAD, SETTLING_SHARE, type Network, type Visit } from './network.ts';

/** One drone's loop, with its real flights and its place on the plan's clock. */
export interface Loop {
  readonly pad: Pad | undefined;
  readonly visits: readonly Visit[];
  /** When each visit begins, rising from the first; one more entry closes the loop. */
  readonly arrivals: Float64Array;
  readonly period: number;
  /** For a loop that never lands: the ways from its pad to its first stop, and back. */
  readonly ways?: { approach: Vec3[]; retreat: Vec3[] };
}

export function visitSeconds({ work, wait, route }: Visit): number {
  return work + wait + route.seconds;
}

export function loopOf(pad: Pad | undefined, visits: readonly Visit[], firstArrival: number): Loop {
  const arrivals = new Float64Array(visits.length + 1);
  arrivals[0] = firstArrival;
  for (let index = 0; index < visits.length; index++)
    arrivals[index + 1] = arrivals[index] + visitSeconds(visits[index]);
  return { pad, visits, arrivals, period: arrivals[visits.length] - firstArrival };
}

/** The same flying at the same times, listed from another visit. */
export function startingAt({ pad, visits, arrivals }: Loop, first: number): Loop {
  return loopOf(pad, [...visits.slice(first), ...visits.slice(0, first)], arrivals[first]);
}

/** Keeps the walk's timing: where the drone's own pad is nearer than the solver assumed, it waits out the difference. */
export function loopFromWalk(
  { stops, holds, offset }: Walk,
  problem: RoutingProblem,
  network: Network,
  pad: Pad | undefined,
): Loop {
  const { size, travel, depot } = problem;
  const stopOf = (vertex: number): number => (vertex === depot?.vertex ? PAD : network.stops[vertex]);
  const settling = (vertex: number): number =>
    vertex === depot?.vertex ? 0 : SETTLING_SHARE * network.photoSeconds;

  const nextOf = (index: number): number => stops[(index + 1) % stops.length];
  const allowed = stops.map(
    (vertex, index) =>
      settling(vertex) + holds[index] + travel[vertex * size + nextOf(index)] - settling(nextOf(index)),
  );
  const { dynamics } = network;
  const visits = stops.map((vertex, index): Visit => {
    const route = network.route(stopOf(vertex), stopOf(nextOf(index)), pad);
    const isPad = vertex === depot?.vertex;
    const work = isPad ? depot.turnaround : network.photoSeconds;
    const wait =
      isMoving(dynamics) && stops.length > 1
        ? holds[index] - (isPad ? work : 0)
        : allowed[index] - work - route.seconds;
    return { stop: stopOf(vertex), work, wait: Math.max(0, wait), route };
  });
  const flown =
    isMoving(dynamics) && stops.length > 1 ? movingVisits(visits, allowed, network, dynamics) : visits;
  return withWays(loopOf(pad, flown, -offset - settling(stops[0])), network);
}

/** A drone that never lands still has to get from a pad to its loop, and back. */
export function withWays(loop: Loop, network: Network): Loop {
  const { pad, visits } = loop;
  if (!pad || visits.some((visit) => visit.stop === PAD)) return loop;
  const [approach, retreat] = [
    network.route(PAD, visits[0].stop, pad),
    network.route(visits[0].stop, PAD, pad),
  ];
  return { ...loop, ways: { approach: approach.points, retreat: retreat.points } };
}

/** The points of every route that a drone flies. */
export function routesOf({ visits, ways }: Loop): Vec3[][] {
  return [...visits.map(({ route }) => route.points), ...(ways ? [ways.approach, ways.retreat] : [])];
}

/** The same loop, with its first take-off at time 0. */
export function takingOffAtZero(loop: Loop): Loop {
  const first = loop.visits.findIndex((visit) => visit.stop === PAD);
  if (first < 0) return loop;
  const { pad, visits } = startingAt(loop, first);
  return loopOf(pad, visits, -visits[0].work - visits[0].wait);
}

function trackOf({ visits }: Loop): TrackPoint[] {
  const track: TrackPoint[] = [];
  let time = 0;
  // The track begins as the drone leaves its first stop, so a battery change is never cut in two.
  for (const [index, { stop, route, passage }] of visits.entries()) {
    const { points, times, speeds } = route;
    const next = visits[(index + 1) % visits.length];
    for (const [place, position] of points.entries()) {
      const isLast = place === points.length - 1;
      // A photo on the move is one point, with no arrival and departure of its own.
      if ((place === 0 && passage) || (isLast && next.passage)) continue;
      const isPad = (place === 0 && stop === PAD) || (isLast && next.stop === PAD);
      const speed = speeds?.[place];
      track.push({
        t: time + times[place],
        position,
        ...(isPad && { pad: true }),
        ...(speed ? { speed } : {}),
      });
    }
    time += route.seconds;
    const photo = { t: time + SETTLING_SHARE * next.work, position: next.route.points[0], photo: next.stop };
    const passing = next.passage && {
      speed: next.route.speeds?.[0],
      ...(next.passage === 'between' && { between: true }),
    };
    if (next.stop !== PAD) track.push({ ...photo, ...passing });
    time += next.work + next.wait;
  }
  return [...track, { ...track[0], t: time }];
}

const SAME_PERIOD = 1e-9;

export function haveOnePeriod(loops: readonly Loop[]): boolean {
  return loops.every(({ period }) => Math.abs(period / loops[0].period - 1) < SAME_PERIOD);
}

/** Periods that differ only by rounding are made equal, because drones that keep step must do so for ever. */
export function dronesOf(loops: readonly Loop[]): Drone[] {
  return loops.map((loop) => {
    const fromPad = startingAt(
      loop,
      Math.max(
        0,
        loop.visits.findIndex((visit) => visit.stop === PAD),
      ),
    );
    const { period } = loops.find((other) => haveOnePeriod([loop, other])) ?? loop;
    const track = trackOf(fromPad);
    track[track.length - 1].t = period;
    const [{ work, wait }] = fromPad.visits;
    const late = fromPad.arrivals[0] + work + wait;
    const offset = Math.abs(late) < SAME_PERIOD ? 0 : modulo(-late, period);
    return { period, offset, track, ...loop.ways };
  });
}
