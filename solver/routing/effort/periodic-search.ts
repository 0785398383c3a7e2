// A periodic vehicle routing problem: launches are at fixed times, and each vertex chooses the sorties that visit it.
import { randomIndex } from '../../random.ts';
import { geometric, type StepRunner } from '../step-runner.ts';
import { improvedTourInSteps, treeTour } from '../tour/short-tour.ts';
import { cheapestVisits } from './cheapest-visits.ts';
import { intervalsWithin, launchPatterns, type LaunchPattern } from './launch-patterns.ts';
import { PeriodicRoutes } from './periodic-routes.ts';
import { successiveSearch, type TimetableSearch } from './successive-search.ts';
import type { Territory } from './territory.ts';
import { timetableCost, type Timetable } from './timetable.ts';

/** What a step costs besides the stops that it looks at. */
const WORK_PER_STEP = 300;
/** Patterns that cannot be filled count too, up to this many times the number that are wanted. */
const TRIES_PER_PATTERN = 4;
/** The fractions of this search at which its first phases end. */
const TOUR_UNTIL = 0.1;
const BUILD_UNTIL = 0.4;

class PeriodicSearch implements TimetableSearch {
  best: Timetable;
  private readonly territory: Territory;
  private readonly routes: PeriodicRoutes;
  private bestCost = Infinity;

  constructor(territory: Territory, pattern: LaunchPattern) {
    this.territory = territory;
    this.routes = new PeriodicRoutes(territory, pattern);
    this.best = this.routes.timetable();
  }

  get cost(): number {
    return timetableCost(this.territory, this.best);
  }

  get work(): number {
    return this.routes.work;
  }

  /** Inserts every vertex, the most constrained first and otherwise along `tour`. False if one does not fit. */
  async build(tour: readonly number[], runner: StepRunner): Promise<boolean> {
    const { routes } = this;
    const { interval, period } = routes.pattern;
    const { usableLimit } = this.territory;
    const wait = (vertex: number): number => intervalsWithin(Math.min(period, usableLimit[vertex]), interval);
    const freedom = (vertex: number): number => Math.floor(Math.log2(1 + this.leeway(vertex)));
    const order = tour.toSorted((a, b) => wait(a) - wait(b) || freedom(a) - freedom(b));
    for (const vertex of order) {
      if (runner.isPast(1) || !this.serve(vertex, 0)) return false;
      await runner.reach(runner.fraction);
    }
    if (!routes.isFeasible()) return false;
    this.accept();
    return true;
  }

  step(progress: number): number {
    const { routes } = this;
    const { graph, meanNearest, parameters, random } = this.territory;
    const { firstTemperature, lastTemperature, chanceToBlink } = parameters.periodic;
    const workBefore = routes.work;
    const temperature = meanNearest * geometric(firstTemperature, lastTemperature, progress);
    const threshold = routes.cost() - temperature * Math.log(1 - random());
    const removed = this.verticesToRemove();
    routes.remove(removed);
    const order = removed
      .map((vertex) => ({ vertex, key: graph.limit[vertex] * (1 + 2 * random()) }))
      .sort((a, b) => a.key - b.key);
    const isServed = order.every(({ vertex }) => this.serve(vertex, chanceToBlink));
    if (isServed && routes.cost() <= threshold && routes.isFeasible()) this.accept();
    else routes.rollBack();
    return routes.work - workBefore + WORK_PER_STEP;
  }

  private accept(): void {
    const { routes } = this;
    routes.commit();
    if (routes.cost() >= this.bestCost) return;
    this.bestCost = routes.cost();
    this.best = routes.timetable();
  }

  /** How far a vertex's time after launch may vary at its fewest visits, up to the length of a sortie. */
  private leeway(vertex: number): number {
    const { interval, period, slots } = this.routes.pattern;
    const { usableLimit, earlyShare } = this.territory;
    const limit = usableLimit[vertex];
    if (intervalsWithin(limit - earlyShare * slots[0].longest, period) > 0) return slots[0].longest;
    return Math.max(0, Math.min(slots[0].longest, limit - interval * intervalsWithin(limit, interval)));
  }

  private serve(vertex: number, chanceToBlink: number): boolean {
    const { routes } = this;
    const { period, slots } = routes.pattern;
    const placements = routes.placements(vertex, this.leeway(vertex) < slots[0].longest, chanceToBlink);
    const visits = cheapestVisits(placements, this.territory.graph.limit[vertex], period);
    if (visits) routes.insert(vertex, visits);
    return visits !== undefined;
  }

  /** A random vertex with its nearest, or with a string of one of its sorties. */
  private verticesToRemove(): number[] {
    const { targets, neighbours, parameters, random } = this.territory;
    const centre = targets[randomIndex(random, targets.length)];
    const count = 1 + randomIndex(random, parameters.periodic.mostRemoved);
    if (random() < 0.5) return [centre, ...neighbours[centre].slice(0, count - 1)];
    const slots = this.routes.slotsOf[centre];
    const sortie = this.routes.sorties[slots[randomIndex(random, slots.length)]];
    const first = Math.max(0, sortie.indexOf(centre) - randomIndex(random, count));
    return sortie.slice(first, first + count);
  }
}

/** Timetables with launches at fixed intervals, the best first. None if the robot is too busy for any. */
export async function periodicTimetables(
  territory: Territory,
  runner: StepRunner,
  until: number,
): Promise<Timetable[]> {
  const { graph, targets, parameters, random } = territory;
  const { patternsBuilt, patternsSearched, buildWorkPerVertex, workPerVertex, trialShare } =
    parameters.periodic;
  const work = workPerVertex * targets.length;
  const from = runner.fraction;
  const [tourUntil, buildUntil] = [TOUR_UNTIL, BUILD_UNTIL].map((share) => from + share * (until - from));
  const tour = await improvedTourInSteps(graph, treeTour(graph, targets), random, {
    kicks: targets.length / 4,
    runner,
    until: tourUntil,
  });
  const searches: PeriodicSearch[] = [];
  // The work of a build grows with the square of the vertices, so a large problem tries fewer patterns.
  let spent = 0;
  for (const pattern of launchPatterns(territory, TRIES_PER_PATTERN * patternsBuilt)) {
    const search = new PeriodicSearch(territory, pattern);
    if (await search.build(tour, runner)) searches.push(search);
    const allowed = buildWorkPerVertex * targets.length * (searches.length > 0 ? 1 : TRIES_PER_PATTERN);
    spent += search.work / allowed;
    await runner.reach(tourUntil + (buildUntil - tourUntil) * Math.min(1, spent));
    if (searches.length === patternsBuilt || spent >= 1 || runner.isPast(searches.length > 0 ? until : 1))
      break;
  }
  const promising = searches.sort((a, b) => a.cost - b.cost).slice(0, patternsSearched);
  return successiveSearch(promising, runner, { work, trialShare, until });
}
