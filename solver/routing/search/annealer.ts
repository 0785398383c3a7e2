import { randomIndex, type Random } from '../../random.ts';
import { targetsOf } from '../graph.ts';
import { UNSERVED, type Draft, type Fleet } from './fleet.ts';
import { Inserter } from './insertion.ts';
import { repair } from './repair.ts';
import { reshape } from './reshape.ts';
import { removeStrings, reverseStretch } from './ruin.ts';

const TEMPERATURE = 0.1;
/** The burdens that a vertex gains in worth each time that it is left out. */
const WORTH_GROWTH = 0.08;
/** For a step round an unserved vertex, and then for one round a served vertex. The other steps remove strings. */
const CHANCE_TO_FORCE = 0.3;
const CHANCE_TO_REVERSE = 0.15;
const CHANCE_TO_RESHAPE = 0.03;
/** How many unserved vertices one step tries to place. */
const MOST_OFFERED = 6;
/** The room that a loop uses is this much its tightest gap, and for the rest its length. */
const WEIGHT_OF_STRETCH = 0.3;
/** In robots, for a loop that gets e times the stops, which slows every later step. */
const COST_OF_GROWTH = 0.02;
/** With more unserved than this, progress is steady and not worth recording at each step. */
const FEW_UNSERVED = 50;
/** Keeps a vertex that has been forced in from being the first to be ejected. */
const PRICELESS = 1e9;
/** In polishing, the power of a loop's stretch that weighs its length, so that the tightest gains most. */
const BALANCE = 6;

/**
 * Ruin and recreate under simulated annealing. Every loop meets its limits at every step; what does not fit
 * stays unserved. The cost, in robots, is the room that the loops use plus the worth of the unserved vertices,
 * which grows for as long as they stay out.
 */
export class Annealer {
  unserved: number[];
  /** Set when every vertex is served and must stay so. */
  polishing = false;
  /** In burdens of a typical vertex. */
  temperature = TEMPERATURE;

  private readonly fleet: Fleet;
  private readonly worth: Float64Array;
  private readonly random: Random;
  private readonly inserter: Inserter;
  private readonly targets: number[];
  private readonly typicalBurden: number;
  private readonly sortKey: Float64Array;
  /** The vertices to be placed in this step. */
  private readonly loose: number[] = [];
  /** Those of them that were unserved before it. */
  private readonly offered: number[] = [];
  private reshaped = UNSERVED;
  private reshapedRatio = 1;

  constructor(fleet: Fleet, worth: Float64Array, random: Random) {
    this.fleet = fleet;
    this.worth = worth;
    this.random = random;
    this.inserter = new Inserter(fleet, random);
    this.targets = targetsOf(fleet.graph);
    this.unserved = fleet.unserved();
    this.sortKey = new Float64Array(fleet.graph.size);
    const burdens = this.targets.map((vertex) => fleet.terrain.burden[vertex]).sort((a, b) => a - b);
    this.typicalBurden = burdens[burdens.length >> 1] / fleet.scale;
  }

  private get shortfall(): number {
    return this.fleet.shortfall(this.unserved);
  }

  /** Steps until every vertex is served or the fleet has done `work`. Returns the nearest that it came. */
  run(work: number): { draft: Draft; shortfall: number } {
    const { fleet } = this;
    let nearest = { draft: fleet.draft(), shortfall: this.shortfall };
    while (fleet.work < work && (this.polishing || this.unserved.length > 0)) {
      this.step();
      if (this.unserved.length > FEW_UNSERVED || this.shortfall >= nearest.shortfall) continue;
      nearest = { draft: fleet.draft(), shortfall: this.shortfall };
      fleet.work += fleet.graph.size;
    }
    return this.shortfall <= nearest.shortfall
      ? { draft: fleet.draft(), shortfall: this.shortfall }
      : nearest;
  }

  private step(): void {
    const { fleet, random, loose, offered, worth } = this;
    loose.length = 0;
    offered.length = 0;
    this.reshaped = UNSERVED;
    fleet.work += 200;
    const aimed = this.unserved.length > 0 && random() < 0.5;
    const pool = aimed ? this.unserved : this.targets;
    const centre = pool[randomIndex(random, pool.length)];
    if (!this.disturb(centre)) return;
    this.offerUnserved(centre);

    const allowance = -this.temperature * this.typicalBurden * Math.log(1 - random());
    let change = 0;
    for (const vertex of offered) change -= worth[vertex];
    change = this.recreate(change, allowance);
    if (change < Infinity && change + this.roomUsed() < allowance && this.isSound()) {
      fleet.commit();
      this.updateUnserved();
    } else {
      fleet.rollBack();
    }
    for (const vertex of offered) {
      if (fleet.loopOf[vertex] !== UNSERVED) continue;
      worth[vertex] += WORTH_GROWTH * (fleet.terrain.burden[vertex] + this.typicalBurden);
    }
  }

  private updateUnserved(): void {
    const { fleet, unserved, offered } = this;
    for (const vertex of offered) {
      if (fleet.loopOf[vertex] !== UNSERVED) unserved.splice(unserved.indexOf(vertex), 1);
    }
    for (const vertex of this.loose) {
      if (fleet.loopOf[vertex] === UNSERVED && !offered.includes(vertex)) unserved.push(vertex);
    }
  }

  private disturb(centre: number): boolean {
    const { fleet, random, loose } = this;
    let index = fleet.loopOf[centre];
    const draw = random();
    if (index === UNSERVED && draw < CHANCE_TO_FORCE) {
      index = this.inserter.force(centre);
      if (index === UNSERVED) return false;
      this.offered.push(centre);
      const worth = this.worth[centre];
      this.worth[centre] = PRICELESS;
      repair(fleet, index, this.worth, random, loose);
      this.worth[centre] = worth;
      return true;
    }
    if (index !== UNSERVED && draw < CHANCE_TO_REVERSE) {
      if (!reverseStretch(fleet, centre, random)) return false;
    } else if (index !== UNSERVED && draw < CHANCE_TO_REVERSE + CHANCE_TO_RESHAPE) {
      if (!reshape(fleet, index, random, loose)) return false;
      this.reshaped = index;
      this.reshapedRatio = fleet.loops[index].count / fleet.before[index].count;
    } else {
      removeStrings(fleet, centre, random, loose);
      return true;
    }
    this.clearOverruns(index);
    return true;
  }

  /** Takes out vertices until a changed loop meets its limits: at times the late ones, at times those in their way. */
  private clearOverruns(index: number): void {
    const { fleet, loose, random } = this;
    const loop = fleet.loops[index];
    const takesLateOnes = random() < 0.5;
    while (takesLateOnes && loop.excess > 0 && loop.excessLegs < loop.count) {
      const late = loop.stops[loop.excessFrom];
      if (late === fleet.graph.depot) break;
      loose.push(late);
      fleet.remove(late);
    }
    repair(fleet, index, this.worth, random, loose);
  }

  /** Adds to the loose vertices the unserved ones near the centre, and a few others. */
  private offerUnserved(centre: number): void {
    const { fleet, unserved, offered, loose } = this;
    const { neighbours, neighbourCount } = fleet.terrain;
    const offer = (vertex: number): void => {
      if (fleet.loopOf[vertex] !== UNSERVED || vertex === fleet.graph.depot) return;
      if (loose.includes(vertex)) return;
      offered.push(vertex);
      loose.push(vertex);
    };
    if (unserved.length <= MOST_OFFERED) {
      unserved.forEach(offer);
      return;
    }
    offer(centre);
    for (let rank = 0; rank < neighbourCount && offered.length < MOST_OFFERED - 2; rank++) {
      offer(neighbours[centre * neighbourCount + rank]);
    }
    for (let extra = 0; extra < 2; extra++) offer(unserved[randomIndex(this.random, unserved.length)]);
  }

  private sortLoose(): void {
    const { fleet, random, loose, sortKey, worth } = this;
    const draw = random();
    for (const vertex of loose) {
      if (draw < 0.3) sortKey[vertex] = random();
      else if (draw < 0.65) sortKey[vertex] = fleet.limit[vertex] * (1 + 0.5 * random());
      else sortKey[vertex] = -worth[vertex] * (1 + 0.5 * random());
    }
    // The list is short, and this is several times quicker than `sort` with a comparison.
    for (let sorted = 1; sorted < loose.length; sorted++) {
      const vertex = loose[sorted];
      let place = sorted;
      for (; place > 0 && sortKey[loose[place - 1]] > sortKey[vertex]; place--)
        loose[place] = loose[place - 1];
      loose[place] = vertex;
    }
  }

  /** Places the loose vertices. Returns `change` plus the worth of those left out, or infinity on giving up. */
  private recreate(change: number, allowance: number): number {
    const { fleet, inserter } = this;
    this.sortLoose();
    let total = change;
    for (const vertex of this.loose) {
      if (total === Infinity) fleet.enforce(vertex);
      else if (!inserter.serve(vertex)) total += this.polishing ? Infinity : this.worth[vertex];
      // Placing the rest can only use more room.
      if (total + this.roomUsed() > allowance) total = Infinity;
    }
    return total;
  }

  /** How much more of their robots the touched loops use than before this step. */
  private roomUsed(): number {
    const { fleet } = this;
    let change = 0;
    for (const index of fleet.touched) {
      const was = fleet.before[index];
      const now = fleet.loops[index];
      const tightening = now.stretch - was.stretch;
      // Periods cannot be compared across a change in the number of rounds.
      const comparable = index !== this.reshaped || Math.abs(this.reshapedRatio - 1) < 0.02;
      const lengthening =
        comparable && was.period > 0 ? (now.period - was.period) / was.capacity : tightening;
      const weight = this.polishing ? 0.2 + ((was.stretch + now.stretch) / 2) ** BALANCE : 1;
      change += weight * now.crew * (WEIGHT_OF_STRETCH * tightening + (1 - WEIGHT_OF_STRETCH) * lengthening);
      if (!comparable) change += COST_OF_GROWTH * Math.log(this.reshapedRatio || 1);
    }
    return change;
  }

  /** Removals can break a loop where travel is not metric, or where it has to keep step. */
  private isSound(): boolean {
    const { fleet } = this;
    return fleet.touched.every((index) => fleet.isSound(fleet.loops[index]));
  }
}
