import type { Pool } from '../../parallel/pool.ts';
import type { TaskInput, TaskOutput } from '../../parallel/task-runner.ts';
import { seededRandom, type Random } from '../../random.ts';
import { routingTasks, runRoutingTask } from '../tasks.ts';
import type { Draft } from './fleet.ts';
import { compare, LEAST_SCALE, type Found, type Goal } from './found.ts';
import type { RoundOutput } from './round.ts';
import { Team } from './team.ts';
import type { Terrain } from './terrain.ts';

/** A fixed number, so that results do not depend on the cores. Under a time limit there is one for each core. */
const SEARCHERS = 4;
const ROUNDS = 32;
/** A round with less work than this is over before a worker could be handed it. */
const LEAST_WORK_TO_SHARE = 300_000;
/** Bounds the wait for an abort or a time limit. */
const MOST_ROUND_WORK = 20_000_000;
const LEAST_ROUND_WORK = 2_000;
/** Roughly what one core does. It only sizes the rounds under a time limit. */
const WORK_PER_SECOND = 100_000_000;
/** In rounds. Where a construction costs more, a fresh start could not catch up. */
const DEAREST_BUILD = 4;

const FIRST_STRIDE = 0.04;
const LEAST_STRIDE = 0.002;

/** Shortfalls for each robot: over the first a smaller fleet is given up early, under the second it gets overtime. */
const HOPELESS = 0.045;
const NEAR_MISS = 0.015;
/** As a share of a phase's work, and at most so much work. */
const OVERTIME = 0.8;
const MOST_OVERTIME_WORK = 300_000_000;
/** A phase has converged after this share of the whole budget without a real gain. */
const CONVERGED_AFTER = 0.25;

export interface CampaignOptions {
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
  others?: readonly Found[];
  onFound?: (found: Found) => void;
}

/** How a phase stands. */
interface Standing {
  incumbent: Found;
  spent: number;
  /** The least shortfall against the present aim. */
  nearest: number;
  /** What had been spent at the last real gain. */
  gainedAt: number;
}

/** Shares a budget of work among phases, and runs the searchers of each side by side in rounds. */
export class Campaign {
  readonly searchers: number;
  readonly random: Random;
  private readonly terrain: Terrain;
  private readonly options: CampaignOptions;
  private readonly roundWork: number;
  private readonly began = performance.now();
  private streams = 0;
  /** The most that a construction has cost. */
  private buildWork = 0;
  private fraction = 0;

  constructor(terrain: Terrain, options: CampaignOptions) {
    const { deadline, budget, pool, seed } = options;
    this.terrain = terrain;
    this.options = options;
    this.searchers = Math.max(SEARCHERS, deadline === undefined ? 0 : (pool?.size ?? 0));
    this.random = seededRandom(seed);
    const work = deadline === undefined ? budget : ((deadline - this.began) / 1000) * WORK_PER_SECOND;
    this.roundWork = Math.min(MOST_ROUND_WORK, Math.max(LEAST_ROUND_WORK, work / SEARCHERS / ROUNDS));
  }

  /** Whether it has been aborted or is out of time. */
  get isOver(): boolean {
    const { signal, deadline = Infinity } = this.options;
    return signal?.aborted === true || performance.now() >= deadline;
  }

  /** The seed, and a stream of it that no other task has had. */
  chance(): { seed: number; stream: number } {
    return { seed: this.options.seed, stream: ++this.streams };
  }

  run<Name extends keyof typeof routingTasks>(
    name: Name,
    input: TaskInput<typeof routingTasks, Name>,
  ): Promise<TaskOutput<typeof routingTasks, Name>> {
    const { pool, deadline } = this.options;
    const trivial = this.roundWork < LEAST_WORK_TO_SHARE && deadline === undefined;
    if (!trivial) return runRoutingTask(pool, name, input);
    return Promise.resolve(routingTasks[name](input as never)) as Promise<
      TaskOutput<typeof routingTasks, Name>
    >;
  }

  /** A construction on each of `drafts`, as `buildFleet` makes them. */
  async build(drafts: readonly (Draft | undefined)[]): Promise<Found[]> {
    const { terrain } = this;
    const tasks = drafts.map((draft) => this.run('buildFleet', { terrain, draft, ...this.chance() }));
    const builds = await Promise.all(tasks);
    this.buildWork = Math.max(this.buildWork, ...builds.map(({ work }) => work));
    return builds.map(({ found }) => found);
  }

  /** The best found in one phase; `first` if nothing beats it. */
  async pursue(phase: Phase, first: Found): Promise<Found> {
    const { goal, robots, until } = phase;
    const { terrain, roundWork: work } = this;
    const from = this.fraction;
    const team = new Team(this.searchers, phase.others ?? [], this.random);
    const standing = { incumbent: first, spent: 0, nearest: Infinity, gainedAt: 0 };
    let stride = FIRST_STRIDE;
    let progress = this.progress(phase, standing);
    while (this.goesOn(phase, standing, progress)) {
      this.options.onProgress?.(from + Math.min(1, progress) * (until - from));
      const shared = { terrain, goal, incumbent: standing.incumbent, robots, stride, progress, work };
      const tasks = team.starts.map((start) =>
        this.run('searchRound', { ...shared, start, ...this.chance() }),
      );
      const outputs = await Promise.all(tasks);
      const leader = this.record(goal, standing, outputs);
      if (leader) phase.onFound?.(standing.incumbent);
      stride = leader ? Math.min(FIRST_STRIDE, 1.2 * stride) : Math.max(LEAST_STRIDE, 0.7 * stride);
      if (goal === 'shorter') team.follow(outputs, leader);
      else team.regroup(outputs, leader, this.buildWork < DEAREST_BUILD * work ? progress : 1);
      progress = this.progress(phase, standing);
    }
    // The next phase gets half of what this one did not need.
    this.fraction = until - ((until - from) * Math.max(0, 1 - progress)) / 2;
    return standing.incumbent;
  }

  /** Takes in the results of a round. Returns the one with a new incumbent, if any. */
  private record(goal: Goal, standing: Standing, outputs: readonly RoundOutput[]): RoundOutput | undefined {
    const before = { ...standing };
    let leader: RoundOutput | undefined;
    for (const output of outputs) {
      standing.spent += Math.max(this.roundWork, output.work);
      if (!output.found) standing.nearest = Math.min(standing.nearest, output.shortfall);
      if (!output.found || compare(goal, output.found, standing.incumbent) >= 0) continue;
      standing.incumbent = output.found;
      leader = output;
    }
    if (leader) standing.nearest = Infinity;
    const gained =
      goal === 'fewer'
        ? leader !== undefined || standing.nearest < 0.9 * before.nearest
        : standing.incumbent.stretch < (1 - LEAST_STRIDE) * before.incumbent.stretch;
    if (gained) standing.gainedAt = standing.spent;
    return leader;
  }

  /** From 0 to 1 over a phase, and past 1 in overtime. */
  private progress({ until, usesClock }: Phase, { spent }: Standing): number {
    const { deadline, budget } = this.options;
    const share = until - this.fraction;
    const byWork = spent / (share * budget);
    if (deadline === undefined) return byWork;
    const byClock = ((performance.now() - this.began) / (deadline - this.began) - this.fraction) / share;
    return Math.max(byClock, usesClock ? 0 : byWork);
  }

  private goesOn({ goal, robots, usesClock }: Phase, standing: Standing, progress: number): boolean {
    const { incumbent, spent, nearest, gainedAt } = standing;
    const { deadline, budget } = this.options;
    if (this.isOver || (goal === 'fewer' ? incumbent.robots <= robots : incumbent.stretch <= LEAST_SCALE)) {
      return false;
    }
    if (deadline !== undefined && (usesClock || progress >= 1)) return progress < 1;
    const stalled = spent - gainedAt > CONVERGED_AFTER * budget;
    if (goal !== 'fewer') return progress < 1 && !(stalled && spent - gainedAt > gainedAt);
    const shortfall = nearest / (incumbent.robots - 1);
    if (progress < 1) return !(stalled && shortfall > HOPELESS);
    const overtime = spent - spent / progress;
    return shortfall < NEAR_MISS && progress < 1 + OVERTIME && overtime < MOST_OVERTIME_WORK;
  }
}
