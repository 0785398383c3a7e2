import { taskRunner } from '../parallel/task-runner.ts';
import { lowerBound } from './bound/lower-bound.ts';
import { buildFleet, searchRound } from './search/round.ts';
import { findTour } from './tour/short-tour.ts';

export const routingTasks = { buildFleet, searchRound, findTour, lowerBound };
export const runRoutingTask = taskRunner(routingTasks);
