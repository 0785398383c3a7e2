// Orienteering as a single-commodity flow (Letchford, Nasiri and Theis 2013), for a path on a complete graph.
import type { LP, Result } from '#glpk';
import { FINISH, pathCost, pathPrize, START, type Orienteering } from './problem.ts';
import { pathBySubsets } from './subsets.ts';

/** GLPK's time grows steeply with the candidates. */
export const MOST_ILP_CANDIDATES = 12;
/**
 * Where many paths tie, GLPK can take minutes even so, and glpk.js can bound it only by the clock. Another exact
 * method then takes over. The prize is the same but for rounding; the path may not be.
 */
const MOST_SECONDS = 0.5;
/** Costs and prizes are rounded to this many parts of the largest. GLPK fails on coefficients far apart in size. */
const PARTS = 10_000;
/** What that rounding can add up to along a path. */
const ROUNDING_ERROR = MOST_ILP_CANDIDATES / 2 / PARTS;

interface Glpk {
  GLP_MAX: number;
  GLP_LO: number;
  GLP_UP: number;
  GLP_FX: number;
  GLP_OPT: number;
  GLP_NOFEAS: number;
  GLP_MSG_OFF: number;
  /** Synchronous under Node, and on a worker of its own in a browser. */
  solve(lp: LP, options: { msglev: number; presol: boolean; tmlim: number }): Result | Promise<Result>;
}

let loading: Promise<Glpk> | undefined;

function loadGlpk(): Promise<Glpk> {
  loading ??= import('#glpk').then((module) => module.default());
  return loading;
}

/** Undefined if GLPK aborts on numerical trouble, after which it has to be loaded again. */
async function solved(glpk: Glpk, model: LP): Promise<Result['result'] | undefined> {
  try {
    return (await glpk.solve(model, { msglev: glpk.GLP_MSG_OFF, presol: true, tmlim: MOST_SECONDS })).result;
  } catch {
    loading = undefined;
    return undefined;
  }
}

function rounded(share: number): number {
  return Math.round(share * PARTS) / PARTS;
}

interface Arc {
  from: number;
  to: number;
  /** As a share of the budget. */
  cost: number;
  /** The names of its variables: whether it is used, and the length covered before it. */
  used: string;
  flow: string;
}

function usableArcs({ count, cost, budget }: Orienteering, candidates: readonly number[]): Arc[] {
  return [START, ...candidates].flatMap((from) =>
    [FINISH, ...candidates]
      .filter((to) => to !== from)
      .filter(
        (to) => cost[START * count + from] + cost[from * count + to] + cost[to * count + FINISH] <= budget,
      )
      .map((to) => ({
        from,
        to,
        cost: rounded(cost[from * count + to] / budget),
        used: `x${from}_${to}`,
        flow: `g${from}_${to}`,
      })),
  );
}

function flowModel(
  glpk: Glpk,
  problem: Orienteering,
  candidates: readonly number[],
  arcs: Arc[],
  toBeat: number,
): LP {
  const { count, cost, prize, budget } = problem;
  const subjectTo: LP['subjectTo'] = [];
  const require = (type: number, bound: number, ...terms: { name: string; coef: number }[][]): void => {
    subjectTo.push({
      name: `row${subjectTo.length}`,
      vars: terms.flat(),
      bnds: { type, lb: bound, ub: bound },
    });
  };
  const used = (some: Arc[], weight: (arc: Arc) => number) =>
    some.map((arc) => ({ name: arc.used, coef: weight(arc) }));
  const flow = (some: Arc[], coef: number) =>
    some.filter((arc) => arc.from !== START).map((arc) => ({ name: arc.flow, coef }));
  const topPrize = Math.max(...candidates.map((item) => prize[item]));
  const collected = used(arcs, (arc) => (arc.to === FINISH ? 0 : rounded(prize[arc.to] / topPrize)));

  require(glpk.GLP_FX, 1, used(
    arcs.filter((arc) => arc.from === START),
    () => 1,
  ));
  require(glpk.GLP_UP, 1, used(arcs, (arc) => arc.cost));
  require(glpk.GLP_LO, toBeat / topPrize, collected);
  for (const item of candidates) {
    const entering = arcs.filter((arc) => arc.to === item);
    const leaving = arcs.filter((arc) => arc.from === item);
    require(glpk.GLP_UP, 1, used(entering, () => 1));
    require(glpk.GLP_FX, 0, used(entering, () => 1), used(leaving, () => -1));
    require(glpk.GLP_FX, 0, flow(leaving, 1), flow(entering, -1), used(entering, (arc) => -arc.cost));
  }
  for (const arc of arcs) {
    if (arc.from === START) continue;
    const earliest = rounded(Math.max(0, cost[START * count + arc.from] / budget - ROUNDING_ERROR));
    const latest = rounded(1 + ROUNDING_ERROR - arc.cost - cost[arc.to * count + FINISH] / budget);
    require(glpk.GLP_LO, 0, flow([arc], 1), used([arc], () => -earliest));
    require(glpk.GLP_UP, 0, flow([arc], 1), used([arc], () => -latest));
    // The flow rules out a subtour of two as well, but only once the arcs are whole, and not at length zero.
    const back = arcs.find((other) => other.from === arc.to && other.to === arc.from);
    if (back)
      require(glpk.GLP_UP, 0, used([back], () => 1), used(
        arcs.filter((other) => other.from === arc.from && other !== arc),
        () => -1,
      ));
  }
  const objective = { direction: glpk.GLP_MAX, name: 'prize', vars: collected };
  return { name: 'orienteering', objective, subjectTo, binaries: arcs.map((arc) => arc.used) };
}

/** The best path through `candidates`, if it collects more than `toBeat` on the way. */
export async function ilpPath(
  problem: Orienteering,
  candidates: readonly number[],
  toBeat = 0,
): Promise<number[] | undefined> {
  const glpk = await loadGlpk();
  const arcs = usableArcs(problem, candidates);
  const model = flowModel(glpk, problem, candidates, arcs, toBeat);
  const result = await solved(glpk, model);
  if (result?.status === glpk.GLP_NOFEAS) return undefined;
  if (result?.status !== glpk.GLP_OPT) {
    const path = pathBySubsets(problem, candidates);
    return pathPrize(problem, path.slice(1, -1)) >= toBeat ? path : undefined;
  }
  const next = new Map(arcs.filter((arc) => result.vars[arc.used] > 0.5).map((arc) => [arc.from, arc.to]));
  const path = [START];
  for (let item = next.get(START); item !== undefined; item = next.get(item)) path.push(item);
  // The solver's tolerances are looser than ours.
  return path.at(-1) === FINISH && pathCost(problem, path) <= problem.budget ? path : undefined;
}

/** The better of `incumbent` and the ILP's path through the candidates with the most prize for their detour. */
export async function improvedByIlp(problem: Orienteering, incumbent: number[]): Promise<number[]> {
  const { count, cost, prize, budget } = problem;
  const detour = (item: number): number =>
    cost[START * count + item] + cost[item * count + FINISH] - cost[START * count + FINISH] + budget / count;
  const candidates = Array.from({ length: count - 2 }, (_, index) => index + 2)
    .sort((a, b) => prize[b] / detour(b) - prize[a] / detour(a))
    .slice(0, MOST_ILP_CANDIDATES);
  const toBeat =
    pathPrize(problem, incumbent.slice(1, -1)) +
    ROUNDING_ERROR * Math.max(0, ...candidates.map((item) => prize[item]));
  if (budget <= 0 || pathPrize(problem, candidates) <= toBeat) return incumbent;
  const path = await ilpPath(problem, candidates, toBeat);
  return path && pathPrize(problem, path) > pathPrize(problem, incumbent) ? path : incumbent;
}
