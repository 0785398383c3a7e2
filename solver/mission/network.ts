import { DELAYS, legKind, legSeconds, moveOf, turnSeconds, type Dynamics } from '../aircraft/flight-time.ts';
import { isMoving, secondsToAim, usualCornerSeconds } from '../aircraft/passing.ts';
import { boundsOfPoints } from '../geometry/bounds.ts';
import type { Bounds, Vec3 } from '../geometry/vector.ts';
import type { Pose } from '../settings/site.ts';
import { routeBetween, type Roadmap } from '../site/roadmap.ts';
import type { Pad } from './launch-site.ts';

/** A stop is the index of a viewpoint in the plan, or this. */
export const PAD = -1;

/** The flight from one stop to the next. */
export interface Route {
  points: Vec3[];
  /** When each point is reached, from the departure. */
  times: number[];
  /** Longer than the last of `times` where the aircraft then waits to finish its turn. */
  seconds: number;
  /** On the move: the speed at each point, or 0 where the aircraft stops. */
  speeds?: number[];
  bounds: Bounds;
}

/** A stay at a stop, and the flight to the next. */
export interface Visit {
  readonly stop: number;
  /** The least stay: the photo, or the battery change. */
  readonly work: number;
  /** The stay beyond that. */
  readonly wait: number;
  readonly route: Route;
  /** Set where the photo is taken on the move: at a corner, or between two. */
  readonly passage?: 'between' | 'corner';
}

/** Half of the stop at a viewpoint is for settling before the photo; the rest lets the shutter finish. */
export const SETTLING_SHARE = 0.5;

/** With the distance to the nearest of what it shows, for photos on the move. */
export type CameraPose = Pose & { distance?: number };

/** For photos on the move: how the path that they were chosen for is flown. Times include the reserve. */
export interface Passes {
  /** From a stop to each of its neighbours on the path, by `from * count + to`. */
  seconds: Map<number, number>;
  /** By stop: what it costs to join or leave the path there, in the middle of a leg. */
  joining: Float64Array;
  /** By stop: those beside it on the path. */
  neighbours: number[][];
}

/** What every network of one plan shares. */
export interface Flying {
  dynamics: Dynamics;
  /** The stop at a viewpoint, with its reserve. */
  photoSeconds: number;
  /** By stop. */
  poses: readonly CameraPose[];
  passes?: Passes;
}

/** Long enough to reach any cruising speed. */
const FAR_M = 1000;

function farFlights(dynamics: Dynamics, photoSeconds: number): { seconds: number; addedSeconds: number } {
  const slack = 1 + dynamics.reserve;
  if (!isMoving(dynamics))
    return { seconds: turnSeconds(0, 180, dynamics) * slack, addedSeconds: photoSeconds };
  const move = moveOf([0, 0, 0], [FAR_M, 0, 0], dynamics);
  const saved = DELAYS.settling + 2 * usualCornerSeconds(move, dynamics);
  const aiming = secondsToAim({ heading: 0, pitch: -90 }, { heading: 180, pitch: 90 }, dynamics);
  return { seconds: Math.max(aiming + saved, 3 * move.ramp) * slack, addedSeconds: -saved * slack };
}

/** The clear routes between some of a plan's stops, and to and from pads. */
export class Network implements Flying {
  readonly dynamics: Dynamics;
  readonly photoSeconds: number;
  readonly poses: readonly CameraPose[];
  readonly passes: Passes | undefined;
  readonly roadmap: Roadmap;
  /** Vertex `i` of a routing problem on this network is `stops[i]`. */
  readonly stops: readonly number[];
  private readonly nodes: ReadonlyMap<number, number>;
  /** A flight that is longer than `seconds` takes `addedSeconds` more from photo to photo. */
  private readonly far: { seconds: number; addedSeconds: number };
  private readonly routes = new Map<number, Route>();

  /** `nodes` gives the node of the roadmap at each stop. */
  constructor(
    { dynamics, photoSeconds, poses, passes }: Flying,
    roadmap: Roadmap,
    nodes: ReadonlyMap<number, number>,
  ) {
    this.dynamics = dynamics;
    this.photoSeconds = photoSeconds;
    this.poses = poses;
    this.passes = passes;
    this.roadmap = roadmap;
    this.nodes = nodes;
    this.stops = [...nodes.keys()];
    this.far = farFlights(dynamics, photoSeconds);
  }

  nodeOf(stop: number): number {
    const node = this.nodes.get(stop);
    if (node === undefined) throw new RangeError(`Stop ${stop} is not in this network.`);
    return node;
  }

  /** The quickest route between two stops, for the drone whose pad is `pad`. */
  route(from: number, to: number, pad: Pad | undefined): Route {
    if (pad && (from === PAD || to === PAD)) {
      if (from === to) return this.routeAlong([pad.ground], from, to);
      const points =
        from === PAD
          ? [pad.ground, ...pad.routes.routeOut(this.nodeOf(to))]
          : [...pad.routes.routeBack(this.nodeOf(from)), pad.ground];
      return this.routeAlong(points, from, to);
    }
    const key = from * this.poses.length + to;
    const route =
      this.routes.get(key) ??
      this.routeAlong(routeBetween(this.roadmap, this.nodeOf(from), this.nodeOf(to)), from, to);
    this.routes.set(key, route);
    return route;
  }

  /** The route between two stops through the given points. */
  routeAlong(points: Vec3[], from: number, to: number): Route {
    const times = [0];
    for (let leg = 1; leg < points.length; leg++) {
      const kind = legKind(from === PAD && leg === 1, to === PAD && leg === points.length - 1);
      times.push(times[leg - 1] + legSeconds(points[leg - 1], points[leg], this.dynamics, kind));
    }
    // A drone does not turn while it takes off.
    const turnsFrom = from === PAD && points.length > 1 ? times[1] : 0;
    const seconds = Math.max(times[times.length - 1], turnsFrom + this.turnBetween(from, to));
    return { points, times, seconds, bounds: boundsOfPoints(points) };
  }

  /**
   * The times from photo to photo, as a square matrix. With pads, a last vertex stands for them all, at the
   * time of whichever is furthest, so that any drone can fly any walk.
   */
  travelTimes(pads: readonly Pad[]): Float64Array {
    const { stops, roadmap, photoSeconds } = this;
    const nodes = stops.map((stop) => this.nodeOf(stop));
    const size = stops.length + (pads.length > 0 ? 1 : 0);
    const travel = new Float64Array(size * size);
    for (const [from, stop] of stops.entries()) {
      for (let to = 0; to < stops.length; to++) {
        if (to === from) continue;
        const flight = roadmap.seconds[nodes[from] * roadmap.nodes.length + nodes[to]];
        travel[from * size + to] = this.photoToPhoto(stop, stops[to], flight);
      }
      if (pads.length === 0) continue;
      const out = Math.max(...pads.map((pad) => this.route(PAD, stop, pad).seconds));
      const back = Math.max(...pads.map((pad) => this.route(stop, PAD, pad).seconds));
      travel[stops.length * size + from] = out + SETTLING_SHARE * photoSeconds;
      travel[from * size + stops.length] = (1 - SETTLING_SHARE) * photoSeconds + back;
    }
    return travel;
  }

  /**
   * From one photo to the next, by a route that takes `flight` from rest to rest. On the move this is an estimate, since
   * a corner's time depends on the legs on both its sides.
   */
  photoToPhoto(from: number, to: number, flight: number): number {
    const { dynamics, poses, passes, photoSeconds } = this;
    // Most pairs of a large plan are far apart, where every turn has time and every corner saves the same.
    if (flight > this.far.seconds && !passes?.neighbours[from].includes(to)) {
      return (
        flight +
        this.far.addedSeconds +
        (passes && dynamics.moving ? passes.joining[from] + passes.joining[to] : 0)
      );
    }
    const stopping = Math.max(flight, this.turnBetween(from, to)) + photoSeconds;
    if (!isMoving(dynamics)) return stopping;
    const slack = 1 + dynamics.reserve;
    const move = moveOf(poses[from].position, poses[to].position, dynamics);
    const onPath = passes?.seconds.get(from * poses.length + to);
    const isDirect = flight <= (move.seconds + DELAYS.settling) * slack + 1e-6;
    if (onPath !== undefined && isDirect) return onPath;

    const joining = passes ? passes.joining[from] + passes.joining[to] : 0;
    const passing = flight - (DELAYS.settling + 2 * usualCornerSeconds(move, dynamics)) * slack;
    return joining + (secondsToAim(poses[from], poses[to], dynamics) * slack <= passing ? passing : stopping);
  }

  /** The same routes, flown with a stop at every point. */
  stopping(): Network {
    const { dynamics, photoSeconds, poses } = this;
    return new Network(
      { dynamics: { ...dynamics, moving: undefined }, photoSeconds, poses },
      this.roadmap,
      this.nodes,
    );
  }

  /** The least time from leaving one stop to reaching the next. The turn goes on while the aircraft settles. */
  turnBetween(from: number, to: number): number {
    // A drone may face any way on its pad, and may land facing any way.
    if (to === PAD) return 0;
    const { heading } = this.poses[to];
    const seconds = turnSeconds(
      from === PAD ? heading + 180 : this.poses[from].heading,
      heading,
      this.dynamics,
    );
    return Math.max(0, seconds * (1 + this.dynamics.reserve) - SETTLING_SHARE * this.photoSeconds);
  }
}
