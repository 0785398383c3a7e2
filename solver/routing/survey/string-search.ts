// Ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe's slack induction by string
// removals. The endurance and the finishing time are soft here: only states within the endurance are kept.
import { randomIndex } from '../../random.ts';
import { ROUNDING, roundTripTime } from '../graph.ts';
import { sortieTime } from '../sorties.ts';
import { geometric } from '../step-runner.ts';
import { LinkedSorties, type LinkedSortie } from './linked-sorties.ts';
import { isBetter, scoreOf, type Assignment, type Score, type Survey } from './survey.ts';

/** Makes a second past a limit cost more than any saving in flight time. */
const PROHIBITIVE_WEIGHT = 1e4;

/** To finish sooner, or to lower the effort and finish no later. */
export type Goal = 'finish' | 'effort';

export class StringSearch {
  /** The best within the endurance. */
  best: Assignment;

  private readonly survey: Survey;
  private readonly goal: Goal;
  private readonly state: LinkedSorties;
  /** In the order of the first solution. */
  private readonly targets: number[];
  private readonly meanNearest: number;
  /** What the search charges for a launch. For the finishing time, that is the turnaround. */
  private readonly launchCost: number;
  private bestScore: Score;
  private overrunWeight: number;
  private latenessWeight = 0;
  private ruins = 0;
  /** A robot is late by as much as it is busy for longer than this. */
  private mostBusy = 0;

  /** `start` may exceed the endurance; `toBeat` must not. */
  constructor(survey: Survey, goal: Goal, start: Assignment, toBeat: Assignment) {
    const { graph, neighbours } = survey;
    this.survey = survey;
    this.goal = goal;
    this.state = new LinkedSorties(survey, start);
    this.targets = start.flat(2);
    const toNearest = (vertex: number) => graph.time[vertex * graph.size + (neighbours[vertex][0] ?? vertex)];
    this.meanNearest = this.targets.reduce((sum, vertex) => sum + toNearest(vertex), 0) / this.targets.length;
    this.launchCost = goal === 'finish' ? survey.turnaround : survey.launchCost;
    this.best = toBeat;
    this.bestScore = scoreOf(survey, toBeat);
    this.overrunWeight = survey.parameters.overrunWeight;
  }

  step(progress: number): void {
    const { state } = this;
    const { parameters, random, robots } = this.survey;
    this.adaptWeights(progress);
    const temperature =
      this.meanNearest * geometric(parameters.firstTemperature, parameters.lastTemperature, progress);
    const threshold = this.cost() - temperature * Math.log(1 - random());
    if (robots > 1 && random() < parameters.chanceToReassign) this.reassign();
    else for (const vertex of this.ordered(this.removeStrings())) this.insert(vertex);
    this.keepIfBest();
    if (this.cost() <= threshold) state.commit();
    else state.rollBack();
  }

  private adaptWeights(progress: number): void {
    const { parameters, robots, turnaround } = this.survey;
    const growth = parameters.overrunWeightGrowth;
    const adapted = this.overrun() > 0 ? this.overrunWeight * growth : this.overrunWeight / growth;
    this.overrunWeight = Math.min(PROHIBITIVE_WEIGHT, Math.max(1, adapted));
    if (robots === 1) return;
    const aim = this.goal === 'finish' ? parameters.finishAim * geometric(1, 0.1, progress) : 0;
    this.mostBusy = this.bestScore.finish * (1 - aim) + turnaround;
    this.latenessWeight =
      this.goal === 'finish'
        ? geometric(parameters.firstLatenessWeight, parameters.lastLatenessWeight, progress)
        : PROHIBITIVE_WEIGHT;
  }

  /** The seconds by which the sorties exceed the endurance, in all. */
  private overrun(): number {
    const longest = this.survey.endurance * ROUNDING;
    let sum = 0;
    for (const { time } of this.state.sorties) if (time > longest) sum += time - longest;
    return sum;
  }

  private cost(): number {
    const { flightTime, launches, busy } = this.state;
    let lateness = 0;
    for (const seconds of busy) lateness += Math.max(0, seconds - this.mostBusy);
    const overrunCost = this.overrunWeight * this.overrun();
    return flightTime + this.launchCost * launches + overrunCost + this.latenessWeight * lateness;
  }

  private keepIfBest(): void {
    const { state, survey } = this;
    const finish = survey.robots > 1 ? Math.max(...state.busy) - survey.turnaround : 0;
    const effort = state.flightTime + survey.launchCost * state.launches;
    if (!isBetter({ finish, effort }, this.bestScore) || this.overrun() > 0) return;
    // The running sums gather rounding errors, so the endurance is checked afresh.
    const assignment = state.assignment();
    if (assignment.flat().some((sortie) => sortieTime(survey.graph, sortie) > survey.endurance * ROUNDING))
      return;
    this.best = assignment;
    this.bestScore = { finish, effort };
  }

  /** Gives a sortie to another robot, or swaps the robots of two. */
  private reassign(): void {
    const { state } = this;
    const { random, robots } = this.survey;
    const sortie = state.sorties[randomIndex(random, state.sorties.length)];
    const other = state.sorties[randomIndex(random, state.sorties.length)];
    const { robot } = sortie;
    const swaps = random() < 0.5;
    state.reassign(sortie, swaps ? other.robot : randomIndex(random, robots));
    if (swaps) state.reassign(other, robot);
  }

  /** Removes a few strings of vertices near the next in turn, and returns them. */
  private removeStrings(): number[] {
    const { state, targets } = this;
    const { neighbours, parameters, random } = this.survey;
    // Steps that follow one another then read the same part of the matrix, which stays in the cache.
    const centre = targets[this.ruins++ % targets.length];
    const removed: number[] = [];
    let strings = 1 + randomIndex(random, parameters.mostStrings);
    for (const vertex of [centre, ...neighbours[centre]]) {
      const sortie = state.sortieOf[vertex];
      if (!sortie) continue;
      const length = 1 + randomIndex(random, parameters.longestString);
      let node = vertex;
      for (let back = randomIndex(random, length); back > 0 && state.previous[node] !== sortie.head; back--) {
        node = state.previous[node];
      }
      for (let left = length; left > 0 && node !== sortie.head; left--) {
        const following = state.next[node];
        state.remove(node, sortie);
        removed.push(node);
        node = following;
      }
      if (--strings === 0) break;
    }
    return removed;
  }

  /** Mostly in random order, and at times as they were removed or backwards, which keeps a string together. */
  private ordered(vertices: number[]): number[] {
    const { random } = this.survey;
    const order = randomIndex(random, 6);
    if (order < 2) return order === 0 ? vertices : vertices.reverse();
    for (let last = vertices.length - 1; last > 0; last--) {
      const other = randomIndex(random, last + 1);
      const vertex = vertices[last];
      vertices[last] = vertices[other];
      vertices[other] = vertex;
    }
    return vertices;
  }

  /** What it costs to lengthen a sortie of `time` by `extra`, and its robot's day by `extraBusy`. */
  private price(time: number, extra: number, robot: number, extraBusy: number): number {
    const overrun = growthPast(this.survey.endurance, time, extra);
    const lateness = growthPast(this.mostBusy, this.state.busy[robot], extraBusy);
    return extra + this.overrunWeight * overrun + this.latenessWeight * lateness;
  }

  /** Inserts a vertex at the cheapest of: beside a neighbour, at either end of a sortie, or on a new sortie. */
  private insert(vertex: number): void {
    const { state } = this;
    const { graph, neighbours, parameters, random, turnaround } = this.survey;
    let idlest = 0;
    for (let robot = 1; robot < state.busy.length; robot++) {
      if (state.busy[robot] < state.busy[idlest]) idlest = robot;
    }
    const roundTrip = roundTripTime(graph, vertex);
    let least = this.launchCost + this.price(0, roundTrip, idlest, roundTrip + turnaround);
    let bestAfter = -1;
    const tryAfter = (node: number, sortie: LinkedSortie): void => {
      const detour = state.detour(vertex, node);
      if (detour >= least) return;
      const price = this.price(sortie.time, detour, sortie.robot, detour);
      if (price >= least || random() < parameters.chanceToBlink) return;
      least = price;
      bestAfter = node;
    };
    for (const neighbour of neighbours[vertex]) {
      const sortie = state.sortieOf[neighbour];
      if (!sortie) continue;
      tryAfter(neighbour, sortie);
      tryAfter(state.previous[neighbour], sortie);
    }
    const { sorties } = state;
    const first = randomIndex(random, sorties.length);
    for (let step = Math.min(sorties.length, parameters.sortieEndsTried); step > 0; step--) {
      const sortie = sorties[(first + step) % sorties.length];
      if (state.isEmpty(sortie)) continue;
      tryAfter(sortie.head, sortie);
      tryAfter(state.previous[sortie.head], sortie);
    }
    const sortie = (bestAfter >= 0 && state.sortieOf[bestAfter]) || state.emptySortie(idlest);
    state.insert(vertex, sortie, bestAfter >= 0 ? bestAfter : sortie.head);
  }
}

/** How much further past `limit` a value is once `extra` is added to it. */
function growthPast(limit: number, value: number, extra: number): number {
  return Math.max(0, value + extra - limit) - Math.max(0, value - limit);
}
