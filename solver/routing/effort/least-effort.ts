// With the number of robots settled, lowers what their walks cost the crew.
import { InputError } from '../../errors.ts';
import { seededRandom } from '../../random.ts';
import { startingAt } from '../latency.ts';
import { parametersOf } from '../parameters.ts';
import { sortiesOf, type Sortie } from '../sorties.ts';
import { StepRunner, type StepRunnerOptions } from '../step-runner.ts';
import type { RoutingProblem, Walk } from '../types.ts';
import { checkedDepotProblem, checkOptions } from '../validate.ts';
import { freeHoldTimetables } from './free-hold-search.ts';
import { withLatestLaunches } from './latest-launches.ts';
import { effortOf, meetsLimits } from './objective.ts';
import { effortSchema, type EffortParameterChanges } from './parameters.ts';
import { periodicTimetables } from './periodic-search.ts';
import { repeatedSurveys, suitsSurvey } from './repeated-survey.ts';
import { easedForCalendar, withSecondVisits } from './second-visits.ts';
import { sharingGroups, slowedTogether, verticesOf } from './shared-walks.ts';
import { territoryOf, type Territory } from './territory.ts';
import { flightTimeOf, timetableCost, walkOf, type Timetable } from './timetable.ts';

export interface EffortOptions extends StepRunnerOptions {
  seed: number;
  /** What a launch counts for, in seconds of flight. */
  launchCost: number;
  parameters?: EffortParameterChanges;
}

/** Every two sorties flown as one. An odd number are first repeated. */
function mergedInPairs(sorties: readonly Sortie[]): Sortie[] {
  const even = sorties.length % 2 === 0 ? sorties : [...sorties, ...sorties];
  return Array.from({ length: even.length / 2 }, (_, pair) => [...even[2 * pair], ...even[2 * pair + 1]]);
}

function ranked(territory: Territory, timetables: readonly Timetable[]): Timetable[] {
  return timetables
    .map((timetable) => ({ timetable, cost: timetableCost(territory, timetable) }))
    .sort((a, b) => a.cost - b.cost)
    .map(({ timetable }) => timetable);
}

/** Timetables for one robot, from each search and from its given sorties, the best first. Some may break a limit. */
async function candidates(
  territory: Territory,
  given: Sortie[],
  runner: StepRunner,
  until: number,
): Promise<Timetable[]> {
  const { leastLimit, parameters } = territory;
  const from = runner.fraction;
  await runner.reach(from);
  if (runner.isAborted) return [];
  const surveys = suitsSurvey(territory)
    ? await repeatedSurveys(territory, runner, from + (until - from) / 4)
    : [];
  const eased = easedForCalendar(territory);
  const periodic = await periodicTimetables(eased, runner, (runner.fraction + until) / 2);
  const mended =
    eased === territory ? [] : periodic.flatMap((timetable) => withSecondVisits(territory, timetable));
  const fixed = ranked(territory, [...surveys, ...periodic]);
  const found = fixed.slice(0, 1);
  const isMostlyIdle = found.some(
    ({ sorties }) =>
      flightTimeOf(territory, sorties) / sorties.length < parameters.freeHold.leastSortieShare * leastLimit,
  );
  if (!isMostlyIdle && !runner.isPast(until)) {
    const starts = [given, ...found.flatMap(({ sorties }) => [sorties, mergedInPairs(sorties)])];
    found.push(...(await freeHoldTimetables(territory, starts, runner, until)));
  }
  const retimed: Timetable[] = [];
  for (const sorties of [given, ...found.map((timetable) => timetable.sorties)]) {
    await runner.reach(runner.fraction);
    if (!runner.isAborted) retimed.push(...withLatestLaunches(territory, sorties));
  }
  return ranked(territory, [...fixed, ...mended, ...retimed]);
}

/** The walk that the crew would like best among those that meet every limit and cost no more than `walk`. */
async function improvedAlone(
  territory: Territory,
  walk: Walk,
  runner: StepRunner,
  until: number,
): Promise<Walk> {
  const { problem, targets, launchCost } = territory;
  const timetables = await candidates(territory, sortiesOf(walk.stops, problem.depot.vertex), runner, until);
  const toBeat = meetsLimits(problem, [walk], targets) ? effortOf(problem, walk, launchCost) : Infinity;
  const walks = timetables.map((timetable) => walkOf(territory, timetable));
  const isAcceptable = (other: Walk): boolean =>
    effortOf(problem, other, launchCost) <= toBeat && meetsLimits(problem, [other], targets);
  return walks.find(isAcceptable) ?? walk;
}

function renumbered(walk: Walk, numberOf: (vertex: number) => number): Walk {
  return { ...walk, stops: walk.stops.map(numberOf) };
}

/**
 * Walks that meet the same limits as `walks`, to within a microsecond, with no more effort: the time away from
 * the depot plus `launchCost` for each sortie, divided by the period. They are in the same order, and each keeps
 * its vertices; one that visits nothing is dropped. A walk that shares no vertex gets a period of its own.
 */
export async function leastEffort(
  problem: RoutingProblem,
  walks: readonly Walk[],
  options: EffortOptions,
): Promise<Walk[]> {
  const { seed, launchCost } = options;
  const runner = new StepRunner(options);
  const whole = checkedDepotProblem({ ...problem, instantVisits: true }, launchCost);
  checkOptions(whole, { timeLimitSeconds: options.timeLimitSeconds, start: [...walks] });
  const depot = whole.depot.vertex;
  if (!walks.every(({ stops }) => stops.includes(depot))) {
    throw new InputError('A walk never stops at the depot.', 'Give walks that meet the endurance.');
  }
  const parameters = parametersOf(effortSchema, options.parameters ?? {});
  const given = walks.map((walk) => startingAt(whole, walk, walk.stops.indexOf(depot)));
  const improved = new Map<number, Walk>();
  const vertexCount = verticesOf(whole, given).length;
  let verticesDone = 0;
  for (const group of sharingGroups(whole, given)) {
    const members = group.map((index) => given[index]);
    // In the order of the walk, neighbours lie close together in the matrix, which makes a large search quicker.
    const vertices = [depot, ...verticesOf(whole, members)];
    verticesDone += vertices.length - 1;
    if (group.length > 1) {
      for (const [member, walk] of slowedTogether(whole, members).entries())
        improved.set(group[member], walk);
    } else {
      const territory = territoryOf(whole, vertices, { launchCost, parameters, random: seededRandom(seed) });
      const local = renumbered(members[0], (vertex) => vertices.indexOf(vertex));
      const walk = await improvedAlone(territory, local, runner, verticesDone / vertexCount);
      improved.set(
        group[0],
        renumbered(walk, (vertex) => vertices[vertex]),
      );
    }
    await runner.reach(verticesDone / vertexCount);
  }
  options.onProgress?.(1);
  return given.flatMap((_, index) => improved.get(index) ?? []);
}
