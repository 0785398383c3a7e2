// The default solver: an anytime search, by ruin and recreate, for the fewest robots and then the widest margin.
import { lowerBound } from '../bound/lower-bound.ts';
import { NO_DEPOT, targetsOf, type PreparedProblem } from '../graph.ts';
import { stretchOf } from '../latency.ts';
import { latencyClasses } from '../paper/latency-classes.ts';
import { solutionOf } from '../solution.ts';
import type { RoutingOptions, RoutingSolution, Walk } from '../types.ts';
import { walksOf } from '../walks.ts';
import { ranked, scored, type CompleteSolution } from './complete-solution.ts';
import { completed, firstStyle } from './construct.ts';
import { Coordinator, type Phase } from './coordinator.ts';
import { allOnOneTour, builtForFleet, fewerByTour, loosened } from './initial-solutions.ts';
import { lockstepCandidates, paddedCycles } from './lockstep.ts';
import { searchParameters, type SearchParameters } from './parameters.ts';
import { searchDataOf, type SearchData } from './search-data.ts';
import { closeGap, isSmall, lessStretched } from './small-instance.ts';
import { snapshotOfWalks } from './warm-start.ts';
import { snapshotOf } from './working-solution.ts';

function totalWork(size: number, budget: SearchParameters['budget']): number {
  return (
    budget.workAt100Vertices * (size / 100) ** (size < 100 ? budget.exponentBelow100 : budget.exponentFrom100)
  );
}

class Search {
  private readonly prepared: PreparedProblem;
  private readonly options: RoutingOptions;
  private readonly data: SearchData;
  private readonly deadline: number | undefined;
  private readonly lockstep: boolean;
  private coordinator: Coordinator;
  private bound = 1;
  private reported: RoutingSolution | undefined;

  constructor(prepared: PreparedProblem, options: RoutingOptions, began: number) {
    const { timeLimitSeconds, robots } = options;
    this.prepared = prepared;
    this.options = options;
    this.data = searchDataOf(prepared.graph, searchParameters(options.parameters));
    this.deadline = timeLimitSeconds === undefined ? undefined : began + 1000 * timeLimitSeconds;
    this.lockstep = options.lockstep === true && robots !== 1;
    this.coordinator = this.coordinatorWith(1);
  }

  async fewestRobots(): Promise<RoutingSolution> {
    const { data, lockstep } = this;
    const { budget, phases } = data.parameters;
    let [found, ...others] = await this.firstSolutions();
    const exact = isSmall(this.prepared) && !lockstep ? await this.searchExactly(found) : undefined;
    if (exact?.robots === this.bound) return exact;
    if (isSmall(this.prepared) && this.bound === found.robots) {
      this.coordinator = this.coordinatorWith(budget.shareOnceProved);
    }
    const { coordinator } = this;
    const onFound = (better: CompleteSolution): void => this.announce(better);
    const fewer = { goal: 'fewer', robots: this.bound, usesClock: true, onFound } as const;
    // Feasible walks from the caller have already been searched without lockstep.
    const isWarm = lockstep && found.robots <= (this.options.start?.length ?? 0);
    if (!isWarm) {
      const until = lockstep ? phases.lockstepFreeUntil : phases.fewerUntil;
      found = await coordinator.runPhase({ ...fewer, others, until }, found);
    }
    if (lockstep && found.robots > 1) {
      // Giving the routes a common period uses up margin, so win some first.
      const { robots } = found;
      const until = isWarm ? phases.lockstepWarmUntil : phases.lockstepMarginUntil;
      found = await coordinator.runPhase({ goal: 'tighter', robots, until }, found);
      [found, ...others] = ranked(
        'fewer',
        await coordinator.build(
          lockstepCandidates(data, { ...found.snapshot, scale: 1 }, coordinator.searchers),
          true,
        ),
      );
      this.announce(found);
      found = await coordinator.runPhase(
        { ...fewer, robots, others, until: phases.lockstepFewerUntil },
        found,
      );
    }
    return exact && exact.robots < found.robots ? exact : this.finish(found, { robots: found.robots });
  }

  async leastStretch(robots: number): Promise<RoutingSolution> {
    const { data, coordinator, lockstep } = this;
    const { budget, phases } = data.parameters;
    const { start } = this.options;
    if (!this.options.skipsBound) await this.findBound(Infinity);
    await coordinator.prepared(0.2);
    const toured = await allOnOneTour(coordinator, data, robots, lockstep);
    this.announce(toured);
    await coordinator.prepared(0.5);
    let found = await builtForFleet(coordinator, data, robots, {
      ...toured,
      snapshot: { ...toured.snapshot, commonPeriod: 0 },
    });
    if (start && start.length <= robots) {
      // Robots that the start did not have can be expected to shorten the waits in proportion.
      const expected = (stretchOf(this.prepared.problem, start) * start.length) / robots;
      const scale = expected > 0 && expected < found.stretch ? expected : found.stretch / 2;
      const warm = { ...snapshotOfWalks(data.graph, start), scale };
      found = await loosened(coordinator, data, warm, robots, found);
    }
    this.announce(found);
    const blank = { ...snapshotOf([]), scale: found.stretch };
    let others = await coordinator.build(Array.from({ length: coordinator.searchers - 1 }, () => blank));
    if (lockstep) {
      const until = start?.length === robots ? phases.lockstepWarmUntil : phases.lockstepFreeUntil;
      found = await coordinator.runPhase({ goal: 'tighter', robots, others, until, usesClock: true }, found);
      const snapshots = lockstepCandidates(data, found.snapshot, coordinator.searchers);
      const inStep: CompleteSolution[] = [];
      for (const snapshot of snapshots)
        inStep.push(await loosened(coordinator, data, snapshot, robots, toured));
      [found, ...others] = ranked('tighter', inStep);
      this.announce(found);
    }
    const searched = await this.finish(found, { robots, others, usesClock: true });
    if (lockstep) return searched;
    const { effort = 1 } = this.options;
    const states = budget.exactStates * effort;
    const walks = await lessStretched(
      this.prepared,
      robots,
      searched.walks,
      states,
      () => coordinator.isOver,
    );
    return walks === searched.walks ? searched : this.report(this.solution(walks));
  }

  private coordinatorWith(share: number): Coordinator {
    const { effort = 1, seed, pool, signal, onProgress } = this.options;
    const budget = totalWork(this.prepared.graph.size, this.data.parameters.budget) * effort * share;
    return new Coordinator(this.data, { seed, budget, deadline: this.deadline, pool, signal, onProgress });
  }

  /** Several constructions, the best first. A warm start leads unless another needs fewer robots. */
  private async firstSolutions(): Promise<CompleteSolution[]> {
    const { data, coordinator } = this;
    const { graph } = data;
    const { construction } = data.parameters;
    const { start } = this.options;
    const first = start ? snapshotOfWalks(graph, start) : snapshotOf([]);
    const solutions: CompleteSolution[] = [];
    const keep = (...more: CompleteSolution[]): number => {
      solutions.push(...more);
      solutions.sort((a, b) => a.robots - b.robots);
      if (more.includes(solutions[0])) this.announce(solutions[0]);
      return solutions[0].robots;
    };
    // The first answer is built here, to have one soon. So are more, if they end before a worker could receive them.
    const isQuick = graph.size <= construction.mostVerticesOnCaller;
    await coordinator.prepared(0);
    keep(scored(completed(data, first, coordinator.random, Infinity, firstStyle(data))));
    for (let built = 1; built < construction.triesOnCaller && isQuick; built++) {
      keep(scored(completed(data, snapshotOf([]), coordinator.random)));
    }
    await coordinator.prepared(0.1);
    // Algorithm 1 gives each class of limits robots of its own, so it often cannot win.
    const classes = latencyClasses(graph, targetsOf(graph)).filter((members) => members.length > 0).length;
    const others = [
      ...(classes < solutions[0].robots ? [undefined] : []),
      ...(isQuick ? [] : [snapshotOf([]), snapshotOf([])]),
    ];
    const robots = keep(...(await coordinator.build(others)));
    await coordinator.prepared(0.6);
    if (robots > 1) await this.findBound(robots);
    await coordinator.prepared(0.8);
    const toured =
      robots > this.bound && !coordinator.isOver && (await fewerByTour(coordinator, data, robots));
    if (toured) keep(toured);
    return solutions;
  }

  private async findBound(enough: number): Promise<void> {
    const [bound = 1] = await this.coordinator.runUnlessAborted('boundFleet', [
      { graph: this.data.graph, enough },
    ]);
    this.bound = bound;
  }

  /** Raises the bound as far as the exact search gets. Returns its solution if that needs fewer robots. */
  private async searchExactly({ robots }: CompleteSolution): Promise<RoutingSolution | undefined> {
    const known = { robots, lowerBound: this.bound };
    const { exactStates, exactStatesIfRounded } = this.data.parameters.budget;
    const { effort = 1 } = this.options;
    const states = { whole: exactStates * effort, rounded: exactStatesIfRounded * effort };
    const { walks, lowerBound: proven } = await closeGap(
      this.prepared,
      known,
      states,
      () => this.coordinator.isOver,
    );
    this.bound = proven;
    return walks && this.report(this.solution(walks));
  }

  /** With the number of robots settled, lowers the stretch, and then shortens every route to give each a margin. */
  private async finish(
    first: CompleteSolution,
    phase: Pick<Phase, 'robots' | 'others' | 'usesClock'>,
  ): Promise<RoutingSolution> {
    const { coordinator } = this;
    const onFound = (found: CompleteSolution): void => this.announce(found);
    const until = this.data.parameters.phases.tighterUntil;
    const tight = await coordinator.runPhase({ ...phase, goal: 'tighter', until, onFound }, first);
    const short = await coordinator.runPhase({ goal: 'shorter', robots: phase.robots, until: 1 }, tight);
    this.options.onProgress?.(1);
    return this.solution(this.walks(short));
  }

  private walks({ snapshot }: CompleteSolution): Walk[] {
    return walksOf(this.prepared, paddedCycles(this.data, snapshot));
  }

  private solution(walks: Walk[]): RoutingSolution {
    return solutionOf(this.prepared.problem, walks, this.bound);
  }

  private announce(found: CompleteSolution): void {
    const inStep = found.snapshot.commonPeriod > 0 || found.snapshot.cycles.length === 1;
    if (this.options.onImprovement && (inStep || !this.lockstep))
      this.report(this.solution(this.walks(found)));
  }

  /** Passes a solution on if it is the best so far. */
  private report(solution: RoutingSolution): RoutingSolution {
    const last = this.reported;
    const fewer = last && this.options.robots === undefined ? last.robots - solution.robots : 0;
    if (!last || fewer > 0 || (fewer === 0 && solution.stretch < last.stretch)) {
      this.reported = solution;
      this.options.onImprovement?.(solution);
    }
    return solution;
  }
}

/** `began` is when the caller started, on the clock of `performance.now()`. */
export async function best(
  prepared: PreparedProblem,
  options: RoutingOptions,
  began: number,
): Promise<RoutingSolution> {
  const { graph, problem } = prepared;
  const { robots } = options;
  if (robots !== undefined && robots >= graph.size && graph.depot === NO_DEPOT && !problem.instantVisits) {
    const parked = targetsOf(graph).map((vertex) => ({ stops: [vertex], robotCount: 1 }));
    return solutionOf(problem, walksOf(prepared, parked), lowerBound(graph));
  }
  const search = new Search(prepared, options, began);
  return robots === undefined ? search.fewestRobots() : search.leastStretch(robots);
}
