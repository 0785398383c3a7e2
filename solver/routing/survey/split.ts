// First solutions of a survey, cut from a giant tour.
import { ROUNDING } from '../graph.ts';
import { sortiesOf, sortieTime, withDepotVisits } from '../sorties.ts';
import { bestOf, scoreOf, type Assignment, type Survey } from './survey.ts';

const BISECTIONS = 24;

/** Gives each robot in turn as much of the tour as it can fly by `finish`. Undefined if some is left over. */
function filledBy(survey: Survey, tour: readonly number[], finish: number): Assignment | undefined {
  const { graph, robots, endurance, turnaround } = survey;
  const { size, time, depot } = graph;
  const assignment: Assignment = Array.from({ length: robots }, () => []);
  let next = 0;
  for (const sorties of assignment) {
    let launch = 0;
    while (next < tour.length) {
      const longest = Math.min(endurance * ROUNDING, finish - launch);
      const first = next;
      for (let at = depot, aloft = 0; next < tour.length; at = tour[next++]) {
        aloft += time[at * size + tour[next]];
        if (aloft + time[tour[next] * size + depot] > longest) break;
      }
      if (next === first) break;
      const sortie = tour.slice(first, next);
      sorties.push(sortie);
      launch += sortieTime(graph, sortie) + turnaround;
    }
  }
  return next === tour.length ? assignment : undefined;
}

function splitInOrder(survey: Survey, tour: readonly number[]): Assignment {
  const { graph, robots, endurance, launchCost } = survey;
  const limit = graph.limit.with(graph.depot, endurance);
  const sorties = sortiesOf(withDepotVisits({ ...graph, limit }, tour, launchCost), graph.depot);
  let best: Assignment = Array.from({ length: robots }, (_, robot) => (robot === 0 ? sorties : []));
  let [low, high] = [0, scoreOf(survey, best).finish];
  for (let step = 0; step < BISECTIONS && robots > 1; step++) {
    const middle = (low + high) / 2;
    const filled = filledBy(survey, tour, middle);
    if (filled) [best, high] = [filled, middle];
    else low = middle;
  }
  return best;
}

/** The best way found to cut a tour of every vertex but the depot into sorties, and to share them out. */
export function split(survey: Survey, tour: readonly number[]): Assignment {
  const isOneSortie = survey.robots === 1 && sortieTime(survey.graph, [...tour]) <= survey.endurance;
  const starts = isOneSortie ? 1 : Math.min(tour.length, survey.parameters.splitStarts);
  const splits = Array.from({ length: starts }, (_, index) => {
    const first = Math.floor((index * tour.length) / starts);
    return splitInOrder(survey, [...tour.slice(first), ...tour.slice(0, first)]);
  });
  return bestOf(survey, splits);
}
