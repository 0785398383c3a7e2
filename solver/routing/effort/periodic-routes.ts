import type { Sortie } from '../sorties.ts';
import type { LaunchPattern } from './launch-patterns.ts';
import { SEARCH_TOLERANCE } from './objective.ts';
import type { Territory } from './territory.ts';
import type { Timetable } from './timetable.ts';

/** A place for a visit: before stop `place` of the sortie in `slot`. */
export interface Placement {
  slot: number;
  place: number;
  /** When in the period the visit would be. */
  time: number;
  /** The same for a robot that is as early as it can be. */
  soonest: number;
  cost: number;
}

/**
 * A sortie, perhaps empty, for each slot of a launch pattern. Each visits a vertex at most once. A launch never
 * moves, so an edit shifts only the later visits of its own sortie. Edits are committed or rolled back.
 */
export class PeriodicRoutes {
  readonly pattern: LaunchPattern;
  readonly sorties: Sortie[];
  /** The slots whose sorties visit each vertex, in rising order. */
  readonly slotsOf: number[][];
  /** Stops and legs looked at. */
  work = 0;

  private readonly territory: Territory;
  private readonly flightTime: Float64Array;
  /** For each slot, the time of each leg of its sortie. */
  private readonly legs: number[][];
  // By `slot * size + vertex`: when that visit is, the soonest that it can be, and the slot of the visit before.
  private readonly visitTime: Float64Array;
  private readonly soonestTime: Float64Array;
  private readonly previousSlot: Int32Array;
  // What has been edited since the last commit, as it was.
  private readonly formerSorties = new Map<number, Sortie>();
  private readonly formerSlots = new Map<number, number[]>();

  constructor(territory: Territory, pattern: LaunchPattern) {
    const { size } = territory.graph;
    const { slots } = pattern;
    this.territory = territory;
    this.pattern = pattern;
    this.sorties = slots.map(() => []);
    this.slotsOf = Array.from({ length: size }, () => []);
    this.legs = slots.map(() => [0]);
    this.flightTime = new Float64Array(slots.length);
    this.visitTime = new Float64Array(slots.length * size);
    this.soonestTime = new Float64Array(slots.length * size);
    this.previousSlot = new Int32Array(slots.length * size);
  }

  /** The effort of one period, with a little more for uneven sorties and for later slots. */
  cost(): number {
    let sum = 0;
    for (const [slot, sortie] of this.sorties.entries()) {
      if (sortie.length > 0) sum += this.territory.launchCost + this.flightCost(slot, this.flightTime[slot]);
    }
    return sum;
  }

  /** Whether every sortie fits its slot, and no vertex that is served waits too long. */
  isFeasible(): boolean {
    for (const [slot, sortie] of this.sorties.entries()) {
      if (this.flightTime[slot] > this.pattern.slots[slot].longest + SEARCH_TOLERANCE) return false;
      for (const vertex of sortie) if (this.spareBefore(slot, vertex) < 0) return false;
      this.work += sortie.length;
    }
    return true;
  }

  /**
   * For each slot, the cheapest place for a vertex that makes no other late, in order of time. With `earliest`
   * the first such place is given too, since a vertex with no time to spare needs the same place in each sortie.
   */
  placements(vertex: number, earliest: boolean, chanceToBlink: number): Placement[] {
    const { graph, random } = this.territory;
    const { size, time, inbound, depot } = graph;
    const row = vertex * size;
    const found: Placement[] = [];
    for (let slot = 0; slot < this.sorties.length; slot++) {
      const sortie = this.sorties[slot];
      const legs = this.legs[slot];
      let slack = this.pattern.slots[slot].longest + SEARCH_TOLERANCE - this.flightTime[slot];
      let cheapest = -1;
      let least = Infinity;
      let first = -1;
      let firstDetour = 0;
      let to = depot;
      for (let place = sortie.length; place >= 0; place--) {
        const from = place > 0 ? sortie[place - 1] : depot;
        const detour = inbound[row + from] + time[row + to] - legs[place];
        if (detour <= slack) {
          first = place;
          firstDetour = detour;
          if (detour < least && !(chanceToBlink > 0 && random() < chanceToBlink)) {
            cheapest = place;
            least = detour;
          }
        }
        if (place > 0) slack = Math.min(slack, this.spareBefore(slot, from));
        to = from;
      }
      if (earliest && first !== cheapest) found.push(this.placement(vertex, slot, first, firstDetour));
      if (cheapest >= 0) found.push(this.placement(vertex, slot, cheapest, least));
      this.work += sortie.length + 8;
    }
    return found;
  }

  /** Serves a vertex that has no visit. The placements are in different slots, in rising order. */
  insert(vertex: number, placements: readonly Placement[]): void {
    for (const { slot, place } of placements) this.edit(slot, this.sorties[slot].toSpliced(place, 0, vertex));
    this.editSlots(
      vertex,
      placements.map(({ slot }) => slot),
    );
  }

  /** Takes out every visit to some vertices. */
  remove(vertices: readonly number[]): void {
    const slots = new Set(vertices.flatMap((vertex) => this.slotsOf[vertex]));
    for (const vertex of vertices) this.editSlots(vertex, []);
    for (const slot of slots) {
      this.edit(
        slot,
        this.sorties[slot].filter((vertex) => this.slotsOf[vertex].length > 0),
      );
    }
  }

  commit(): void {
    this.formerSorties.clear();
    this.formerSlots.clear();
  }

  rollBack(): void {
    for (const [slot, sortie] of this.formerSorties) this.setSortie(slot, sortie);
    for (const [vertex, slots] of this.formerSlots) this.setSlots(vertex, slots);
    this.commit();
  }

  timetable(): Timetable {
    const { slots, period } = this.pattern;
    return {
      sorties: this.sorties.filter((sortie) => sortie.length > 0),
      launches: slots.filter((_, slot) => this.sorties[slot].length > 0).map(({ launch }) => launch),
      period,
    };
  }

  private flightCost(slot: number, seconds: number): number {
    const { balance, laterSlotCost } = this.territory.parameters.periodic;
    const { longest, rank } = this.pattern.slots[slot];
    return seconds * (1 + laterSlotCost * rank + (balance * seconds) / longest);
  }

  /** How much later a visit may be. */
  private spareBefore(slot: number, vertex: number): number {
    const { graph, earlyShare } = this.territory;
    const { size, limit } = graph;
    const previous = this.previousSlot[slot * size + vertex];
    const gap = this.visitTime[slot * size + vertex] - this.soonestTime[previous * size + vertex];
    const spare = limit[vertex] + SEARCH_TOLERANCE - (previous < slot ? gap : gap + this.pattern.period);
    if (previous !== slot) return spare;
    // A delay to a vertex's only visit moves both ends of its gap.
    return earlyShare > 0 ? spare / earlyShare : Infinity;
  }

  private placement(vertex: number, slot: number, place: number, detour: number): Placement {
    const { size, inbound, depot } = this.territory.graph;
    const sortie = this.sorties[slot];
    const from = place > 0 ? sortie[place - 1] : depot;
    const { launch } = this.pattern.slots[slot];
    const time = (place > 0 ? this.visitTime[slot * size + from] : launch) + inbound[vertex * size + from];
    const seconds = this.flightTime[slot];
    const launchCost = sortie.length > 0 ? 0 : this.territory.launchCost;
    const cost = launchCost + this.flightCost(slot, seconds + detour) - this.flightCost(slot, seconds);
    return { slot, place, time, soonest: time - this.territory.earlyShare * (time - launch), cost };
  }

  private edit(slot: number, sortie: Sortie): void {
    if (!this.formerSorties.has(slot)) this.formerSorties.set(slot, this.sorties[slot]);
    this.setSortie(slot, sortie);
  }

  private editSlots(vertex: number, slots: number[]): void {
    if (!this.formerSlots.has(vertex)) this.formerSlots.set(vertex, this.slotsOf[vertex]);
    this.setSlots(vertex, slots);
  }

  private setSortie(slot: number, sortie: Sortie): void {
    const { size, time, depot } = this.territory.graph;
    const { launch } = this.pattern.slots[slot];
    let at = depot;
    let seconds = 0;
    const legs: number[] = [];
    for (const vertex of sortie) {
      legs.push(time[at * size + vertex]);
      seconds += time[at * size + vertex];
      this.visitTime[slot * size + vertex] = launch + seconds;
      this.soonestTime[slot * size + vertex] = launch + seconds * (1 - this.territory.earlyShare);
      at = vertex;
    }
    legs.push(time[at * size + depot]);
    this.legs[slot] = legs;
    this.sorties[slot] = sortie;
    this.flightTime[slot] = seconds + time[at * size + depot];
    this.work += sortie.length + 8;
  }

  private setSlots(vertex: number, slots: number[]): void {
    const { size } = this.territory.graph;
    let previous = slots[slots.length - 1];
    for (const slot of slots) {
      this.previousSlot[slot * size + vertex] = previous;
      previous = slot;
    }
    this.slotsOf[vertex] = slots;
  }
}
