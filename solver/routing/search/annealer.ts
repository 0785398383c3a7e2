import { randomIndex, type Random } from '../../random.ts';
import { targetsOf } from '../graph.ts';
import { Inserter } from './insertion.ts';
import type { SearchParameters } from './parameters.ts';
import { repair } from './repair.ts';
import { reshape } from './reshape.ts';
import { removeStrings, reverseSegment } from './ruin.ts';
import { UNSERVED, type Snapshot, type WorkingSolution } from './working-solution.ts';

/** Keeps a vertex that has been forced in from being the first to be ejected. */
const PROHIBITIVE_PENALTY = 1e9;

/**
 * Ruin and recreate under simulated annealing. Every route meets its limits at every step; what does not fit
 * stays unserved. The cost, in robots, is the share of their capacity that the routes use, plus a penalty for
 * each unserved vertex that grows for as long as it stays out.
 */
export class Annealer {
  unserved: number[];
  /** Set in the last phase, when every vertex is served and must stay so. */
  polishing = false;
  /** In demands of the median vertex. */
  temperature: number;

  private readonly solution: WorkingSolution;
  private readonly parameters: SearchParameters['annealing'];
  private readonly penalty: Float64Array;
  private readonly random: Random;
  private readonly inserter: Inserter;
  private readonly targets: number[];
  private readonly medianDemand: number;
  private readonly sortKey: Float64Array;
  /** The vertices to be placed in this step. */
  private readonly pending: number[] = [];
  /** Those of them that were unserved before it. */
  private readonly offered: number[] = [];
  private reshaped = UNSERVED;
  private reshapedRatio = 1;

  constructor(solution: WorkingSolution, penalty: Float64Array, random: Random) {
    this.solution = solution;
    this.parameters = solution.data.parameters.annealing;
    this.temperature = this.parameters.temperature;
    this.penalty = penalty;
    this.random = random;
    this.inserter = new Inserter(solution, random);
    this.targets = targetsOf(solution.graph);
    this.unserved = solution.unserved();
    this.sortKey = new Float64Array(solution.graph.size);
    const demands = this.targets.map((vertex) => solution.data.demand[vertex]).sort((a, b) => a - b);
    this.medianDemand = demands[demands.length >> 1] / solution.scale;
  }

  private get unservedDemand(): number {
    return this.solution.unservedDemand(this.unserved);
  }

  /** Steps until every vertex is served or `work` is done. Returns the state with the least unserved demand. */
  run(work: number): { snapshot: Snapshot; unservedDemand: number } {
    const { solution } = this;
    let nearest = { snapshot: solution.snapshot(), unservedDemand: this.unservedDemand };
    while (solution.work < work && (this.polishing || this.unserved.length > 0)) {
      this.step();
      if (
        this.unserved.length > this.parameters.mostUnservedToRecord ||
        this.unservedDemand >= nearest.unservedDemand
      )
        continue;
      nearest = { snapshot: solution.snapshot(), unservedDemand: this.unservedDemand };
      solution.work += solution.graph.size;
    }
    return this.unservedDemand <= nearest.unservedDemand
      ? { snapshot: solution.snapshot(), unservedDemand: this.unservedDemand }
      : nearest;
  }

  private step(): void {
    const { solution, random, pending, offered, penalty } = this;
    pending.length = 0;
    offered.length = 0;
    this.reshaped = UNSERVED;
    solution.work += 200;
    const isUnservedCentre = this.unserved.length > 0 && random() < this.parameters.chanceOfUnservedCentre;
    const pool = isUnservedCentre ? this.unserved : this.targets;
    const centre = pool[randomIndex(random, pool.length)];
    if (!this.ruin(centre)) return;
    this.offerUnserved(centre);

    const threshold = -this.temperature * this.medianDemand * Math.log(1 - random());
    let change = 0;
    for (const vertex of offered) change -= penalty[vertex];
    change = this.recreate(change, threshold);
    if (change < Infinity && change + this.costChange() < threshold && this.isFeasible()) {
      solution.commit();
      this.updateUnserved();
    } else {
      solution.rollBack();
    }
    for (const vertex of offered) {
      if (solution.routeOf[vertex] !== UNSERVED) continue;
      penalty[vertex] += this.parameters.penaltyGrowth * (solution.data.demand[vertex] + this.medianDemand);
    }
  }

  private updateUnserved(): void {
    const { solution, unserved, offered } = this;
    for (const vertex of offered) {
      if (solution.routeOf[vertex] !== UNSERVED) unserved.splice(unserved.indexOf(vertex), 1);
    }
    for (const vertex of this.pending) {
      if (solution.routeOf[vertex] === UNSERVED && !offered.includes(vertex)) unserved.push(vertex);
    }
  }

  private ruin(centre: number): boolean {
    const { solution, random, pending } = this;
    const { chanceToForce, chanceToReverse, chanceToReshape } = this.parameters;
    let index = solution.routeOf[centre];
    const draw = random();
    if (index === UNSERVED && draw < chanceToForce) {
      index = this.inserter.force(centre);
      if (index === UNSERVED) return false;
      this.offered.push(centre);
      const penalty = this.penalty[centre];
      this.penalty[centre] = PROHIBITIVE_PENALTY;
      repair(solution, index, this.penalty, random, pending);
      this.penalty[centre] = penalty;
      return true;
    }
    if (index !== UNSERVED && draw < chanceToReverse) {
      if (!reverseSegment(solution, centre, random)) return false;
    } else if (index !== UNSERVED && draw < chanceToReverse + chanceToReshape) {
      if (!reshape(solution, index, random, pending)) return false;
      this.reshaped = index;
      this.reshapedRatio = solution.routes[index].count / solution.before[index].count;
    } else {
      removeStrings(solution, centre, random, pending);
      return true;
    }
    this.clearOverruns(index);
    return true;
  }

  /** Ejects vertices until a changed route is feasible: either those visited too late, or those that delay them. */
  private clearOverruns(index: number): void {
    const { solution, pending, random } = this;
    const route = solution.routes[index];
    const takesLateOnes = random() < 0.5;
    while (takesLateOnes && route.excess > 0 && route.excessLegs < route.count) {
      const late = route.stops[route.excessFrom];
      if (late === solution.graph.depot) break;
      pending.push(late);
      solution.remove(late);
    }
    repair(solution, index, this.penalty, random, pending);
  }

  /** Adds to the pending vertices the unserved ones near the centre, and a few others. */
  private offerUnserved(centre: number): void {
    const { solution, unserved, offered, pending } = this;
    const { neighbours, neighbourCount } = solution.data;
    const { mostOffered } = this.parameters;
    const offer = (vertex: number): void => {
      if (solution.routeOf[vertex] !== UNSERVED || vertex === solution.graph.depot) return;
      if (pending.includes(vertex)) return;
      offered.push(vertex);
      pending.push(vertex);
    };
    if (unserved.length <= mostOffered) {
      unserved.forEach(offer);
      return;
    }
    offer(centre);
    for (let rank = 0; rank < neighbourCount && offered.length < mostOffered - 2; rank++) {
      offer(neighbours[centre * neighbourCount + rank]);
    }
    for (let extra = 0; extra < 2; extra++) offer(unserved[randomIndex(this.random, unserved.length)]);
  }

  /** Orders the pending vertices at random, by urgency or by penalty, the last two with some noise. */
  private sortPending(): void {
    const { solution, random, pending, sortKey, penalty } = this;
    const draw = random();
    for (const vertex of pending) {
      if (draw < 0.3) sortKey[vertex] = random();
      else if (draw < 0.65) sortKey[vertex] = solution.limit[vertex] * (1 + 0.5 * random());
      else sortKey[vertex] = -penalty[vertex] * (1 + 0.5 * random());
    }
    // The list is short, and this is several times quicker than `sort` with a comparison.
    for (let sorted = 1; sorted < pending.length; sorted++) {
      const vertex = pending[sorted];
      let place = sorted;
      for (; place > 0 && sortKey[pending[place - 1]] > sortKey[vertex]; place--)
        pending[place] = pending[place - 1];
      pending[place] = vertex;
    }
  }

  /** Inserts the pending vertices. Returns `change` plus the penalties of those left out, or infinity on giving up. */
  private recreate(change: number, threshold: number): number {
    const { solution, inserter } = this;
    this.sortPending();
    let total = change;
    for (const vertex of this.pending) {
      if (total === Infinity) solution.enforce(vertex);
      else if (!inserter.serve(vertex)) total += this.polishing ? Infinity : this.penalty[vertex];
      // Inserting the rest can only add to the cost.
      if (total + this.costChange() > threshold) total = Infinity;
    }
    return total;
  }

  /** How much more of their robots the touched routes use than before this step. */
  private costChange(): number {
    const { solution } = this;
    const { weightOfStretch, costOfGrowth, stretchExponent, leastRouteWeight } = this.parameters;
    let change = 0;
    for (const index of solution.touched) {
      const was = solution.before[index];
      const now = solution.routes[index];
      const tightening = now.stretch - was.stretch;
      // Periods cannot be compared once a route has been unrolled, or has gained or lost a subtour.
      const comparable = index !== this.reshaped || Math.abs(this.reshapedRatio - 1) < 0.02;
      const lengthening =
        comparable && was.period > 0 ? (now.period - was.period) / was.capacity : tightening;
      const weight = this.polishing
        ? leastRouteWeight + ((was.stretch + now.stretch) / 2) ** stretchExponent
        : 1;
      change +=
        weight * now.robotCount * (weightOfStretch * tightening + (1 - weightOfStretch) * lengthening);
      if (!comparable) change += costOfGrowth * Math.log(this.reshapedRatio || 1);
    }
    return change;
  }

  /** Removals can make a route infeasible where travel is not metric, or in lockstep. */
  private isFeasible(): boolean {
    const { solution } = this;
    return solution.touched.every((index) => solution.isFeasible(solution.routes[index]));
  }
}
