import type { Pool } from '../../parallel/pool.ts';
import type { TaskInput, TaskOutput } from '../../parallel/task-runner.ts';
import { seededRandom, type Random } from '../../random.ts';
import { routingTasks, runRoutingTask } from '../tasks.ts';
import { compare, LEAST_SCALE, type CompleteSolution, type Goal } from './complete-solution.ts';
import type { SearchParameters } from './parameters.ts';
import { Population } from './population.ts';
import type { RoundOutput } from './round.ts';
import type { SearchData } from './search-data.ts';
import type { Snapshot } from './working-solution.ts';

export interface CoordinatorOptions {
  seed: number;
  /** The work of all searchers over all phases. */
  budget: number;
  /** In milliseconds of `performance.now()`. */
  deadline?: number;
  pool?: Pool;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

export interface Phase {
  goal: Goal;
  /** For `fewer` the count to stop at, and otherwise the fleet that may be used. */
  robots: number;
  /** The fraction of the whole search by which it is due to end. */
  until: number;
  /** Under a time limit, whether it runs for its share of the time and not of the work. */
  usesClock?: boolean;
  /** Other solutions for searchers to begin from, for variety. */
  others?: readonly CompleteSolution[];
  onFound?: (found: CompleteSolution) => void;
}

/** The best solution of a phase so far, and the work that it has used. */
interface PhaseState {
  incumbent: CompleteSolution;
  spent: number;
  /** The least unserved demand of any attempt to beat the incumbent. */
  leastUnserved: number;
  /** What had been spent when the phase last made progress. */
  gainedAt: number;
}

/** Shares a budget of work among phases, and runs the searchers of each side by side in rounds. */
export class Coordinator {
  readonly searchers: number;
  readonly random: Random;
  private readonly data: SearchData;
  private readonly parameters: SearchParameters;
  private readonly options: CoordinatorOptions;
  private readonly roundWork: number;
  private readonly began = performance.now();
  private streams = 0;
  /** The most that a construction has cost. */
  private buildWork = 0;
  private fraction = 0;

  constructor(data: SearchData, options: CoordinatorOptions) {
    const { deadline, budget, pool, seed } = options;
    const { rounds } = data.parameters;
    this.data = data;
    this.parameters = data.parameters;
    this.options = options;
    this.searchers = Math.max(rounds.searchers, deadline === undefined ? 0 : (pool?.size ?? 0));
    this.random = seededRandom(seed);
    const work = deadline === undefined ? budget : ((deadline - this.began) / 1000) * rounds.workPerSecond;
    this.roundWork = Math.min(
      rounds.mostWork,
      Math.max(rounds.leastWork, work / rounds.searchers / rounds.perSearch),
    );
  }

  /** Whether it has been aborted or is out of time. */
  get isOver(): boolean {
    const { signal, deadline = Infinity } = this.options;
    return signal?.aborted === true || performance.now() >= deadline;
  }

  /** The seed, and a stream of it that no other task has had. */
  nextStream(): { seed: number; stream: number } {
    return { seed: this.options.seed, stream: ++this.streams };
  }

  run<Name extends keyof typeof routingTasks>(
    name: Name,
    input: TaskInput<typeof routingTasks, Name>,
  ): Promise<TaskOutput<typeof routingTasks, Name>> {
    const { pool, deadline } = this.options;
    const trivial = this.roundWork < this.parameters.rounds.leastWorkForWorker && deadline === undefined;
    if (!trivial) return runRoutingTask(pool, name, input);
    return Promise.resolve(routingTasks[name](input as never)) as Promise<
      TaskOutput<typeof routingTasks, Name>
    >;
  }

  /** Completes each snapshot by greedy construction, side by side. */
  async build(snapshots: readonly (Snapshot | undefined)[]): Promise<CompleteSolution[]> {
    const { data } = this;
    const tasks = snapshots.map((snapshot) =>
      this.run('buildSolution', { data, snapshot, ...this.nextStream() }),
    );
    const builds = await Promise.all(tasks);
    this.buildWork = Math.max(this.buildWork, ...builds.map(({ work }) => work));
    return builds.map(({ found }) => found);
  }

  /** The best found in one phase; `first` if nothing beats it. */
  async runPhase(phase: Phase, first: CompleteSolution): Promise<CompleteSolution> {
    const { goal, robots, until } = phase;
    const { data, roundWork: work } = this;
    const { tightening, restart } = this.parameters;
    const from = this.fraction;
    const population = new Population(this.searchers, phase.others ?? [], this.random, this.parameters);
    const state = { incumbent: first, spent: 0, leastUnserved: Infinity, gainedAt: 0 };
    let tighteningStep = tightening.firstStep;
    let progress = this.progress(phase, state);
    while (this.shouldContinue(phase, state, progress)) {
      this.options.onProgress?.(from + Math.min(1, progress) * (until - from));
      const shared = { data, goal, incumbent: state.incumbent, robots, tighteningStep, progress, work };
      const tasks = population.starts.map((start) =>
        this.run('searchRound', { ...shared, start, ...this.nextStream() }),
      );
      const outputs = await Promise.all(tasks);
      const leader = this.record(goal, state, outputs);
      if (leader) phase.onFound?.(state.incumbent);
      tighteningStep = leader
        ? Math.min(tightening.firstStep, tightening.growthAfterSuccess * tighteningStep)
        : Math.max(tightening.leastStep, tightening.decayAfterFailure * tighteningStep);
      const canRestartAfresh = this.buildWork < restart.mostRoundsPerConstruction * work;
      if (goal === 'shorter') population.follow(outputs, leader);
      else population.regroup(outputs, leader, canRestartAfresh ? progress : 1);
      progress = this.progress(phase, state);
    }
    // The next phase gets half of what this one did not need.
    this.fraction = until - ((until - from) * Math.max(0, 1 - progress)) / 2;
    return state.incumbent;
  }

  /** Takes in the results of a round. Returns the one with a new incumbent, if any. */
  private record(goal: Goal, state: PhaseState, outputs: readonly RoundOutput[]): RoundOutput | undefined {
    const { stopping, tightening } = this.parameters;
    const before = { ...state };
    let leader: RoundOutput | undefined;
    for (const output of outputs) {
      state.spent += Math.max(this.roundWork, output.work);
      if (!output.found) state.leastUnserved = Math.min(state.leastUnserved, output.unservedDemand);
      if (!output.found || compare(goal, output.found, state.incumbent) >= 0) continue;
      state.incumbent = output.found;
      leader = output;
    }
    if (leader) state.leastUnserved = Infinity;
    const gained =
      goal === 'fewer'
        ? leader !== undefined || state.leastUnserved < stopping.progressRatio * before.leastUnserved
        : state.incumbent.stretch < (1 - tightening.leastStep) * before.incumbent.stretch;
    if (gained) state.gainedAt = state.spent;
    return leader;
  }

  /** From 0 to 1 over a phase, and past 1 if it gets extra work. */
  private progress({ until, usesClock }: Phase, { spent }: PhaseState): number {
    const { deadline, budget } = this.options;
    const share = until - this.fraction;
    const byWork = spent / (share * budget);
    if (deadline === undefined) return byWork;
    const byClock = ((performance.now() - this.began) / (deadline - this.began) - this.fraction) / share;
    return Math.max(byClock, usesClock ? 0 : byWork);
  }

  private shouldContinue({ goal, robots, usesClock }: Phase, state: PhaseState, progress: number): boolean {
    const { incumbent, spent, leastUnserved, gainedAt } = state;
    const { deadline, budget } = this.options;
    const { stopping } = this.parameters;
    if (this.isOver || (goal === 'fewer' ? incumbent.robots <= robots : incumbent.stretch <= LEAST_SCALE)) {
      return false;
    }
    if (deadline !== undefined && (usesClock || progress >= 1)) return progress < 1;
    const stalled = spent - gainedAt > stopping.stalledAfter * budget;
    if (goal !== 'fewer') return progress < 1 && !(stalled && spent - gainedAt > gainedAt);
    const unservedPerRobot = leastUnserved / (incumbent.robots - 1);
    if (progress < 1) return !(stalled && unservedPerRobot > stopping.giveUpAboveDemand);
    const extraWork = spent - spent / progress;
    return (
      unservedPerRobot < stopping.extendBelowDemand &&
      progress < 1 + stopping.extensionShare &&
      extraWork < stopping.mostExtensionWork
    );
  }
}
