// Small random changes to a loop near one of its visits. None of them checks limits or conflicts.
import { add, distance, lerp, normalize, scale, type Vec3 } from '../../geometry/vector.ts';
import { randomIndex, type Random } from '../../random.ts';
import type { Airspace } from '../../site/airspace.ts';
import type { FlightArea } from '../flight-area.ts';
import { loopOf, visitSeconds, type Loop } from '../loop.ts';
import { PAD, type Network, type Visit } from '../network.ts';

/** Mission formats refuse waypoints much nearer than this. */
const SHORTEST_LEG_M = 1;
const MOST_POINTS_IN_A_ROUTE = 7;
const FURTHEST_REORDERING = 8;
const LONGEST_WAIT_SECONDS = 30;

export class Moves {
  private readonly airspace: Airspace;
  private readonly network: Network;
  private readonly separationM: number;
  private readonly random: Random;

  constructor({ airspace, network, apartM }: FlightArea, random: Random) {
    this.airspace = airspace;
    this.network = network;
    this.separationM = apartM;
    this.random = random;
  }

  /** Adds, moves or drops a turning point of the visit's route, or changes how high it climbs over the pad. */
  detour({ visits }: Loop, focus: number): Visit[] | undefined {
    const { random, network } = this;
    const { stop, route } = visits[focus];
    const nextStop = visits[(focus + 1) % visits.length].stop;
    const points = [...route.points];
    // The ends of the route and the point over a pad keep their places.
    const first = stop === PAD ? 1 : 0;
    const last = points.length - (nextStop === PAD ? 2 : 1);
    if (last <= first) return undefined;

    const choice = random();
    const turn = first + 1 + randomIndex(random, last - first - 1);
    if (choice < 0.25 && (stop === PAD || nextStop === PAD)) {
      const overhead = stop === PAD ? first : last;
      points[overhead] = add(points[overhead], [0, 0, this.separationM * (4 * random() - 1)]);
    } else if (choice < 0.35 && turn < last) points.splice(turn, 1);
    else if (choice < 0.65 && turn < last) points[turn] = this.near(points[turn], this.separationM);
    else {
      const leg = first + randomIndex(random, last - first);
      const reachM = 1.5 * this.separationM + distance(points[leg], points[leg + 1]) / 4;
      points.splice(leg + 1, 0, this.near(lerp(points[leg], points[leg + 1], random()), reachM));
    }

    const isLongEnough = points.every(
      (point, index) => index === 0 || distance(points[index - 1], point) >= SHORTEST_LEG_M,
    );
    if (!isLongEnough || points.length > MOST_POINTS_IN_A_ROUTE) return undefined;
    const aloft = points.slice(first, points.length - (nextStop === PAD ? 1 : 0));
    if (!aloft.every((point, index) => index === 0 || this.airspace.isClear(aloft[index - 1], point)))
      return undefined;
    return visits.with(focus, { ...visits[focus], route: network.routeAlong(points, stop, nextStop) });
  }

  /** Moves a visit near the focus a few places, or reverses a few visits. */
  reorder(loop: Loop, focus: number): Visit[] | undefined {
    const { random } = this;
    const from = focus + randomIndex(random, 2);
    const to = from + (random() < 0.5 ? -1 : 1) * (1 + Math.floor(random() ** 2 * FURTHEST_REORDERING));
    const [low, high] = [Math.min(from, to), Math.max(from, to)];
    const visits = [...loop.visits];
    if (low < 1 || high >= visits.length) return undefined;

    if (random() < 0.5) visits.splice(to, 0, ...visits.splice(from, 1));
    else visits.splice(low, high - low + 1, ...visits.slice(low, high + 1).reverse());
    return this.relink(loop, visits);
  }

  /** Waits longer at a visit near the focus. */
  delay({ visits }: Loop, focus: number): { visits: Visit[]; at: number } {
    const at = Math.min(visits.length - 1, Math.max(0, focus - 2 + randomIndex(this.random, 6)));
    const wait = visits[at].wait + LONGEST_WAIT_SECONDS * this.random() ** 2;
    return { visits: visits.with(at, { ...visits[at], wait }), at };
  }

  without(loop: Loop, index: number): Visit[] | undefined {
    return index > 0 && loop.visits.length > 2
      ? this.relink(loop, loop.visits.toSpliced(index, 1))
      : undefined;
  }

  /** The visit after which a stop fits with about the least extra flying. */
  cheapPlaceFor({ visits }: Loop, stop: number): number {
    const { position } = this.network.poses[stop];
    const costs = visits.map(({ route: { points } }) => {
      const [from, to] = [points[0], points[points.length - 1]];
      const extraM = distance(from, position) + distance(position, to) - distance(from, to);
      return extraM + 2 * this.separationM * this.random();
    });
    return costs.indexOf(Math.min(...costs));
  }

  withVisit(loop: Loop, after: number, visit: Visit): Visit[] | undefined {
    return this.relink(loop, loop.visits.toSpliced(after + 1, 0, { ...visit, wait: 0 }));
  }

  private near(point: Vec3, reachM: number): Vec3 {
    const direction = normalize([this.random() - 0.5, this.random() - 0.5, this.random() - 0.5]);
    return add(point, scale(direction, reachM * (0.2 + this.random())));
  }

  /** Gives a new route to each visit that has a new successor. */
  private relink({ pad, visits: before }: Loop, visits: Visit[]): Visit[] | undefined {
    const successor = new Map(
      before.map((visit, index) => [visit, before[(index + 1) % before.length].stop]),
    );
    const linked = [...visits];
    for (const [index, visit] of visits.entries()) {
      const { stop } = visits[(index + 1) % visits.length];
      if (successor.get(visit) === stop) continue;
      if (stop === visit.stop) return undefined;
      linked[index] = { ...visit, route: this.network.route(visit.stop, stop, pad) };
    }
    return linked;
  }
}

/**
 * The loop with new visits and its old period. The difference is taken from or given to the nearest waits,
 * going from the visit `start` in the direction `step`, so that the rest of the loop keeps its times.
 */
export function keepingPeriod(loop: Loop, visits: Visit[], start: number, step: 1 | -1): Loop | undefined {
  let excess = visits.reduce((sum, visit) => sum + visitSeconds(visit), 0) - loop.period;
  for (let index = start; index >= 0 && index < visits.length && Math.abs(excess) > 1e-9; index += step) {
    const taken = Math.min(excess, visits[index].wait);
    if (taken !== 0) visits[index] = { ...visits[index], wait: visits[index].wait - taken };
    excess -= taken;
  }
  return Math.abs(excess) > 1e-9 ? undefined : loopOf(loop.pad, visits, loop.arrivals[0]);
}
