import type { Dynamics } from '../aircraft/flight-time.ts';
import { InputError } from '../errors.ts';
import { boundsOfPoints, centreOf } from '../geometry/bounds.ts';
import { horizontalDistance, type Vec2, type Vec3 } from '../geometry/vector.ts';
import { lowestPadAt } from '../site/pad-heights.ts';
import { padAt, type PadRules, type PadSpot } from '../site/pad-spot.ts';
import { PadPlaces, padsAround } from '../site/pads.ts';
import { padRoutesFrom, type PadRoutes, type Roadmap } from '../site/roadmap.ts';

export interface Pad extends PadSpot {
  routes: PadRoutes;
}

/** A chosen site should have room for this many pads close together. */
const USUAL_PADS = 5;
const USUAL_RADIUS_IN_SPACINGS = 2.3;
const WIDEST_RADIUS_IN_SPACINGS = 10;
const MOST_SITES_TRIED = 300;

/** The first pad of a given site is no further from the given place than this. */
const GIVEN_SITE_RADIUS_M = 10;

const FURTHER_CLIMBS_M = [10, 20, 40, 80];

function countOf(items: Iterable<unknown>, most: number): number {
  let count = 0;
  for (const _ of items) if (++count === most) break;
  return count;
}

/** The pads of one launch site. They are laid out as the fleet needs them, and all reach the same viewpoints. */
export class LaunchSite {
  readonly place: Vec2;
  /** No pad is further from `place`. */
  readonly radiusM: number;
  private readonly found: PadSpot[] = [];
  private readonly unfound: Iterator<PadSpot>;
  private readonly laid: Pad[] = [];
  private triedForPads = 0;
  private readonly rules: PadRules;
  private readonly roadmap: Roadmap;
  private readonly dynamics: Dynamics;

  private constructor(rules: PadRules, place: Vec2, roadmap: Roadmap, dynamics: Dynamics) {
    this.place = place;
    this.radiusM = WIDEST_RADIUS_IN_SPACINGS * rules.spacingM;
    this.rules = rules;
    this.roadmap = roadmap;
    this.dynamics = dynamics;
    this.unfound = padsAround(rules, place, this.radiusM);
  }

  /** The nearest clear ground from which most viewpoints can be reached; undefined when there is none. */
  static choose(
    rules: PadRules,
    places: PadPlaces,
    roadmap: Roadmap,
    dynamics: Dynamics,
  ): LaunchSite | undefined {
    const [x, y] = centreOf(boundsOfPoints(rules.viewpoints));
    let fallback: LaunchSite | undefined;
    let tried = 0;
    for (const { ground } of places.nearestTo([x, y])) {
      if (++tried > MOST_SITES_TRIED) break;
      const place: Vec2 = [ground[0], ground[1]];
      const room = countOf(padsAround(rules, place, USUAL_RADIUS_IN_SPACINGS * rules.spacingM), USUAL_PADS);
      if (room < USUAL_PADS && fallback) continue;
      const site = new LaunchSite(rules, place, roadmap, dynamics);
      const reached = rules.viewpoints.filter((_, viewpoint) => site.reaches(viewpoint)).length;
      if (2 * reached < rules.viewpoints.length) continue;
      if (room === USUAL_PADS) return site;
      fallback = site;
    }
    return fallback;
  }

  static at(anywhere: PadRules, given: Vec2 | Vec3, roadmap: Roadmap, dynamics: Dynamics): LaunchSite {
    const [x, y] = given;
    const givenSite = given.length === 3 ? given : undefined;
    const rules = { ...anywhere, givenSite, lowestZ: lowestPadAt(anywhere.airspace.ground, given) };
    const site = new LaunchSite(rules, [x, y], roadmap, dynamics);
    const [first] = site.spots(1);
    if (first && horizontalDistance(first.ground, [x, y]) <= GIVEN_SITE_RADIUS_M) return site;

    const cause = padAt(rules, [x, y]);
    const [nearest] = new PadPlaces({ ...rules, givenSite: undefined }, []).nearestTo([x, y]);
    const example = nearest
      ? `The nearest place with room is ${nearest.ground
          .slice(0, 2)
          .map((metres) => Number(metres.toFixed(1)))
          .join()}.`
      : 'Give another.';
    throw new InputError(
      `The launch site at ${x.toFixed(0)},${y.toFixed(0)} has no room for a pad: it ${typeof cause === 'string' ? cause : 'is hemmed in'}.`,
      example,
      'launch',
    );
  }

  /** The first `count` places for pads, nearest first, or all that there is room for. */
  spots(count: number): PadSpot[] {
    while (this.found.length < count) {
      const next = this.unfound.next();
      if (next.done) break;
      this.found.push(next.value);
    }
    return this.found.slice(0, count);
  }

  /** The first `count` pads with their routes, or all that there is room for. */
  pads(count: number): Pad[] {
    const { laid } = this;
    while (laid.length < count) {
      const spot = this.spots(this.triedForPads + 1).at(this.triedForPads);
      if (!spot) break;
      this.triedForPads++;
      const pad = this.withRoutes(spot);
      const reachesAll = laid[0]?.routes.secondsOut.every(
        (seconds, viewpoint) => seconds === Infinity || pad.routes.secondsOut[viewpoint] < Infinity,
      );
      if (reachesAll ?? true) laid.push(pad);
    }
    return laid.slice(0, count);
  }

  reaches(viewpoint: number): boolean {
    return (this.pads(1)[0]?.routes.secondsOut[viewpoint] ?? Infinity) < Infinity;
  }

  /** Where a wall hides most of the viewpoints, as those in a courtyard, the drone first climbs higher over its pad. */
  private withRoutes(spot: PadSpot): Pad {
    const { airspace, viewpoints } = this.rules;
    const isClear = (from: Vec3, to: Vec3): boolean => airspace.isClear(from, to);
    const reachedFrom = ({ routes }: Pad): number =>
      routes.secondsOut.filter((seconds) => seconds < Infinity).length;
    const padBelow = (overhead: Vec3): Pad => ({
      ...spot,
      overhead,
      routes: padRoutesFrom(overhead, this.roadmap, isClear, this.dynamics),
    });
    const [x, y, z] = spot.overhead;
    let best = padBelow(spot.overhead);
    for (const climbM of FURTHER_CLIMBS_M) {
      if (2 * reachedFrom(best) >= viewpoints.length) break;
      const overhead: Vec3 = [x, y, Math.min(z + climbM, Math.floor(airspace.ceilingAt(x, y) - 0.01))];
      const higher = overhead[2] > z && isClear(spot.overhead, overhead) ? padBelow(overhead) : best;
      if (reachedFrom(higher) > reachedFrom(best)) best = higher;
    }
    return best;
  }
}
