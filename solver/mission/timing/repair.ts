import { modulo } from '../../geometry/vector.ts';
import { randomIndex, type Random } from '../../random.ts';
import { startingAt, type Loop } from '../loop.ts';
import { PAD, type Visit } from '../network.ts';
import type { TimingRule } from './conflicts.ts';
import { LimitUse, teamsOf, type LoopLimits } from './loop-limits.ts';
import { keepingPeriod, type Moves } from './moves.ts';

/** A visit that comes too near another drone. */
export interface VisitInConflict {
  drone: number;
  visit: Visit;
  conflict: number;
}

/** New loops for one or two drones. */
type Change = Map<number, Loop>;

const TRIES_PER_CONFLICT = 24;

/** Once a change that helps is found, a few more tries look for a cheaper one. */
const TRIES_AFTER_SUCCESS = 4;

/** Flying time is what later repairs need, so it has a price, in conflicts. */
const COST_PER_SECOND = 0.02;

/** A change may make things this much worse, which lets the search leave a dead end. */
const TOLERATED_COST = 0.15;

function flyingSeconds({ visits }: Loop): number {
  return visits.reduce((sum, { route }) => sum + route.seconds, 0);
}

/** A local search that takes conflicts out of loops, and never lets one break a latency or its endurance. */
export class Repair {
  readonly loops: Loop[];
  readonly teams: number[][];
  private readonly rule: TimingRule;
  private readonly moves: Moves;
  private readonly use: LimitUse;
  private readonly random: Random;

  constructor(loops: readonly Loop[], limits: LoopLimits, rule: TimingRule, moves: Moves, random: Random) {
    this.loops = [...loops];
    this.teams = teamsOf(loops);
    this.use = new LimitUse(limits);
    this.rule = rule;
    this.moves = moves;
    this.random = random;
  }

  visitsInConflict(): VisitInConflict[] {
    return this.loops.flatMap((loop, drone) =>
      loop.visits
        .map((visit, index) => ({ drone, visit, conflict: this.conflictOf(this.loops, drone, index) }))
        .filter(({ conflict }) => conflict > 0),
    );
  }

  /** Tries changes near a visit that is in conflict, and makes the best. */
  resolve({ drone, visit }: VisitInConflict): void {
    const index = this.loops[drone].visits.indexOf(visit);
    if (index < 0 || this.conflictOf(this.loops, drone, index) === 0) return;
    const focus = this.centre(drone, index);

    let best: { change: Change; cost: number } | undefined;
    for (let tries = TRIES_PER_CONFLICT; tries > 0; tries--) {
      const change = this.propose(drone, focus);
      if (!change || !this.meetsLimits(change)) continue;
      const cost = this.costOf(change);
      if (cost < (best?.cost ?? TOLERATED_COST)) best = { change, cost };
      if (cost < -0.5) tries = Math.min(tries, TRIES_AFTER_SUCCESS);
    }
    for (const [changed, loop] of best?.change ?? []) this.loops[changed] = loop;
  }

  /** Lists a loop with a visit in the middle, so that changes near it never wrap round. Returns its new index. */
  private centre(drone: number, index: number): number {
    const count = this.loops[drone].visits.length;
    const middle = count >> 1;
    this.loops[drone] = startingAt(this.loops[drone], modulo(index - middle, count));
    return middle;
  }

  private propose(drone: number, focus: number): Change | undefined {
    const loop = this.loops[drone];
    const choice = this.random();
    if (choice < 0.1) return this.reassign(drone, focus + randomIndex(this.random, 2));
    if (choice < 0.35) {
      const { visits, at } = this.moves.delay(loop, focus);
      const step = at <= focus ? 1 : -1;
      const delayed = keepingPeriod(loop, visits, step > 0 ? focus + 2 : focus - 1, step);
      return delayed && new Map([[drone, delayed]]);
    }
    const isDetour = choice < 0.6;
    const changed = this.settle(
      loop,
      isDetour ? this.moves.detour(loop, focus) : this.moves.reorder(loop, focus),
      focus,
    );
    return changed && new Map([[drone, changed]]);
  }

  /** Hands a visit to another drone, if it is its viewpoint's only one. */
  private reassign(giver: number, index: number): Change | undefined {
    const taker = randomIndex(this.random, this.loops.length);
    const loop = this.loops[giver];
    const visit = loop.visits[index];
    if (taker === giver || !visit || visit.stop === PAD) return undefined;
    const visitsByTeam = this.teamOf(giver).flatMap((drone) => this.loops[drone].visits);
    if (visitsByTeam.filter(({ stop }) => stop === visit.stop).length > 1) return undefined;

    const lighter = this.settle(loop, this.moves.without(loop, index), index - 1);
    if (!lighter) return undefined;
    const place = this.centre(taker, this.moves.cheapPlaceFor(this.loops[taker], visit.stop));
    const heavier = this.settle(
      this.loops[taker],
      this.moves.withVisit(this.loops[taker], place, visit),
      place,
    );
    return (
      heavier &&
      new Map([
        [giver, lighter],
        [taker, heavier],
      ])
    );
  }

  private settle(loop: Loop, visits: Visit[] | undefined, focus: number): Loop | undefined {
    if (!visits) return undefined;
    return this.random() < 0.5
      ? keepingPeriod(loop, visits, focus + 1, 1)
      : keepingPeriod(loop, visits, focus, -1);
  }

  private teamOf(drone: number): number[] {
    return this.teams.find((team) => team.includes(drone)) ?? [drone];
  }

  private meetsLimits(change: Change): boolean {
    return [...change.keys()].every((changed) => {
      const team = this.teamOf(changed).map((drone) => change.get(drone) ?? this.loops[drone]);
      return this.use.of(team) <= 1;
    });
  }

  private costOf(change: Change): number {
    let cost = 0;
    let loops = this.loops;
    for (const [drone, loop] of change) {
      const changed = loops.with(drone, loop);
      cost += this.conflictsOnlyIn(changed, loops[drone], drone) - this.conflictsOnlyIn(loops, loop, drone);
      cost += COST_PER_SECOND * (flyingSeconds(loop) - flyingSeconds(loops[drone]));
      loops = changed;
    }
    return cost;
  }

  /** The conflicts of the part of a drone's loop that differs from `reference`. */
  private conflictsOnlyIn(loops: readonly Loop[], reference: Loop, drone: number): number {
    const { visits, arrivals } = loops[drone];
    const isSame = (index: number, referenceIndex: number): boolean =>
      visits[index] === reference.visits[referenceIndex] &&
      Math.abs(arrivals[index] - reference.arrivals[referenceIndex]) < 1e-6;

    const surplus = reference.visits.length - visits.length;
    let first = 0;
    while (first < visits.length && isSame(first, first)) first++;
    let last = visits.length - 1;
    while (last >= first && isSame(last, last + surplus)) last--;

    let conflicts = 0;
    for (let index = first; index <= last; index++) conflicts += this.conflictOf(loops, drone, index);
    return conflicts;
  }

  private conflictOf(loops: readonly Loop[], drone: number, index: number): number {
    let conflicts = 0;
    for (let other = 0; other < loops.length; other++) {
      if (other !== drone) conflicts += this.rule.conflict(loops[drone], index, loops[other]);
    }
    return conflicts;
  }
}
