import { taskRunner } from '../parallel/task-runner.ts';
import { lowerBound } from './bound/lower-bound.ts';
import type { Graph } from './graph.ts';
import { buildSolution, searchRound } from './search/round.ts';
import { findTour } from './tour/short-tour.ts';

function boundFleet({ graph, enough }: { graph: Graph; enough: number }): number {
  return lowerBound(graph, enough);
}

export const routingTasks = { buildSolution, searchRound, findTour, boundFleet };
export const runRoutingTask = taskRunner(routingTasks);
