// Algorithm 1 of Asghar, Smith and Sundaram, "Multi-Robot Routing for Persistent Monitoring with Latency
// Constraints", with the heuristic improvement of its remark.
//
// Departures:
// - The cycle cover has factor 24/5, where the paper cites one of 14/3.
// - Tours come from our chained Lin-Kernighan, where the paper uses LKH.
// - A cycle gets at least one robot, and without a depot never more than one parked at each of its vertices.
// - With a depot, each cycle is cut into sorties before its robots are counted. The guarantee then lapses.
import type { Random } from '../../random.ts';
import { cycleTime, NO_DEPOT, robotsNeeded, targetsOf, type Graph } from '../graph.ts';
import { withDepotVisits } from '../sorties.ts';
import { shortTour } from '../tour/short-tour.ts';
import type { Cycle } from '../types.ts';
import { robotsOf } from '../walks.ts';
import { cycleCover } from './cycle-cover.ts';
import { latencyClasses } from './latency-classes.ts';

/** As many robots, equally spaced on a cycle, as its most urgent vertex needs. */
export function withEnoughRobots(graph: Graph, cycle: readonly number[]): Cycle[] {
  const stops = withDepotVisits(graph, cycle);
  const limit = cycle.reduce((least, vertex) => Math.min(least, graph.limit[vertex]), Infinity);
  const robotCount = robotsNeeded(cycleTime(graph, stops), limit);
  if (graph.depot === NO_DEPOT && robotCount > cycle.length)
    return cycle.map((vertex) => ({ stops: [vertex], robotCount: 1 }));
  return [{ stops, robotCount }];
}

export function approximation(graph: Graph, random: Random, vertices = targetsOf(graph)): Cycle[] {
  const classes = latencyClasses(graph, vertices);
  return classes.flatMap((members, index) => {
    if (members.length === 0) return [];
    const longest = graph.limit[classes[0][0]] * 2 ** (index + 2);
    const covered = cycleCover(graph, members, longest, random).flatMap((cycle) =>
      withEnoughRobots(graph, cycle),
    );
    const toured = withEnoughRobots(graph, shortTour(graph, members, random));
    return robotsOf(toured) < robotsOf(covered) ? toured : covered;
  });
}
