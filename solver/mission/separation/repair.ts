import { modulo } from '../../geometry/vector.ts';
import { randomIndex, type Random } from '../../random.ts';
import { circuitOf, startingAt, type Circuit, type Visit } from '../circuit.ts';
import { PAD } from '../network.ts';
import type { Rule } from './conflicts.ts';
import { Strain, teamsOf, type Demands } from './demands.ts';
import { keepingPeriod, type Moves } from './moves.ts';

/** A visit that comes too near another drone. */
export interface Trouble {
  drone: number;
  visit: Visit;
  conflict: number;
}

/** New circuits for one or two drones. */
type Change = Map<number, Circuit>;

const TRIES_PER_TROUBLE = 24;

/** Once a change that helps is found, a few more tries look for a cheaper one. */
const TRIES_AFTER_SUCCESS = 4;

/** Flying time is what later repairs need, so it has a price, in conflicts. */
const COST_PER_SECOND = 0.02;

/** A change may make things this much worse, which lets the search leave a dead end. */
const TOLERATED_COST = 0.15;

function flyingSeconds({ visits }: Circuit): number {
  return visits.reduce((sum, { hop }) => sum + hop.seconds, 0);
}

/** A local search that takes conflicts out of circuits, and never lets one break a latency or its endurance. */
export class Repair {
  readonly circuits: Circuit[];
  readonly teams: number[][];
  private readonly rule: Rule;
  private readonly moves: Moves;
  private readonly strain: Strain;
  private readonly random: Random;

  constructor(circuits: readonly Circuit[], demands: Demands, rule: Rule, moves: Moves, random: Random) {
    this.circuits = [...circuits];
    this.teams = teamsOf(circuits);
    this.strain = new Strain(demands);
    this.rule = rule;
    this.moves = moves;
    this.random = random;
  }

  troubles(): Trouble[] {
    return this.circuits.flatMap((circuit, drone) =>
      circuit.visits
        .map((visit, index) => ({ drone, visit, conflict: this.conflictOf(this.circuits, drone, index) }))
        .filter(({ conflict }) => conflict > 0),
    );
  }

  /** Tries changes near a troubled visit, and makes the best. */
  mend({ drone, visit }: Trouble): void {
    const index = this.circuits[drone].visits.indexOf(visit);
    if (index < 0 || this.conflictOf(this.circuits, drone, index) === 0) return;
    const focus = this.centre(drone, index);

    let best: { change: Change; cost: number } | undefined;
    for (let tries = TRIES_PER_TROUBLE; tries > 0; tries--) {
      const change = this.propose(drone, focus);
      if (!change || !this.meetsDemands(change)) continue;
      const cost = this.costOf(change);
      if (cost < (best?.cost ?? TOLERATED_COST)) best = { change, cost };
      if (cost < -0.5) tries = Math.min(tries, TRIES_AFTER_SUCCESS);
    }
    for (const [changed, circuit] of best?.change ?? []) this.circuits[changed] = circuit;
  }

  /** Lists a circuit with a visit in the middle, so that changes near it never wrap round. Returns its new index. */
  private centre(drone: number, index: number): number {
    const count = this.circuits[drone].visits.length;
    const middle = count >> 1;
    this.circuits[drone] = startingAt(this.circuits[drone], modulo(index - middle, count));
    return middle;
  }

  private propose(drone: number, focus: number): Change | undefined {
    const circuit = this.circuits[drone];
    const choice = this.random();
    if (choice < 0.1) return this.reassign(drone, focus + randomIndex(this.random, 2));
    if (choice < 0.35 && this.rule.name === 'timing') {
      const { visits, at } = this.moves.delay(circuit, focus);
      const step = at <= focus ? 1 : -1;
      const delayed = keepingPeriod(circuit, visits, step > 0 ? focus + 2 : focus - 1, step);
      return delayed && new Map([[drone, delayed]]);
    }
    const isDetour = choice < (this.rule.name === 'timing' ? 0.6 : 0.8);
    const changed = this.settle(
      circuit,
      isDetour ? this.moves.detour(circuit, focus) : this.moves.reorder(circuit, focus),
      focus,
    );
    return changed && new Map([[drone, changed]]);
  }

  /** Hands a visit to another drone, if it is its viewpoint's only one. */
  private reassign(giver: number, index: number): Change | undefined {
    const taker = randomIndex(this.random, this.circuits.length);
    const circuit = this.circuits[giver];
    const visit = circuit.visits[index];
    if (taker === giver || !visit || visit.stop === PAD) return undefined;
    const visitsByTeam = this.teamOf(giver).flatMap((drone) => this.circuits[drone].visits);
    if (visitsByTeam.filter(({ stop }) => stop === visit.stop).length > 1) return undefined;

    const lighter = this.settle(circuit, this.moves.without(circuit, index), index - 1);
    if (!lighter) return undefined;
    const place = this.centre(taker, this.moves.cheapPlaceFor(this.circuits[taker], visit.stop));
    const heavier = this.settle(
      this.circuits[taker],
      this.moves.withVisit(this.circuits[taker], place, visit),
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

  private settle(circuit: Circuit, visits: Visit[] | undefined, focus: number): Circuit | undefined {
    if (!visits) return undefined;
    if (this.rule.name === 'distance') return circuitOf(circuit.pad, visits, circuit.arrivals[0]);
    return this.random() < 0.5
      ? keepingPeriod(circuit, visits, focus + 1, 1)
      : keepingPeriod(circuit, visits, focus, -1);
  }

  private teamOf(drone: number): number[] {
    return this.teams.find((team) => team.includes(drone)) ?? [drone];
  }

  private meetsDemands(change: Change): boolean {
    return [...change.keys()].every((changed) => {
      const team = this.teamOf(changed).map((drone) => change.get(drone) ?? this.circuits[drone]);
      return this.strain.of(team) <= 1;
    });
  }

  private costOf(change: Change): number {
    let cost = 0;
    let circuits = this.circuits;
    for (const [drone, circuit] of change) {
      const changed = circuits.with(drone, circuit);
      cost +=
        this.conflictsOnlyIn(changed, circuits[drone], drone) -
        this.conflictsOnlyIn(circuits, circuit, drone);
      cost += COST_PER_SECOND * (flyingSeconds(circuit) - flyingSeconds(circuits[drone]));
      circuits = changed;
    }
    return cost;
  }

  /** The conflicts of the part of a drone's circuit that differs from `reference`. */
  private conflictsOnlyIn(circuits: readonly Circuit[], reference: Circuit, drone: number): number {
    const { visits, arrivals } = circuits[drone];
    const isSame = (index: number, referenceIndex: number): boolean =>
      visits[index] === reference.visits[referenceIndex] &&
      (this.rule.name === 'distance' ||
        Math.abs(arrivals[index] - reference.arrivals[referenceIndex]) < 1e-6);

    const surplus = reference.visits.length - visits.length;
    let first = 0;
    while (first < visits.length && isSame(first, first)) first++;
    let last = visits.length - 1;
    while (last >= first && isSame(last, last + surplus)) last--;

    let conflicts = 0;
    for (let index = first; index <= last; index++) conflicts += this.conflictOf(circuits, drone, index);
    return conflicts;
  }

  private conflictOf(circuits: readonly Circuit[], drone: number, index: number): number {
    let conflicts = 0;
    for (let other = 0; other < circuits.length; other++) {
      if (other !== drone) conflicts += this.rule.conflict(circuits[drone], index, circuits[other]);
    }
    return conflicts;
  }
}
