// Where the limits are much alike, little beats a survey that is flown again and again.
import { randomIndex } from '../../random.ts';
import { roundTripTime } from '../graph.ts';
import { sortieTime, timesSinceLaunch } from '../sorties.ts';
import type { StepRunner } from '../step-runner.ts';
import { solveSurvey } from '../survey/solve-survey.ts';
import { DAY, MINUTE, roundedDown } from './objective.ts';
import type { Territory } from './territory.ts';
import type { Timetable } from './timetable.ts';

/** Whether a survey at every shortest limit would waste few visits, and can reach each vertex directly. */
export function suitsSurvey({
  graph,
  targets,
  leastLimit,
  neededVisitRate,
  parameters,
  problem,
}: Territory): boolean {
  return (
    neededVisitRate * leastLimit >= parameters.leastNeededShareForSurvey * targets.length &&
    targets.every((vertex) => roundTripTime(graph, vertex) <= problem.depot.endurance)
  );
}

/** The survey's sorties one after another, in each period of whole days or whole minutes that holds them. */
export async function repeatedSurveys(
  territory: Territory,
  runner: StepRunner,
  until: number,
): Promise<Timetable[]> {
  const { graph, problem, launchCost, earlyShare, random } = territory;
  const seed = randomIndex(random, 2 ** 31);
  const [sorties] = await solveSurvey(problem, {
    ...runner.optionsUntil(until),
    robots: 1,
    seed,
    launchCost,
  });
  await runner.reach(until);
  const launches: number[] = [];
  let ready = 0;
  let longest = Infinity;
  for (const sortie of sorties) {
    for (const [place, sinceLaunch] of timesSinceLaunch(graph, sortie).entries()) {
      longest = Math.min(longest, graph.limit[sortie[place]] - earlyShare * sinceLaunch);
    }
    launches.push(ready);
    ready += MINUTE * Math.ceil((sortieTime(graph, sortie) + problem.depot.turnaround) / MINUTE);
  }
  return [roundedDown(longest, DAY), roundedDown(longest, MINUTE)]
    .filter((period) => period > 0 && period >= ready)
    .map((period) => ({ sorties, launches, period }));
}
