// What the fleet is planned on: the airspace, the routes between the viewpoints, and the places for pads.
import type { Dynamics } from '../aircraft/flight-time.ts';
import { InfeasibleError } from '../errors.ts';
import type { Vec2, Vec3 } from '../geometry/vector.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import type { Airspace } from '../site/airspace.ts';
import type { PadRules } from '../site/pad-spot.ts';
import { PadPlaces } from '../site/pads.ts';
import type { Roadmap } from '../site/roadmap.ts';
import { LaunchSite } from './launch-site.ts';
import { Network, type CameraPose } from './network.ts';
import { passesAlong } from './passes.ts';

export type AreaSettings = Pick<ResolvedSettings, 'photoTime' | 'separation' | 'acceptanceRadius'> & {
  sites: readonly (Vec2 | Vec3)[];
  /** False where the drones never land, so that a plan can do without pads. */
  needsPads: boolean;
};

export interface AreaViews {
  poses: readonly CameraPose[];
  /** For photos on the move: indices of `poses`, in the order of the path that they were chosen for. */
  path: readonly number[];
  /** The subject's, from above. */
  outline: readonly Vec2[];
  dynamics: Dynamics;
}

export interface FlightArea {
  airspace: Airspace;
  /** Of every viewpoint that can be reached. */
  network: Network;
  /** For each stop, its index among the poses that the area was built for. The others cannot be reached. */
  served: number[];
  /** Where a lone drone starts, and drones that share their airspace. */
  mainSite: LaunchSite | undefined;
  /** The sites that the operator gave. With none, each drone may have a pad at any of `padPlaces`. */
  givenSites: LaunchSite[];
  padPlaces: PadPlaces;
  /** The distance between the routes of two drones: the separation, and how far each may stray. */
  apartM: number;
}

const LEAST_PAD_SPACING_M = 5;

/** Covers rounding, so that a checker with other arithmetic agrees. */
const ROUNDING_M = 0.02;

export function givenSitesOf({
  launch,
  launchSites,
}: Pick<ResolvedSettings, 'launch' | 'launchSites'>): (Vec2 | Vec3)[] {
  return launch ? [launch, ...launchSites] : launchSites;
}

/** The most places that can all reach each other. */
function largestGroup({ nodes, seconds }: Roadmap, viewpoints: readonly number[]): number[] {
  let largest: number[] = [];
  for (let left = viewpoints; left.length > largest.length;) {
    const row = left[0] * nodes.length;
    const group = left.filter((other) => seconds[row + other] < Infinity);
    if (group.length > largest.length) largest = group;
    left = left.filter((other) => seconds[row + other] === Infinity);
  }
  return largest;
}

/** The site that reaches the most viewpoints, and of those the nearest. */
function bestOf(sites: readonly LaunchSite[]): LaunchSite {
  const ranked = sites.map((site) => {
    const reached = site.pads(1)[0].routes.secondsOut.filter((seconds) => seconds < Infinity);
    return { site, count: reached.length, seconds: reached.reduce((sum, seconds) => sum + seconds, 0) };
  });
  return ranked.sort((a, b) => b.count - a.count || a.seconds - b.seconds)[0].site;
}

/** The first nodes of `roadmap` are the positions of `poses`. */
export function flightAreaOf(
  airspace: Airspace,
  roadmap: Roadmap,
  { poses, path, outline, dynamics }: AreaViews,
  settings: AreaSettings,
): FlightArea {
  const { sites, separation, acceptanceRadius, photoTime, needsPads } = settings;
  const apartM = (separation ?? 0) + 2 * acceptanceRadius + ROUNDING_M;
  const spacingM = Math.max(LEAST_PAD_SPACING_M, Math.ceil(10 * (apartM + ROUNDING_M)) / 10);
  const rules: PadRules = { airspace, spacingM, viewpoints: poses.map((pose) => pose.position) };
  const padPlaces = new PadPlaces(rules, outline);
  const givenSites = sites.map((place) => LaunchSite.at(rules, place, roadmap, dynamics));
  const mainSite =
    sites.length > 0 ? bestOf(givenSites) : LaunchSite.choose(rules, padPlaces, roadmap, dynamics);

  // A pad may reach viewpoints that have no route between them.
  const served = largestGroup(
    roadmap,
    [...poses.keys()].filter((pose) => mainSite?.reaches(pose) ?? true),
  );
  if (served.length === 0 || (!mainSite && needsPads)) {
    throw new InfeasibleError(
      mainSite
        ? 'No viewpoint can be reached from the launch site.'
        : 'No clear ground was found from which the viewpoints can be reached.',
      'Give another launch site (--launch X,Y), widen the fence, raise the ceiling or lower the clearance.',
      'launch',
    );
  }
  const photoSeconds = photoTime * (1 + dynamics.reserve);
  const flying = { dynamics, photoSeconds, poses: served.map((pose) => poses[pose]) };
  const nodes = new Map(served.entries());
  const stopOf = new Map(served.map((pose, stop) => [pose, stop]));
  const passes = passesAlong(
    path.flatMap((pose) => stopOf.get(pose) ?? []),
    new Network(flying, roadmap, nodes),
  );
  const network = new Network({ ...flying, passes }, roadmap, nodes);
  return { airspace, network, served, mainSite, givenSites, padPlaces, apartM };
}
