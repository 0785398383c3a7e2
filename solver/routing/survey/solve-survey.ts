// A survey visits every vertex once. A giant tour is split into sorties, which ruin and recreate then improves.
import { seededRandom } from '../../random.ts';
import { prepareProblem, targetsOf } from '../graph.ts';
import { nearestTargets } from '../neighbours.ts';
import { parametersOf } from '../parameters.ts';
import { sortiesOf, type Sortie } from '../sorties.ts';
import { StepRunner, type StepRunnerOptions } from '../step-runner.ts';
import { improvedTourInSteps, treeTour } from '../tour/short-tour.ts';
import type { RoutingProblem } from '../types.ts';
import { checkedDepotProblem, checkOptions, checkReach } from '../validate.ts';
import { surveySchema, type SurveyParameterChanges } from './parameters.ts';
import { split } from './split.ts';
import { StringSearch, type Goal } from './string-search.ts';
import { bestOf, type Assignment, type Survey } from './survey.ts';

/** The fractions of the whole search at which its phases end. */
const TOUR_UNTIL = 0.2;
const SEARCH_UNTIL = 0.8;
const SHORTEN_UNTIL = 0.9;

export interface SurveyOptions extends StepRunnerOptions {
  robots: number;
  seed: number;
  /** What a launch counts for, in seconds of flight. */
  launchCost: number;
  parameters?: SurveyParameterChanges;
}

function surveyOf(problem: RoutingProblem, options: SurveyOptions): Survey {
  const { robots, launchCost, seed } = options;
  const latency = new Float64Array(problem.size).fill(1);
  const checked = checkedDepotProblem({ ...problem, latency }, launchCost);
  const { endurance, turnaround } = checked.depot;
  // No vertex may be passed twice, so legs are taken as given and not replaced by shortest paths.
  const { graph } = prepareProblem({ ...checked, metric: true, depot: { ...checked.depot, turnaround: 0 } });
  checkReach(graph, true);
  const parameters = parametersOf(surveySchema, options.parameters ?? {});
  const neighbours = nearestTargets(graph, parameters.neighbours);
  return {
    graph,
    robots,
    endurance,
    turnaround,
    launchCost,
    neighbours,
    parameters,
    random: seededRandom(seed),
  };
}

/** Reorders each sortie by Lin-Kernighan, whose long reversals string removal cannot make. */
async function shortened(survey: Survey, assignment: Assignment, runner: StepRunner): Promise<Assignment> {
  const { graph, parameters, random } = survey;
  const result: Assignment = [];
  let visited = 0;
  for (const sorties of assignment) {
    const own: Sortie[] = [];
    for (const sortie of sorties) {
      visited += sortie.length;
      const until = SEARCH_UNTIL + ((SHORTEN_UNTIL - SEARCH_UNTIL) * visited) / graph.size;
      const effort = { kicks: parameters.kicksPerVertex * sortie.length, runner, until };
      const tour = await improvedTourInSteps(graph, [graph.depot, ...sortie], random, effort);
      own.push(...sortiesOf(tour, graph.depot));
    }
    result.push(own);
  }
  return bestOf(survey, [assignment, result]);
}

/**
 * For each robot, its sorties, which between them visit every vertex but the depot once. A lone robot gets the
 * least flight time plus `launchCost` for each sortie. Several finish as soon as they can, and then have the
 * least such effort; some may get no sortie. Latencies are ignored, and the endurance may be infinite.
 */
export async function solveSurvey(problem: RoutingProblem, options: SurveyOptions): Promise<number[][][]> {
  const runner = new StepRunner(options);
  checkOptions(problem, options);
  const survey = surveyOf(problem, options);
  const { graph, parameters, random, robots } = survey;

  await runner.reach(0);
  const giantTour = await improvedTourInSteps(
    graph,
    treeTour(graph, [graph.depot, ...targetsOf(graph)]),
    random,
    {
      kicks: parameters.kicksPerVertex * graph.size,
      runner,
      until: TOUR_UNTIL,
    },
  );
  await runner.reach(TOUR_UNTIL);
  const [tour] = sortiesOf(giantTour, graph.depot);
  let best = split(survey, tour);
  const overlong = split({ ...survey, endurance: survey.endurance * parameters.enduranceRelaxation }, tour);
  const starts = overlong.flat().length < best.flat().length ? [best, overlong] : [best];

  const steps = parameters.baseSteps + parameters.stepsPerVertex * graph.size;
  const improve = async (goal: Goal, start: Assignment, share: number, until: number): Promise<void> => {
    const search = new StringSearch(survey, goal, start, best);
    await runner.run(share * steps, until, (progress) => {
      search.step(progress);
      return 1;
    });
    best = search.best;
  };
  const effortShare = robots > 1 ? parameters.effortShare : 0;
  for (const [index, start] of starts.entries()) {
    const until = TOUR_UNTIL + ((SEARCH_UNTIL - TOUR_UNTIL) * (index + 1)) / starts.length;
    await improve(robots > 1 ? 'finish' : 'effort', start, (1 - effortShare) / starts.length, until);
  }
  best = await shortened(survey, best, runner);
  if (effortShare > 0) await improve('effort', best, effortShare, 1);
  options.onProgress?.(1);
  return best;
}
