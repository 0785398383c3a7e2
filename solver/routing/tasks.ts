import { taskRunner } from '../parallel/task-runner.ts';
import { lowerBound } from './bound/lower-bound.ts';
import { buildSolution, searchRound } from './search/round.ts';
import { findTour } from './tour/short-tour.ts';

export const routingTasks = { buildSolution, searchRound, findTour, lowerBound };
export const runRoutingTask = taskRunner(routingTasks);
