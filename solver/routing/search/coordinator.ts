import type { Pool } from '../../parallel/pool.ts';
import type { TaskInput, TaskOutput } from '../../parallel/task-runner.ts';
import { seededRandom, type Random } from '../../random.ts';
import { createCheckpoint, unlessAborted } from '../checkpoint.ts';
import { routingTasks, runRoutingTask } from '../tasks.ts';
import { LEAST_SCALE, type CompleteSolution, type Goal } from './complete-solution.ts';
import type { SearchParameters } from './parameters.ts';
import { isWorthAnotherRound, recordRound, type PhaseState } from './phase-state.ts';
import { Population } from './population.ts';
import type { SearchData } from './search-data.ts';
import type { Snapshot } from './working-solution.ts';

type TaskName = keyof typeof routingTasks;
type Input<Name extends TaskName> = TaskInput<typeof routingTasks, Name>;
type Output<Name extends TaskName> = TaskOutput<typeof routingTasks, Name>;

/** The share of the progress that stands for the constructions and the lower bound. */
const PREPARATION_SHARE = 0.1;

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

/** Shares a budget of work among phases, and runs the searchers of each side by side in rounds. */
export class Coordinator {
  readonly searchers: number;
  readonly random: Random;
  private readonly data: SearchData;
  private readonly parameters: SearchParameters;
  private readonly options: CoordinatorOptions;
  private readonly roundWork: number;
  private readonly began = performance.now();
  private readonly checkpoint = createCheckpoint();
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

  get isAborted(): boolean {
    return this.options.signal?.aborted === true;
  }

  /** Whether it has been aborted or is out of time. */
  get isOver(): boolean {
    return this.isAborted || performance.now() >= (this.options.deadline ?? Infinity);
  }

  /** The seed, and a stream of it that no other task has had. */
  nextStream(): { seed: number; stream: number } {
    return { seed: this.options.seed, stream: ++this.streams };
  }

  /** Runs a task to its end, even after an abort. */
  async run<Name extends TaskName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    const { pool, deadline } = this.options;
    const trivial = this.roundWork < this.parameters.rounds.leastWorkForWorker && deadline === undefined;
    return trivial ? (routingTasks[name](input as never) as Output<Name>) : runRoutingTask(pool, name, input);
  }

  /** Runs tasks side by side. Gives no results if the search is aborted, and then does not wait for them. */
  async runUnlessAborted<Name extends TaskName>(name: Name, inputs: Input<Name>[]): Promise<Output<Name>[]> {
    const { pool, signal } = this.options;
    if (pool)
      return (
        (await unlessAborted(signal, () => Promise.all(inputs.map((input) => this.run(name, input))))) ?? []
      );
    const outputs: Output<Name>[] = [];
    for (const input of inputs) {
      await this.pause();
      if (signal?.aborted) return [];
      outputs.push(await this.run(name, input));
    }
    return outputs;
  }

  /** Completes each snapshot by greedy construction, side by side. After an abort, only if they are `needed`. */
  async build(snapshots: readonly (Snapshot | undefined)[], needed = false): Promise<CompleteSolution[]> {
    const inputs = snapshots.map((snapshot) => ({ data: this.data, snapshot, ...this.nextStream() }));
    const builds = needed
      ? await Promise.all(inputs.map((input) => this.run('buildSolution', input)))
      : await this.runUnlessAborted('buildSolution', inputs);
    this.buildWork = Math.max(this.buildWork, ...builds.map(({ work }) => work));
    return builds.map(({ found }) => found);
  }

  /** Reports that a share of the work before the first phase is done, and lets an abort arrive. */
  prepared(share: number): Promise<void> {
    this.options.onProgress?.(PREPARATION_SHARE * share);
    return this.pause();
  }

  /** Lets an abort arrive during work on the calling thread. */
  pause(): Promise<void> {
    return this.checkpoint(0);
  }

  /** The best found in one phase; `first` if nothing beats it. */
  async runPhase(phase: Phase, first: CompleteSolution): Promise<CompleteSolution> {
    const { goal, robots, until } = phase;
    const { data, roundWork: work } = this;
    const { phases, tightening, restart } = this.parameters;
    const from = this.fraction;
    const population = new Population(this.searchers, phase.others ?? [], this.random, this.parameters);
    const state = { incumbent: first, spent: 0, leastUnserved: Infinity, gainedAt: 0, foundAt: 0 };
    let tighteningStep = tightening.firstStep;
    let progress = this.progress(phase, state);
    while (this.shouldContinue(phase, state, progress)) {
      const fraction = from + Math.min(1, progress) * (until - from);
      this.options.onProgress?.(PREPARATION_SHARE + (1 - PREPARATION_SHARE) * fraction);
      const shared = { data, goal, incumbent: state.incumbent, robots, tighteningStep, progress, work };
      const inputs = population.starts.map((start) => ({ ...shared, start, ...this.nextStream() }));
      const outputs = await this.runUnlessAborted('searchRound', inputs);
      if (outputs.length === 0) break;
      const leader = recordRound(state, goal, outputs, work, this.parameters);
      if (leader) phase.onFound?.(state.incumbent);
      tighteningStep = leader
        ? Math.min(tightening.firstStep, tightening.growthAfterSuccess * tighteningStep)
        : Math.max(tightening.leastStep, tightening.decayAfterFailure * tighteningStep);
      const canRestartAfresh = this.buildWork < restart.mostRoundsPerConstruction * work;
      if (goal === 'shorter') population.follow(outputs, leader);
      else population.regroup(outputs, leader, canRestartAfresh ? progress : 1);
      progress = this.progress(phase, state);
    }
    this.fraction = until - phases.carriedOver * (until - from) * Math.max(0, 1 - progress);
    return state.incumbent;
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
    const { incumbent, spent, gainedAt } = state;
    const { deadline, budget } = this.options;
    const { stopping } = this.parameters;
    if (this.isOver || (goal === 'fewer' ? incumbent.robots <= robots : incumbent.stretch <= LEAST_SCALE)) {
      return false;
    }
    if (deadline !== undefined && (usesClock || progress >= 1)) return progress < 1;
    if (goal === 'fewer') return isWorthAnotherRound(state, progress, budget, stopping);
    const stalled = spent - gainedAt > stopping.stalledAfter * budget;
    return progress < 1 && !(stalled && spent - gainedAt > gainedAt);
  }
}
