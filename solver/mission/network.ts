import { legSeconds, turnSeconds, type Dynamics } from '../aircraft/flight-time.ts';
import { InfeasibleError } from '../errors.ts';
import { boundsOfPoints } from '../geometry/bounds.ts';
import type { Bounds, Vec2, Vec3 } from '../geometry/vector.ts';
import type { Work } from '../parallel/work.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import type { Pose } from '../settings/site.ts';
import type { Airspace } from '../site/airspace.ts';
import { buildRoadmap, routeBetween, type Roadmap } from '../site/roadmap.ts';
import { LaunchSite, type Pad } from './launch-site.ts';

/** A stop is the index of a served viewpoint, or this. */
export const PAD = -1;

/** The flight from one stop to the next. */
export interface Route {
  points: Vec3[];
  /** When each point is reached, from the departure. */
  times: number[];
  seconds: number;
  bounds: Bounds;
}

/** Half of the stop at a viewpoint is for settling before the photo; the rest lets the shutter finish. */
export const SETTLING_SHARE = 0.5;

const LEAST_PAD_SPACING_M = 5;

/** Pads are this much further apart than the separation. */
const PAD_SPACING_MARGIN_M = 1;

export type NetworkSettings = Pick<
  ResolvedSettings,
  | 'speed'
  | 'climbRate'
  | 'descentRate'
  | 'acceleration'
  | 'yawRate'
  | 'reserve'
  | 'photoTime'
  | 'launch'
  | 'separation'
  | 'endurance'
>;

/** The clear flights between the viewpoints, and to and from the pads. */
export class Network {
  readonly airspace: Airspace;
  readonly dynamics: Dynamics;
  readonly photoSeconds: number;
  readonly site: LaunchSite | undefined;
  /** For each stop, its index among the poses that the network was built for. The others cannot be reached. */
  readonly served: number[];
  private readonly poses: readonly Pose[];
  private readonly roadmap: Roadmap;
  private readonly routes = new Map<number, Route>();

  private constructor(
    airspace: Airspace,
    poses: readonly Pose[],
    roadmap: Roadmap,
    site: LaunchSite | undefined,
    settings: NetworkSettings,
  ) {
    this.airspace = airspace;
    this.poses = poses;
    this.roadmap = roadmap;
    this.site = site;
    this.dynamics = dynamicsOf(settings);
    this.photoSeconds = settings.photoTime;
    this.served = site
      ? [...poses.keys()].filter((pose) => site.reaches(pose))
      : largestGroup(roadmap, poses.length);
  }

  static async build(
    airspace: Airspace,
    poses: readonly Pose[],
    outline: readonly Vec2[],
    settings: NetworkSettings,
    work: Work,
  ): Promise<Network> {
    const { launch, separation, endurance } = settings;
    const dynamics = dynamicsOf(settings);
    const viewpoints = poses.map((pose) => pose.position);
    const roadmap = await buildRoadmap(airspace, viewpoints, dynamics, work);
    const spacingM = Math.max(LEAST_PAD_SPACING_M, (separation ?? 0) + PAD_SPACING_MARGIN_M);
    const rules = { airspace, spacingM, viewpoints, givenZ: launch?.[2] };
    const site = launch
      ? LaunchSite.at(rules, launch, roadmap, dynamics)
      : LaunchSite.choose(rules, outline, roadmap, dynamics);

    const network = new Network(airspace, poses, roadmap, site, settings);
    if (network.served.length === 0 || (!site && endurance !== null)) {
      throw new InfeasibleError(
        site
          ? 'No viewpoint can be reached from the launch site.'
          : 'No clear ground was found from which the viewpoints can be reached.',
        'Give another launch site (--launch X,Y), widen the fence, raise the ceiling or lower the clearance.',
        'launch',
      );
    }
    return network;
  }

  poseOf(stop: number): Pose {
    return this.poses[this.served[stop]];
  }

  /** The quickest flight between two stops, for the drone whose pad is `pad`. */
  route(from: number, to: number, pad: Pad | undefined): Route {
    if (pad && (from === PAD || to === PAD)) {
      if (from === to) return this.routeAlong([pad.ground], from, to);
      const points =
        from === PAD
          ? [pad.ground, ...pad.routes.routeOut(this.served[to])]
          : [...pad.routes.routeBack(this.served[from]), pad.ground];
      return this.routeAlong(points, from, to);
    }
    const key = from * this.served.length + to;
    const route =
      this.routes.get(key) ??
      this.routeAlong(routeBetween(this.roadmap, this.served[from], this.served[to]), from, to);
    this.routes.set(key, route);
    return route;
  }

  /** A flight between two stops through the given points, slowed where the turn takes longer than the flying. */
  routeAlong(points: Vec3[], from: number, to: number): Route {
    const flown = [0];
    for (let leg = 1; leg < points.length; leg++) {
      flown.push(flown[leg - 1] + legSeconds(points[leg - 1], points[leg], this.dynamics));
    }
    const flightSeconds = flown[flown.length - 1];
    const seconds = Math.max(flightSeconds, this.turnBetween(from, to));
    const times = flown.map((time, point) =>
      point > 0 && flightSeconds === 0 ? seconds : (time * seconds) / (flightSeconds || 1),
    );
    return { points, times, seconds, bounds: boundsOfPoints(points) };
  }

  /**
   * The times from photo to photo, as a square matrix. With pads, a last vertex stands for them all, at the
   * time of whichever is furthest, so that any drone can fly any walk.
   */
  travelTimes(pads: readonly Pad[]): Float64Array {
    const { served, roadmap, photoSeconds } = this;
    const size = served.length + (pads.length > 0 ? 1 : 0);
    const travel = new Float64Array(size * size);
    for (const [from, node] of served.entries()) {
      for (let to = 0; to < served.length; to++) {
        const flight = roadmap.seconds[node * roadmap.nodes.length + served[to]];
        if (to !== from)
          travel[from * size + to] = Math.max(flight, this.turnBetween(from, to)) + photoSeconds;
      }
      if (pads.length === 0) continue;
      const out = Math.max(...pads.map((pad) => this.route(PAD, from, pad).seconds));
      const back = Math.max(...pads.map((pad) => this.route(from, PAD, pad).seconds));
      travel[served.length * size + from] = out + SETTLING_SHARE * photoSeconds;
      travel[from * size + served.length] = (1 - SETTLING_SHARE) * photoSeconds + back;
    }
    return travel;
  }

  private turnBetween(from: number, to: number): number {
    // A drone may face any way on its pad, and may land facing any way.
    if (to === PAD) return 0;
    const heading = this.poseOf(to).heading;
    return turnSeconds(from === PAD ? heading + 180 : this.poseOf(from).heading, heading, this.dynamics);
  }
}

export function dynamicsOf({
  speed,
  climbRate,
  descentRate,
  acceleration,
  yawRate,
  reserve,
}: NetworkSettings): Required<Dynamics> {
  return { speed, climbRate, descentRate, acceleration, yawRate, reserve: reserve / 100 };
}

/** The most places that can all reach each other. */
function largestGroup({ nodes, seconds }: Roadmap, placeCount: number): number[] {
  const places = Array.from({ length: placeCount }, (_, place) => place);
  const groups = places.map((from) => places.filter((to) => seconds[from * nodes.length + to] < Infinity));
  return groups.reduce((largest, group) => (group.length > largest.length ? group : largest));
}
