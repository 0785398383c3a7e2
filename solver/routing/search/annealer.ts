import { randomIndex, type Random } from '../../random.ts';
import { targetsOf } from '../graph.ts';
import { UNSERVED, type Fleet } from './fleet.ts';
import { Inserter } from './insertion.ts';
import { repair } from './repair.ts';
import { reshape } from './reshape.ts';
import { removeStrings, reverseStretch } from './ruin.ts';
import { T } from './tuning.ts';

/** Keeps the worth of a vertex that can never be placed finite. */
const MOST_WORTH = 1e6;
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
  /** In shares of the mean burden of a vertex. */
  temperature = T.temp;

  private readonly fleet: Fleet;
  private readonly worth: Float64Array;
  private readonly random: Random;
  private readonly inserter: Inserter;
  private readonly targets: number[];
  private readonly meanBurden: number;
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
    this.meanBurden = burdens[burdens.length >> 1] / fleet.scale;
  }

  /** The share of a robot that the unserved vertices would take up. */
  get shortfall(): number {
    return this.unserved.reduce((sum, vertex) => sum + this.fleet.terrain.burden[vertex], 0);
  }

  step(): void {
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

    const allowance = -this.temperature * this.meanBurden * Math.log(1 - random());
    let change = 0;
    for (const vertex of offered) change -= worth[vertex];
    change = this.recreate(change, allowance);
    if (change < Infinity && change + this.roomUsed() < allowance && this.isSound()) {
      fleet.commit();
      this.unserved = [...new Set([...this.unserved, ...loose])].filter(
        (vertex) => fleet.loopOf[vertex] === UNSERVED,
      );
      fleet.work += 10 * this.unserved.length;
    } else {
      fleet.rollBack();
    }
    for (const vertex of offered) {
      if (fleet.loopOf[vertex] === UNSERVED)
        worth[vertex] = Math.min(
          MOST_WORTH,
          worth[vertex] + T.growth * (fleet.terrain.burden[vertex] + this.meanBurden),
        );
    }
  }

  private disturb(centre: number): boolean {
    const { fleet, random, loose } = this;
    let index = fleet.loopOf[centre];
    const draw = random();
    if (index === UNSERVED && draw < 2 * T.force) {
      index = this.inserter.force(centre);
      if (index === UNSERVED) return false;
      this.offered.push(centre);
      const worth = this.worth[centre];
      this.worth[centre] = MOST_WORTH;
      repair(fleet, index, this.worth, random, loose);
      this.worth[centre] = worth;
      return true;
    }
    if (index !== UNSERVED && draw < T.reverse) {
      if (!reverseStretch(fleet, centre, random)) return false;
    } else if (index !== UNSERVED && draw < T.reverse + T.reshape) {
      if (!reshape(fleet, index, random, loose)) return false;
      this.reshaped = index;
      this.reshapedRatio = fleet.loops[index].period / fleet.before[index].period;
    } else {
      removeStrings(fleet, centre, random, loose);
      return true;
    }
    this.loosenOverruns(index);
    return true;
  }

  /** Excuses the vertices whose gaps a change has stretched, so that they are mended or moved. */
  private loosenOverruns(index: number): void {
    const { fleet, loose } = this;
    const loop = fleet.loops[index];
    if (this.random() < 0.5) {
      while (
        loop.excess > 0 &&
        loop.excessLegs < loop.count &&
        loop.stops[loop.excessFrom] !== fleet.graph.depot
      ) {
        loose.push(loop.stops[loop.excessFrom]);
        fleet.remove(loop.stops[loop.excessFrom]);
      }
    }
    repair(fleet, index, this.worth, this.random, loose);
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
    if (unserved.length <= T.tries) {
      unserved.forEach(offer);
      return;
    }
    offer(centre);
    for (let rank = 0; rank < neighbourCount && offered.length < T.tries - 2; rank++) {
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
    loose.sort((a, b) => sortKey[a] - sortKey[b]);
  }

  /** Places the loose vertices. Returns `change` plus the worth of those left out, or infinity on giving up. */
  private recreate(change: number, allowance: number): number {
    const { fleet, inserter } = this;
    this.sortLoose();
    let total = change;
    for (const vertex of this.loose) {
      const index = fleet.loopOf[vertex];
      if (total < Infinity && index !== UNSERVED) {
        if (inserter.mend(vertex, index)) continue;
        fleet.remove(vertex);
      }
      fleet.enforce(vertex);
      if (total === Infinity || inserter.insert(vertex)) continue;
      total += this.worth[vertex];
      if (this.polishing || total + Math.min(0, this.roomUsed()) > allowance) total = Infinity;
    }
    return total;
  }

  /** How much more of their robots the touched loops use than before this step. */
  private roomUsed(): number {
    const { fleet } = this;
    let change = 0;
    for (const index of fleet.touched) {
      const [was, now] = [fleet.before[index], fleet.loops[index]];
      const tightening = now.stretch - was.stretch;
      // Periods cannot be compared across a change in the number of rounds.
      const comparable = index !== this.reshaped || Math.abs(this.reshapedRatio - 1) < 0.02;
      const lengthening =
        comparable && was.period > 0 ? (now.period - was.period) / was.capacity : tightening;
      const weight = this.polishing ? 0.2 + ((was.stretch + now.stretch) / 2) ** BALANCE : 1;
      change += weight * now.crew * (T.mix * tightening + (1 - T.mix) * lengthening);
    }
    return change;
  }

  /** Removals can break a loop where travel is not metric, or where it has to keep step. */
  private isSound(): boolean {
    const { fleet } = this;
    return fleet.touched.every(
      (index) => fleet.loops[index].excess === 0 && fleet.keepsStep(fleet.loops[index]),
    );
  }
}
