// Algorithm 3 (OrienteeringGreedy) of Asghar, Smith and Sundaram.
//
// Departures, beyond those of the simple greedy:
// - The time d that the way to the target may take is worked out exactly, not by binary search.
// - The paper solves every orienteering problem as an ILP with Gurobi. GLPK manages about a dozen candidates,
//   so past that the path is the better of a heuristic on all of them and the ILP on the most promising.
// - The paper gives no value for the discount m.
import type { Random } from '../../random.ts';
import type { Checkpoint } from '../checkpoint.ts';
import type { Graph } from '../graph.ts';
import { heuristicPath } from '../orienteering/heuristic.ts';
import { improvedByIlp } from '../orienteering/ilp.ts';
import type { Orienteering } from '../orienteering/problem.ts';
import type { Cycle } from '../types.ts';
import { walkByWalk } from './greedy.ts';
import type { GrowingWalk } from './growing-walk.ts';

/** The paper's m: the share of its weight that a vertex keeps once it is on the walk. */
const DISCOUNT = 0.1;
const STEPS_PER_CANDIDATE = 60;
const MOST_STEPS = 6000;

function orienteeringTo(graph: Graph, walk: GrowingWalk, target: number, alive: Set<number>) {
  const { size, time } = graph;
  const budget = walk.timeFor(target);
  const candidates: number[] = [];
  for (const vertex of alive) {
    if (vertex === target || vertex === walk.end) continue;
    if (!walk.has(vertex) && walk.timeToExpiry(vertex) < budget + walk.homeward(target)) alive.delete(vertex);
    else if (time[walk.end * size + vertex] + time[vertex * size + target] <= budget) candidates.push(vertex);
  }
  const vertices = [walk.end, target, ...candidates];
  const count = vertices.length;
  const cost = new Float64Array(count * count);
  for (const [row, from] of vertices.entries()) {
    for (const [column, to] of vertices.entries()) cost[row * count + column] = time[from * size + to];
  }
  const prize = Float64Array.from(vertices, (vertex, item) => {
    const timeLeft = Math.max(walk.timeToExpiry(vertex), graph.limit[vertex] * 1e-6);
    return item < 2 ? 0 : (walk.has(vertex) ? DISCOUNT : 1) / timeLeft;
  });
  const problem: Orienteering = { count, cost, prize, budget };
  return { vertices, problem };
}

export function orienteeringGreedy(graph: Graph, random: Random, checkpoint: Checkpoint): Promise<Cycle[]> {
  return walkByWalk(graph, random, checkpoint, async (walk, target, alive) => {
    const { vertices, problem } = orienteeringTo(graph, walk, target, alive);
    const steps = Math.min(MOST_STEPS, STEPS_PER_CANDIDATE * (problem.count - 2));
    const path = await improvedByIlp(problem, heuristicPath(problem, steps, random));
    return path.slice(1).map((item) => vertices[item]);
  });
}
