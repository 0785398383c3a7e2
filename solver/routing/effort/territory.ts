import type { Random } from '../../random.ts';
import { prepareProblem, targetsOf, type Graph } from '../graph.ts';
import { nearestTargets } from '../neighbours.ts';
import type { DepotProblem } from '../types.ts';
import type { EffortParameters } from './parameters.ts';

const NEIGHBOURS = 16;

/** The vertices that one robot has to itself, numbered afresh with the depot as 0, and what its searches share. */
export interface Territory {
  problem: DepotProblem;
  /** Travel times alone, with no turnaround in them. */
  graph: Graph;
  targets: number[];
  neighbours: number[][];
  /** The mean time from a vertex to its nearest. */
  meanNearest: number;
  leastLimit: number;
  earlyShare: number;
  /** The longest planned gap between two sorties: the limit, less how early a vertex may be when it is flown first. */
  usableLimit: Float64Array;
  /** The visits a second if each came exactly at its limit. */
  neededVisitRate: number;
  launchCost: number;
  parameters: EffortParameters;
  random: Random;
}

/** `vertices` are those of the whole problem, the depot first. */
export function territoryOf(
  whole: DepotProblem,
  vertices: readonly number[],
  shared: Pick<Territory, 'launchCost' | 'parameters' | 'random'>,
): Territory {
  const size = vertices.length;
  const travel = new Float64Array(size * size);
  for (const [row, from] of vertices.entries()) {
    for (let column = 0; column < size; column++) {
      travel[row * size + column] = whole.travel[from * whole.size + vertices[column]];
    }
  }
  const latency = Float64Array.from(vertices, (vertex) => whole.latency[vertex]);
  // Legs are taken as given and not replaced by shortest paths, which would add visits.
  const problem = {
    size,
    travel,
    latency,
    depot: { ...whole.depot, vertex: 0 },
    instantVisits: true,
    metric: true,
  };
  const { graph } = prepareProblem({ ...problem, depot: { ...problem.depot, turnaround: 0 } });
  const targets = targetsOf(graph);
  const neighbours = nearestTargets(graph, NEIGHBOURS);
  const toNearest = targets.map((vertex) => graph.time[vertex * size + (neighbours[vertex][0] ?? 0)]);
  const { earlyShare = 0 } = whole.depot;
  return {
    ...shared,
    earlyShare,
    usableLimit: latency.map((limit, vertex) => limit - earlyShare * graph.time[vertex]),
    problem,
    graph,
    targets,
    neighbours,
    meanNearest: toNearest.reduce((sum, time) => sum + time, 0) / targets.length,
    leastLimit: Math.min(...targets.map((vertex) => latency[vertex])),
    neededVisitRate: targets.reduce((sum, vertex) => sum + 1 / latency[vertex], 0),
  };
}
