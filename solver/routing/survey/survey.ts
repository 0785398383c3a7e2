import type { Random } from '../../random.ts';
import { ROUNDING, type Graph } from '../graph.ts';
import { sortieTime, type Sortie } from '../sorties.ts';
import type { SurveyParameters } from './parameters.ts';

/** A survey as its solver sees it. */
export interface Survey {
  /** Travel times alone, with no turnaround in them. */
  graph: Graph;
  robots: number;
  endurance: number;
  turnaround: number;
  launchCost: number;
  neighbours: number[][];
  parameters: SurveyParameters;
  random: Random;
}

/** The sorties of each robot. */
export type Assignment = Sortie[][];

export interface Score {
  /** When the last robot lands. It is 0 for a lone robot, whose effort is all that counts. */
  finish: number;
  /** The flight time plus the cost of the launches. */
  effort: number;
}

export function scoreOf({ graph, robots, turnaround, launchCost }: Survey, assignment: Assignment): Score {
  let finish = 0;
  let effort = 0;
  for (const sorties of assignment) {
    const flight = sorties.reduce((sum, sortie) => sum + sortieTime(graph, sortie), 0);
    if (robots > 1) finish = Math.max(finish, flight + turnaround * (sorties.length - 1));
    effort += flight + launchCost * sorties.length;
  }
  return { finish, effort };
}

export function isBetter(a: Score, b: Score): boolean {
  return (
    a.finish * ROUNDING < b.finish || (a.finish <= b.finish * ROUNDING && a.effort * ROUNDING < b.effort)
  );
}

/** The first of the best. */
export function bestOf(survey: Survey, assignments: readonly Assignment[]): Assignment {
  return assignments.reduce((best, other) =>
    isBetter(scoreOf(survey, other), scoreOf(survey, best)) ? other : best,
  );
}
