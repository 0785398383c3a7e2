import { randomIndex, type Random } from '../../random.ts';
import { crewFor, NO_DEPOT, soloPeriod } from '../graph.ts';
import { Cover } from './cover.ts';
import { UNSERVED, type Fleet } from './fleet.ts';
import type { Loop } from './loop.ts';

/** The chance of overlooking one leg of a loop, so that a step does not just undo its ruin. */
const CHANCE_TO_BLINK = 0.15;
const CHANCE_OF_NO_HEADROOM = 0.5;
const MOST_HEADROOM = 0.25;
/** What it counts that a vertex would be the tightest of its loop. */
const WEIGHT_OF_TIGHTENING = 0.3;
/** With more loops than this, a vertex is offered only to those that serve its neighbours. */
const MOST_LOOPS_TO_SCAN = 10;

/** The laps of a common period at which `crew` robots pass often enough for `limit`. */
export function lapsFor(frame: number, crew: number, limit: number): number {
  return Math.max(1, Math.ceil(frame / (crew * limit)));
}

/** Whether a crew can serve a vertex if it does nothing else. */
export function servesAlone(fleet: Fleet, vertex: number, crew: number): boolean {
  const period = soloPeriod(fleet.graph, vertex);
  const { frame, limit } = fleet;
  return period <= (frame > 0 ? frame / lapsFor(frame, crew, limit[vertex]) : crew * limit[vertex]);
}

export function leastCrew(fleet: Fleet, vertex: number, atLeast = 1): number {
  let crew = Math.max(atLeast, crewFor(soloPeriod(fleet.graph, vertex), fleet.limit[vertex]));
  while (!servesAlone(fleet, vertex, crew)) crew++;
  return crew;
}

/** Puts vertices into loops, each as often as it must recur, where they use up the least room. */
export class Inserter {
  /** Checks after every insertion, not just the risky ones, that the loop can still keep step. */
  careful = false;

  private readonly fleet: Fleet;
  private readonly random: Random;
  private readonly cover: Cover;
  private readonly offered: number[] = [];
  private bestLegs: number[] = [];

  constructor(fleet: Fleet, random: Random) {
    this.fleet = fleet;
    this.random = random;
    this.cover = new Cover(fleet.graph);
  }

  /** Mends a vertex that still has some of its stops, or failing that inserts it anew. */
  serve(vertex: number): boolean {
    const { fleet } = this;
    const index = fleet.loopOf[vertex];
    fleet.enforce(vertex);
    if (index === UNSERVED) return this.insert(vertex);
    if (this.mend(vertex, index)) return true;
    fleet.remove(vertex);
    return this.insert(vertex);
  }

  /** Serves an unserved vertex if some loop has room. */
  insert(vertex: number): boolean {
    const first = this.choose(vertex, UNSERVED, false);
    if (first === UNSERVED) return false;
    if (this.place(vertex, first)) return true;
    const second = this.choose(vertex, first, false);
    return second !== UNSERVED && this.place(vertex, second);
  }

  /** Serves a vertex whether or not there is room. Returns its loop, which needs repair, or `UNSERVED`. */
  force(vertex: number): number {
    const index = this.choose(vertex, UNSERVED, true);
    if (index !== UNSERVED) this.apply(vertex, index, this.bestLegs);
    return index;
  }

  /** Gives a vertex that has lost some of its stops new ones where it needs them. False if a gap overruns. */
  private mend(vertex: number, index: number): boolean {
    const { fleet, cover } = this;
    const loop = fleet.loops[index];
    const { count, stops, arrival, period } = loop;
    const first = loop.find(vertex);

    const limit = this.gapLimit(loop, vertex, 0);
    cover.survey(loop, vertex, false, -1);
    fleet.work += 2 * count;
    let from = first;
    for (let to = first + 1; to <= first + count; to++) {
      if (stops[to < count ? to : to - count] !== vertex) continue;
      const due = to < count ? arrival[to] : arrival[to - count] + period;
      const overruns = due - arrival[from] > limit;
      if (overruns && cover.bridge(loop, from, to, arrival[from], due, limit) === Infinity) return false;
      from = to;
    }
    this.apply(vertex, index, cover.legs);
    return fleet.isSound(loop);
  }

  private place(vertex: number, index: number): boolean {
    const { fleet } = this;
    const loop = this.apply(vertex, index, this.bestLegs);
    // Each visit had room on its own, but several may share a gap.
    const risky = this.careful || this.bestLegs.length > 1;
    if (risky ? fleet.isSound(loop) : loop.excess === 0) return true;
    fleet.remove(vertex);
    return false;
  }

  private apply(vertex: number, index: number, legs: number[]): Loop {
    const { fleet } = this;
    const { graph } = fleet;
    const loop = fleet.edit(index);
    if (fleet.isIdle(loop)) {
      loop.assign(graph, graph.depot === NO_DEPOT ? [vertex] : [graph.depot, vertex]);
      loop.laps = lapsFor(fleet.frame, loop.crew, fleet.limit[vertex]);
    } else {
      for (let placed = 0; placed < legs.length; placed++) {
        // Each stop put in on an earlier leg has moved this one along.
        let leg = legs[placed];
        for (let earlier = 0; earlier < placed; earlier++) if (legs[earlier] < legs[placed]) leg++;
        loop.insert(graph, leg, vertex);
      }
    }
    fleet.loopOf[vertex] = index;
    fleet.measure(loop);
    return loop;
  }

  /** The longest gap to aim for. Visits spaced to the very limit would block every later insertion. */
  private gapLimit(loop: Loop, vertex: number, growth: number): number {
    const { fleet, random } = this;
    const headroom = random() < CHANCE_OF_NO_HEADROOM ? 1 : 1 - MOST_HEADROOM * random();
    const filled = fleet.frame > 0 ? Math.min(1, (loop.period + growth) / fleet.lapOf(loop)) : 1;
    return fleet.limit[vertex] * Math.min(headroom, filled);
  }

  private loopsNear(vertex: number): number[] {
    const { fleet, offered } = this;
    const { neighbours, neighbourCount } = fleet.terrain;
    offered.length = 0;
    if (fleet.loops.length <= MOST_LOOPS_TO_SCAN) {
      for (let index = 0; index < fleet.loops.length; index++) offered.push(index);
      return offered;
    }
    offered.push(randomIndex(this.random, fleet.loops.length));
    for (const index of fleet.touched) {
      if (offered.length < MOST_LOOPS_TO_SCAN / 2 && !offered.includes(index)) offered.push(index);
    }
    for (let rank = 0; rank < neighbourCount && offered.length < MOST_LOOPS_TO_SCAN; rank++) {
      const index = fleet.loopOf[neighbours[vertex * neighbourCount + rank]];
      if (index !== UNSERVED && !offered.includes(index)) offered.push(index);
    }
    fleet.work += 2 * neighbourCount;
    return offered;
  }

  /** Finds the loop in which a vertex costs the least share of a robot, and leaves its legs in `bestLegs`. */
  private choose(vertex: number, barred: number, force: boolean): number {
    const { fleet, cover, random } = this;
    let least = Infinity;
    let best = UNSERVED;
    for (const index of this.loopsNear(vertex)) {
      if (index === barred) continue;
      const noise = force ? 0.3 + random() : 1;
      const cost = this.price(fleet.loops[index], vertex, force, least / noise) * noise;
      if (cost >= least) continue;
      least = cost;
      best = index;
      const { legs } = cover;
      cover.legs = this.bestLegs;
      this.bestLegs = legs;
    }
    return best;
  }

  private price(loop: Loop, vertex: number, force: boolean, toBeat: number): number {
    const { fleet, cover, random } = this;
    const { crew, period, count } = loop;
    const limit = fleet.limit[vertex];
    if (fleet.isIdle(loop)) {
      return servesAlone(fleet, vertex, crew) ? soloPeriod(fleet.graph, vertex) / limit / 4 : Infinity;
    }
    cover.survey(loop, vertex, force, random() < CHANCE_TO_BLINK ? randomIndex(random, count) : -1);
    fleet.work += count + 10;
    const leg = cover.cheapestLeg;
    if (leg < 0) return Infinity;
    const detour = cover.detour[leg];
    const span = Math.max(period + detour, fleet.lapOf(loop));
    if (span <= crew * limit) {
      cover.legs.push(leg);
      const tightening = Math.max(
        0,
        (period + detour) / (crew * limit) - loop.stretch - detour / loop.capacity,
      );
      return crew * (detour / loop.capacity + WEIGHT_OF_TIGHTENING * tightening);
    }
    const leastExtra = detour * Math.ceil(span / limit);
    if ((crew * leastExtra) / loop.capacity >= toBeat || (leastExtra > loop.spare && !force)) return Infinity;
    fleet.work += 2 * count;
    const extra = cover.around(loop, leg, this.gapLimit(loop, vertex, leastExtra));
    if (extra === Infinity || (extra > loop.spare && !force)) return Infinity;
    const tightening = Math.max(
      0,
      (period + extra) / (cover.legs.length * limit) - loop.stretch - extra / loop.capacity,
    );
    return crew * (extra / loop.capacity + WEIGHT_OF_TIGHTENING * tightening);
  }
}
