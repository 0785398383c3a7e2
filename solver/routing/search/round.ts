import { randomIndex, seededRandom, type Random } from '../../random.ts';
import { approximation } from '../paper/approximation.ts';
import { robotsOf } from '../walks.ts';
import { Annealer } from './annealer.ts';
import { LEAST_SCALE, scored, type CompleteSolution, type Goal } from './complete-solution.ts';
import { completed, drawStyle } from './construct.ts';
import { lockstepCandidates, withCommonPeriod } from './lockstep.ts';
import { withOneFewer, withOneMoved, withoutSome, withRobots } from './regroup.ts';
import type { SearchData } from './search-data.ts';
import { snapshotOf, WorkingSolution, type Snapshot } from './working-solution.ts';

/** A search in progress, which serves some of the vertices. */
export interface Attempt {
  snapshot: Snapshot;
  /** What it costs to leave out each vertex. */
  penalty?: Float64Array;
}

/** Where a round begins: with an attempt, or from the incumbent as it is, partly rebuilt or wholly rebuilt. */
export type Start = Attempt | 'incumbent' | 'partly' | 'afresh';

export interface RoundInput {
  data: SearchData;
  goal: Goal;
  /** The solution to beat. */
  incumbent: CompleteSolution;
  start: Start;
  /** For `fewer` the count to stop at, and otherwise the fleet that may be used. */
  robots: number;
  /** The share by which `tighter` shrinks the limits at a time. */
  tighteningStep: number;
  /** From 0 to 1 over the phase. */
  progress: number;
  work: number;
  seed: number;
  stream: number;
}

export interface RoundOutput {
  /** The best that beat the incumbent. */
  found?: CompleteSolution;
  attempt: Attempt;
  /** The least share of a robot that the attempt left unserved in this round. */
  unservedDemand: number;
  /** The work done, which a construction can take past what was asked. */
  work: number;
}

interface Aim {
  robots: number;
  scale: number;
}

/** The robots and the scale at which to look for something better than `found`. */
function aimBeyond(input: RoundInput, found: CompleteSolution, tighteningStep: number): Aim {
  if (input.goal === 'fewer') return { robots: found.robots - 1, scale: 1 };
  return { robots: input.robots, scale: found.stretch * (input.goal === 'tighter' ? 1 - tighteningStep : 1) };
}

/** A snapshot with some of its routes replaced by the best of a few constructions. */
function rebuilt(
  input: RoundInput,
  snapshot: Snapshot,
  robots: number,
  count: number,
  random: Random,
): WorkingSolution {
  const { data } = input;
  const { restart } = data.parameters;
  // The tries share a style. Otherwise styles that look good before any search would always win.
  const style = drawStyle(data, random);
  const moves = count < Infinity && random() < restart.chanceToMoveRobot;
  const kept = {
    ...(moves ? withOneMoved(data, snapshot, random) : withoutSome(snapshot, count, random)),
    commonPeriod: 0,
  };
  let best = completed(data, kept, random, robots, style);
  let { work } = best;
  for (let tries = 1; tries < restart.constructions && work < input.work / 4; tries++) {
    const solution = completed(data, kept, random, robots, style);
    work += solution.work;
    if (solution.unservedDemand() < best.unservedDemand()) best = solution;
  }
  if (snapshot.commonPeriod > 0) {
    // Routes come out better when they are built first and given the common period afterwards.
    const free = best.snapshot();
    const inLockstep =
      kept.cycles.length > 0
        ? withCommonPeriod(data, free, snapshot.commonPeriod)
        : lockstepCandidates(data, free, 1)[0];
    best = completed(data, inLockstep, random, robots, style);
  }
  best.work += work;
  return best;
}

/** A snapshot changed to the robots and scale of an aim, with `rebuild` of its routes replaced. */
function solutionForAim(
  input: RoundInput,
  from: Snapshot,
  aim: Aim,
  rebuild: number,
  random: Random,
): WorkingSolution {
  const { data, goal } = input;
  const { robots, scale } = aim;
  if (goal === 'shorter') return new WorkingSolution(data, from);
  const isNewAim = scale !== from.scale || robots !== robotsOf(from.cycles);
  const drift =
    isNewAim || rebuild > 0 ? 1 + data.parameters.lockstep.mostDrift * (2 * random() - 1) * random() : 1;
  let snapshot = {
    ...from,
    scale,
    commonPeriod: from.commonPeriod * drift * (goal === 'fewer' ? 1 : scale / from.scale),
  };
  while (robotsOf(snapshot.cycles) > robots) snapshot = withOneFewer(data, snapshot, random);
  const started =
    rebuild > 0
      ? rebuilt(input, snapshot, robots, rebuild, random)
      : completed(data, snapshot, random, robots);
  if (started.robots === robots) return started;
  const solution = new WorkingSolution(data, withRobots(data, started.snapshot(), robots));
  solution.work += started.work;
  return solution;
}

function startingSolution(input: RoundInput, random: Random): WorkingSolution {
  const { start, incumbent } = input;
  const { mostRoutesReplaced } = input.data.parameters.restart;
  const aim = aimBeyond(input, incumbent, input.tighteningStep);
  if (typeof start === 'object') return solutionForAim(input, start.snapshot, aim, 0, random);
  const rebuild = { incumbent: 0, partly: 1 + randomIndex(random, mostRoutesReplaced), afresh: Infinity }[
    start
  ];
  return solutionForAim(input, incumbent.snapshot, aim, rebuild, random);
}

/** One searcher's turn. The result depends on the input alone. */
export function searchRound(input: RoundInput): RoundOutput {
  const { data, goal, start } = input;
  const { annealing, tightening } = data.parameters;
  const random = seededRandom(input.seed, input.stream);
  let solution = startingSolution(input, random);
  const earlier = typeof start === 'object' ? start.penalty : undefined;
  const penalty = data.demand.map((demand, vertex) => {
    const base = (annealing.firstPenalty * demand) / solution.scale;
    return earlier ? base + annealing.penaltyKept * Math.max(0, earlier[vertex] - base) : base;
  });
  let found: CompleteSolution | undefined;
  let { work: left, tighteningStep } = input;
  for (;;) {
    const annealer = new Annealer(solution, penalty, random);
    annealer.polishing = goal === 'shorter';
    if (annealer.polishing) annealer.temperature *= 1 - input.progress;
    const { snapshot, unservedDemand } = annealer.run(left);
    const attempt = { snapshot, penalty };
    if (annealer.unserved.length > 0)
      return { found, attempt, unservedDemand, work: input.work - left + solution.work };
    found = scored(solution);
    if (solution.work < input.work * tightening.easyShare)
      tighteningStep = Math.min(tightening.mostStep, tightening.growthIfEasy * tighteningStep);
    left -= solution.work;
    const settled =
      goal === 'shorter' || (goal === 'fewer' ? found.robots <= input.robots : found.stretch <= LEAST_SCALE);
    if (settled || left <= 0) return { found, attempt, unservedDemand, work: input.work - left };
    solution = solutionForAim(input, found.snapshot, aimBeyond(input, found, tighteningStep), 0, random);
  }
}

export interface BuildInput {
  data: SearchData;
  /** What to build on. Without one it is the answer of Algorithm 1, so that the search never does worse. */
  snapshot?: Snapshot;
  seed: number;
  stream: number;
}

/** A first solution with as many robots as it takes, and the work that it took. */
export function buildSolution({ data, snapshot, seed, stream }: BuildInput): {
  found: CompleteSolution;
  work: number;
} {
  const random = seededRandom(seed, stream);
  const base = snapshot ?? snapshotOf(approximation(data.graph, seededRandom(seed)));
  const solution = completed(data, base, random);
  return { found: scored(solution), work: solution.work };
}
