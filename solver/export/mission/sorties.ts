// A drone's track as what an autopilot flies: stops with a heading, from take-off to landing.
import { dynamicsOfLimits, legKind, legSeconds, turnDegrees } from '../../aircraft/flight-time.ts';
import { InputError } from '../../errors.ts';
import { distance, horizontalDistance, modulo, type Vec3 } from '../../geometry/vector.ts';
import type { Drone, Plan, TrackPoint } from '../../plan/plan.ts';
import { sortiesOf } from '../../plan/track.ts';

/** Points nearer than this are one place. */
export const SAME_PLACE_M = 0.01;
/** A leg over a pad may lean this much, since aircraft take off and land straight. */
const MOST_LEAN_M = 0.05;

export interface Photo {
  time: number;
  viewpoint: number;
}

/** Times are seconds from take-off, in still air: the reserve is kept in hand. Two photos at one place are two stops. */
export interface Stop {
  position: Vec3;
  arrival: number;
  departure: number;
  photo?: Photo;
  /** From 0 to 360: that of its photo, or part of the way from one photo's to the next one's. */
  heading: number;
  /** That of its photo, or of the next. */
  pitch: number;
  /** Set where the aircraft does not stop. `between` is on a straight leg, and needs no waypoint. */
  passing?: { speed: number; between: boolean };
}

/** `stops[start]` up to, but without, `stops[end]` are flown `count` times. Later stops are timed as if once. */
export interface Laps {
  start: number;
  end: number;
  count: number;
  period: number;
}

export interface SortiePath {
  drone: number;
  sortie: number;
  pad: Vec3;
  /** The first is above the pad, and so is the last, unless the flight is a part of a sortie. */
  stops: Stop[];
  landing: number;
  laps?: Laps;
  /** Set on the parts of a sortie that is split, which begin or end in a hover. */
  startsAloft?: boolean;
  endsAloft?: boolean;
}

/** What a planned time comes to for an aircraft that needs none of its reserve. */
export function inStillAir(plannedSeconds: number, { limits }: Plan): number {
  return plannedSeconds / (1 + limits.reserve);
}

function stopsOf(points: readonly TrackPoint[], startTime: number, plan: Plan): Stop[] {
  const { viewpoints } = plan;
  const stops: Stop[] = [];
  for (const { position, t, photo, speed, between = false } of points) {
    const time = inStillAir(t - startTime, plan);
    let stop = stops.at(-1);
    if (!stop || distance(stop.position, position) > SAME_PLACE_M || (stop.photo && photo !== undefined)) {
      stop = { position, arrival: time, departure: time, heading: 0, pitch: 0 };
      if (speed) stop.passing = { speed, between };
      stops.push(stop);
    }
    stop.departure = time;
    if (photo === undefined) continue;
    stop.photo = { time, viewpoint: photo };
    stop.heading = modulo(viewpoints[photo].heading, 360);
    stop.pitch = viewpoints[photo].pitch;
  }
  return stops;
}

/** Spreads the turn between two photos over the legs between them, as the plan's timing assumes. */
function turnAlong(between: readonly Stop[], legTimes: readonly number[], from: Stop, to: Stop): void {
  const total = legTimes.reduce((sum, seconds) => sum + seconds, 0) || 1;
  let flown = 0;
  for (const [index, stop] of between.entries()) {
    flown += legTimes[index];
    stop.heading = modulo(from.heading + (turnDegrees(from.heading, to.heading) * flown) / total, 360);
    stop.pitch = to.pitch;
  }
}

/** Aims the stops that have no photo. In a lap the turn runs on from the last photo to the first. */
function aimTransits(stops: Stop[], isLap: boolean): void {
  const legTimes = stops.map((stop, index) => (index === 0 ? 0 : stop.arrival - stops[index - 1].departure));
  const photos = stops.flatMap((stop, index) => (stop.photo ? [index] : []));
  for (const [order, from] of photos.entries()) {
    const to = photos[order + 1] ?? photos[0] + stops.length;
    const indices = Array.from({ length: to - from }, (_, step) => (from + 1 + step) % stops.length);
    const between = indices.slice(0, -1).map((index) => stops[index]);
    const times = indices.map((index) => legTimes[index]);
    turnAlong(between, times, stops[from], stops[to % stops.length]);
  }
  if (isLap || photos.length === 0) return;
  const [first, last] = [photos[0], photos[photos.length - 1]];
  holdAim(stops.slice(0, first), stops[first]);
  holdAim(stops.slice(last + 1), stops[last]);
}

function holdAim(stops: readonly Stop[], { heading, pitch }: Stop): void {
  for (const stop of stops) Object.assign(stop, { heading, pitch });
}

function timedRoute(
  route: readonly Vec3[],
  pad: 'first' | 'last',
  startTime: number,
  { limits }: Plan,
): TrackPoint[] {
  let t = startTime;
  return route.map((position, index) => {
    const kind = legKind(index === 1 && pad === 'first', index === route.length - 1 && pad === 'last');
    if (index > 0) t += legSeconds(route[index - 1], position, dynamicsOfLimits(limits), kind);
    return { t, position };
  });
}

function noWayIn(drone: number): InputError {
  return new InputError(
    `The plan gives drone ${drone + 1} no checked way from a pad to its track and back.`,
    'Plan again, so that a launch site is chosen.',
    'launch',
  );
}

function lappedSortie(plan: Plan, drone: number): SortiePath {
  const { track, period, approach, retreat }: Drone = plan.drones[drone];
  if (!approach || !retreat) throw noWayIn(drone);
  const way = timedRoute(approach, 'first', 0, plan);
  const joinsAt = way[way.length - 1].t;
  const wayBack = timedRoute(retreat, 'last', joinsAt + period, plan);
  const meets = (point: TrackPoint): boolean => distance(point.position, track[0].position) <= MOST_LEAN_M;
  const returns = distance(approach[0], retreat[retreat.length - 1]) <= MOST_LEAN_M;
  if (!meets(way[way.length - 1]) || !meets(wayBack[0]) || !returns) throw noWayIn(drone);

  const inward = stopsOf(way.slice(1), 0, plan);
  const lap = stopsOf(track, -joinsAt, plan);
  const outward = stopsOf(wayBack.slice(1, -1), 0, plan);
  aimTransits(lap, true);
  holdAim([...inward, ...outward], lap[lap.length - 1]);
  return {
    drone,
    sortie: 0,
    pad: approach[0],
    stops: [...inward, ...lap, ...outward],
    landing: inStillAir(wayBack[wayBack.length - 1].t, plan),
    laps: {
      start: inward.length,
      end: inward.length + lap.length,
      count: 1,
      period: inStillAir(period, plan),
    },
  };
}

function checkEnds({ drone, pad, stops }: SortiePath): void {
  for (const { position } of [stops[0], stops[stops.length - 1]]) {
    if (horizontalDistance(position, pad) > MOST_LEAN_M || position[2] <= pad[2]) throw noWayIn(drone);
  }
}

/** The flights of one period of a drone. A track that never lands is one flight, of one lap. */
export function sortiePathsOf(plan: Plan, drone: number): SortiePath[] {
  const flights = sortiesOf(plan.drones[drone]).map((points, sortie): SortiePath => {
    const [{ position: pad, t: takeOff }] = points;
    const stops = stopsOf(points.slice(1, -1), takeOff, plan);
    aimTransits(stops, false);
    return { drone, sortie, pad, stops, landing: inStillAir(points[points.length - 1].t - takeOff, plan) };
  });
  if (flights.length === 0) flights.push(lappedSortie(plan, drone));
  flights.forEach(checkEnds);
  return flights;
}

export function delayed(stop: Stop, seconds: number): Stop {
  const photo = stop.photo && { ...stop.photo, time: stop.photo.time + seconds };
  return { ...stop, arrival: stop.arrival + seconds, departure: stop.departure + seconds, photo };
}

/** The same flight with every lap written out. */
export function unrolled(flight: SortiePath): SortiePath {
  if (!flight.laps) return flight;
  const { start, end, count, period } = flight.laps;
  const stops = flight.stops.slice(0, start);
  for (let lap = 0; lap < count; lap++) {
    for (const stop of flight.stops.slice(start, end)) stops.push(delayed(stop, lap * period));
  }
  for (const stop of flight.stops.slice(end)) stops.push(delayed(stop, (count - 1) * period));
  return { ...flight, stops, landing: flight.landing + (count - 1) * period, laps: undefined };
}
