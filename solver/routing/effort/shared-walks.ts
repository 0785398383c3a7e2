// Walks that share vertices rely on one another's timing, so they are only slowed down together.
import { periodOf } from '../latency.ts';
import type { DepotProblem, Walk } from '../types.ts';
import { meetsLimits } from './objective.ts';

const BISECTIONS = 24;

/** The vertices that some walks visit, without the depot. */
export function verticesOf({ depot }: DepotProblem, walks: readonly Walk[]): number[] {
  return [...new Set(walks.flatMap(({ stops }) => stops))].filter((vertex) => vertex !== depot.vertex);
}

/** The walks, by index, in groups such that no two groups share a vertex. A walk that visits nothing is in none. */
export function sharingGroups(problem: DepotProblem, walks: readonly Walk[]): number[][] {
  let groups: { members: number[]; vertices: Set<number> }[] = [];
  for (const [index, walk] of walks.entries()) {
    const own = verticesOf(problem, [walk]);
    if (own.length === 0) continue;
    const joined = groups.filter(({ vertices }) => own.some((vertex) => vertices.has(vertex)));
    groups = groups.filter((group) => !joined.includes(group));
    groups.push({
      members: [...joined.flatMap(({ members }) => members), index],
      vertices: new Set([...own, ...joined.flatMap(({ vertices }) => [...vertices])]),
    });
  }
  return groups.map(({ members }) => members);
}

/** The walk with its period and offset multiplied by `factor`, the extra time being spent at the depot. */
function slowed(problem: DepotProblem, walk: Walk, factor: number): Walk {
  const { stops, holds, offset } = walk;
  const depot = problem.depot.vertex;
  const extra = ((factor - 1) * periodOf(problem, walk)) / stops.filter((vertex) => vertex === depot).length;
  return {
    stops,
    holds: holds.map((hold, index) => (stops[index] === depot ? hold + extra : hold)),
    offset: offset * factor,
  };
}

/** Lengthens the holds at the depot as far as the limits allow. The ratios of the periods and the spacing stay. */
export function slowedTogether(problem: DepotProblem, walks: readonly Walk[]): Walk[] {
  const vertices = verticesOf(problem, walks);
  const longestLimit = Math.max(...vertices.map((vertex) => problem.latency[vertex]));
  const visitRate = walks.reduce((sum, walk) => sum + walk.stops.length / periodOf(problem, walk), 0);
  let best = [...walks];
  let [low, high] = [1, Math.max(1, longestLimit * visitRate)];
  for (let step = 0; step < BISECTIONS; step++) {
    const factor = Math.sqrt(low * high);
    const tried = walks.map((walk) => slowed(problem, walk, factor));
    if (meetsLimits(problem, tried, vertices)) [best, low] = [tried, factor];
    else high = factor;
  }
  return best;
}
