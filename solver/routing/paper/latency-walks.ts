// Algorithm 2 (LatencyWalks) of Asghar, Smith and Sundaram, with weights of the least limit over each limit,
// and the bi-criterion search over fleet size that the paper builds on it.
//
// Departures:
// - Empty classes get no robots.
// - Without a depot, a class with as many robots as vertices has them parked, and takes no more.
// - With a depot, every walk is cut into sorties. The guarantee then lapses.
import { seededRandom, type Random } from '../../random.ts';
import { cycleTime, NO_DEPOT, robotsNeeded, targetsOf, type Graph } from '../graph.ts';
import { withDepotVisits } from '../sorties.ts';
import { shortTour } from '../tour/short-tour.ts';
import type { Cycle } from '../types.ts';
import { latencyClasses } from './latency-classes.ts';
import { oneRobotWalk } from './one-robot-walk.ts';

interface ClassTour {
  stops: number[];
  period: number;
  limit: number;
  /** The number past which more robots are of no use. */
  mostRobotCount: number;
}

/** Algorithm 2 for one graph and any number of robots. The tours of the classes are found once. */
export class LatencyWalks {
  private readonly graph: Graph;
  private readonly seed: number;
  private readonly classes: number[][];
  private readonly tours: ClassTour[];

  constructor(graph: Graph, seed: number) {
    this.graph = graph;
    this.seed = seed;
    this.classes = latencyClasses(graph, targetsOf(graph)).filter((members) => members.length > 0);
    const random = seededRandom(seed);
    this.tours = this.classes.map((members) => this.classTour(members, random));
  }

  /** The walks for a fleet of `robots`. */
  cycles(robots: number): Cycle[] {
    return robots < this.classes.length ? this.classesPerRobot(robots) : this.robotsPerClass(robots);
  }

  /**
   * The bi-criterion search: the fewest robots whose walks `suffice`, as they must once every limit is met.
   * Latency falls steadily from one robot a class on, so only that range is halved; the rest is tried in turn.
   */
  smallestFleet(suffice: (cycles: Cycle[]) => boolean): Cycle[] {
    for (let robots = 1; robots < this.classes.length; robots++) {
      const cycles = this.cycles(robots);
      if (suffice(cycles)) return cycles;
    }
    const needs = this.tours.map(({ period, limit, mostRobotCount }) =>
      Math.min(mostRobotCount, robotsNeeded(period, limit)),
    );
    let [low, high] = [this.classes.length, this.classes.length * Math.max(...needs)];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (suffice(this.cycles(middle))) high = middle;
      else low = middle + 1;
    }
    return this.cycles(high);
  }

  private classTour(members: number[], random: Random): ClassTour {
    const { graph } = this;
    const stops = withDepotVisits(graph, shortTour(graph, members, random));
    const mostRobotCount = graph.depot === NO_DEPOT ? members.length : Infinity;
    return { stops, period: cycleTime(graph, stops), limit: graph.limit[members[0]], mostRobotCount };
  }

  private classesPerRobot(robots: number): Cycle[] {
    const { graph, classes } = this;
    const random = seededRandom(this.seed, robots);
    const boundary = (robot: number): number => Math.ceil((robot * classes.length) / robots);
    return Array.from({ length: robots }, (_, robot) => {
      const vertices = classes.slice(boundary(robot), boundary(robot + 1)).flat();
      return { stops: withDepotVisits(graph, oneRobotWalk(graph, vertices, random)), robotCount: 1 };
    });
  }

  private robotsPerClass(robots: number): Cycle[] {
    const { tours } = this;
    const robotCounts = tours.map(({ mostRobotCount }) =>
      Math.min(mostRobotCount, Math.floor(robots / tours.length)),
    );
    for (
      let spare = robots - robotCounts.reduce((sum, robotCount) => sum + robotCount, 0);
      spare > 0;
      spare--
    ) {
      const costs = tours.map(({ period, limit, mostRobotCount }, index) =>
        robotCounts[index] < mostRobotCount ? period / robotCounts[index] / limit : 0,
      );
      const highest = Math.max(...costs);
      if (highest === 0) break;
      robotCounts[costs.indexOf(highest)]++;
    }
    return tours.flatMap(({ stops, mostRobotCount }, index) =>
      robotCounts[index] === mostRobotCount
        ? stops.map((vertex) => ({ stops: [vertex], robotCount: 1 }))
        : [{ stops, robotCount: robotCounts[index] }],
    );
  }
}
