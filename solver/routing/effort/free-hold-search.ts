// For a robot that is busy for much of the time. The walk is a route of the default solver, changed by that
// solver's moves, so a sortie may visit an urgent vertex several times. All holds at the depot are equal, and
// after each step they are made as long as the limits allow.
import { randomIndex } from '../../random.ts';
import { prepareProblem } from '../graph.ts';
import { Inserter } from '../search/insertion.ts';
import { searchParameters } from '../search/parameters.ts';
import { repair } from '../search/repair.ts';
import { reshape } from '../search/reshape.ts';
import { removeStrings, reverseSegment } from '../search/ruin.ts';
import { searchDataOf, type SearchData } from '../search/search-data.ts';
import { snapshotOf, WorkingSolution } from '../search/working-solution.ts';
import { sortiesOf, sortieTime, withoutRepeats, type Sortie } from '../sorties.ts';
import { geometric, type StepRunner } from '../step-runner.ts';
import { costOf, SEARCH_TOLERANCE } from './objective.ts';
import { RouteGaps } from './route-gaps.ts';
import { successiveSearch, type TimetableSearch } from './successive-search.ts';
import type { Territory } from './territory.ts';
import type { Timetable } from './timetable.ts';

/** What a step costs besides the stops that it looks at. */
const WORK_PER_STEP = 300;

/** The route as it stands, with its longest hold. The cost is infinite if even a turnaround is too long. */
interface Evaluation {
  hold: number;
  cost: number;
  /** The mean time of a leg, without the holds. */
  meanLeg: number;
  /** What one such leg adds to the cost. */
  legCost: number;
}

class FreeHoldSearch implements TimetableSearch {
  cost = Infinity;

  private readonly territory: Territory;
  private readonly solution: WorkingSolution;
  private readonly inserter: Inserter;
  private readonly gaps: RouteGaps;
  /** The limits that the moves work to. They know nothing of early robots, so these allow for them. */
  private readonly plannedLimit: Float64Array;
  private current: Evaluation;
  private bestStops: number[] = [];
  private bestHold = 0;

  /** The searches may share `data`, since each step begins by writing its own hold and limits into the graph. */
  constructor(territory: Territory, data: SearchData, sorties: readonly Sortie[]) {
    const stops = withoutRepeats(sorties.flatMap((sortie) => [data.graph.depot, ...sortie]));
    this.territory = territory;
    this.solution = new WorkingSolution(data, snapshotOf([{ stops, robotCount: 1 }]));
    this.inserter = new Inserter(this.solution, territory.random);
    this.gaps = new RouteGaps(territory);
    this.plannedLimit = territory.graph.limit.slice();
    this.setHold(territory.problem.depot.turnaround);
    this.current = this.evaluate();
    this.gaps.writePlannedLimits(this.plannedLimit);
    this.keepIfBest();
  }

  get best(): Timetable {
    const { graph } = this.territory;
    const sorties = sortiesOf(this.bestStops, graph.depot);
    const launches: number[] = [];
    let period = 0;
    for (const sortie of sorties) {
      launches.push(period);
      period += sortieTime(graph, sortie) + this.bestHold;
    }
    return { sorties, launches, period };
  }

  step(progress: number): number {
    const { solution, current } = this;
    const { parameters, problem, random } = this.territory;
    const { chanceToLengthen, holdChange, firstTemperature, lastTemperature } = parameters.freeHold;
    const workBefore = solution.work;
    // A shorter hold leaves room to insert in. A longer one finds the vertices that stand in its way.
    const change = -holdChange * current.meanLeg * Math.log(1 - random());
    this.setHold(
      Math.max(problem.depot.turnaround, current.hold + (random() < chanceToLengthen ? change : -change)),
    );
    const pending: number[] = [];
    const result = this.ruin(pending) && this.recreate(pending) ? this.evaluate() : undefined;
    const temperature = current.legCost * geometric(firstTemperature, lastTemperature, progress);
    if (result && result.cost <= current.cost - temperature * Math.log(1 - random())) {
      solution.commit();
      this.current = result;
      this.gaps.writePlannedLimits(this.plannedLimit);
      this.keepIfBest();
    } else {
      solution.rollBack();
    }
    return solution.work - workBefore + WORK_PER_STEP;
  }

  private keepIfBest(): void {
    if (this.current.cost >= this.cost) return;
    this.cost = this.current.cost;
    this.bestStops = this.solution.routes[0].list();
    this.bestHold = this.current.hold;
  }

  /** Makes `hold` the graph's turnaround, which is part of every leg into the depot. */
  private setHold(hold: number): void {
    const { graph, routes } = this.solution;
    const { size, time, inbound, limit, depot } = graph;
    const flights = this.territory.graph.inbound;
    for (const vertex of this.territory.targets) {
      time[vertex * size + depot] = inbound[depot * size + vertex] = flights[depot * size + vertex] + hold;
    }
    graph.turnaround = hold;
    limit.set(this.plannedLimit);
    limit[depot] = this.territory.problem.depot.endurance + hold;
    const { count, stops, legs } = routes[0];
    for (let index = 0; index < count; index++) {
      if (stops[index + 1 < count ? index + 1 : 0] === depot)
        legs[index] = inbound[depot * size + stops[index]];
    }
    this.solution.rescale(1);
  }

  /** Changes the route, and takes out the vertices that are then late. False if the step is to be given up. */
  private ruin(pending: number[]): boolean {
    const { solution } = this;
    const { targets, parameters, random } = this.territory;
    const { chanceToReverse, chanceToReshape, mostPending } = parameters.freeHold;
    const centre = targets[randomIndex(random, targets.length)];
    const draw = random();
    if (draw >= chanceToReverse + chanceToReshape) removeStrings(solution, centre, random, pending);
    else if (draw < chanceToReverse) reverseSegment(solution, centre, random);
    else if (!reshape(solution, 0, random, pending)) return false;

    const [route] = solution.routes;
    while (route.excess > 0 && pending.length <= mostPending) {
      const late = route.stops[route.excessFrom];
      if (late === solution.graph.depot) {
        repair(solution, 0, solution.data.demand, random, pending);
        break;
      }
      pending.push(late);
      solution.remove(late);
    }
    return pending.length <= mostPending;
  }

  private recreate(pending: readonly number[]): boolean {
    const { graph, random } = this.territory;
    // Urgent vertices go in first, so that there is room for them, or last, so that they fit round the others.
    const direction = random() < 0.5 ? 1 : -1;
    const order = [...new Set(pending)]
      .map((vertex) => ({ vertex, key: direction * graph.limit[vertex] * (1 + random()) }))
      .sort((a, b) => a.key - b.key);
    return order.every(({ vertex }) => this.inserter.serve(vertex)) && this.solution.routes[0].excess === 0;
  }

  private evaluate(): Evaluation {
    const { gaps, solution, territory } = this;
    const { turnaround } = solution.graph;
    const [route] = solution.routes;
    const { count, period, excess } = route;
    gaps.measure(route);
    solution.work += 3 * count;
    const { sorties, spareHold } = gaps;
    const hold = turnaround + spareHold;
    const flightTime = period - sorties * turnaround;
    const totals = { period: flightTime + sorties * hold, flightTime, sorties, visits: count - sorties };
    const meanLeg = flightTime / count;
    const isFeasible = excess === 0 && hold >= territory.problem.depot.turnaround - SEARCH_TOLERANCE;
    const cost = isFeasible ? costOf(territory, totals) : Infinity;
    return { hold, cost, meanLeg, legCost: meanLeg / totals.period };
  }
}

/** What annealing makes of each list of sorties, the best first. Lists that break a limit are passed over. */
export function freeHoldTimetables(
  territory: Territory,
  starts: readonly Sortie[][],
  runner: StepRunner,
  until: number,
): Promise<Timetable[]> {
  const { baseWork, workPerVertex, trialShare } = territory.parameters.freeHold;
  const { graph } = prepareProblem(territory.problem);
  // Under symmetric travel the two are one array, but a hold lengthens only the way in.
  if (graph.inbound === graph.time) graph.inbound = graph.time.slice();
  const data = searchDataOf(graph, searchParameters());
  const searches = starts
    .map((sorties) => new FreeHoldSearch(territory, data, sorties))
    .filter(({ cost }) => cost < Infinity);
  return successiveSearch(searches, runner, {
    work: baseWork + workPerVertex * graph.size,
    trialShare,
    until,
  });
}
