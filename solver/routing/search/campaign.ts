import { runTask, type TaskInput, type TaskName, type TaskOutput } from '../../parallel/tasks.ts';
import { inlinePool, type Pool } from '../../parallel/pool.ts';
import { seededRandom, type Random } from '../../random.ts';
import { LEAST_SCALE, type Found, type Goal, type RoundInput, type RoundOutput } from './round.ts';
import type { Terrain } from './terrain.ts';
import { T } from './tuning.ts';

/** A fixed number, so that results do not depend on the cores. Under a time limit there is one for each core. */
const SEARCHERS = 4;
/** A round with less work than this is over before a worker could be handed it. */
const LEAST_WORK_TO_SHARE = 300_000;
/** Bounds the wait for an abort or a time limit. */
const MOST_ROUND_WORK = 20_000_000;
/** Roughly what one core does. It only sizes the rounds under a time limit. */
const WORK_PER_SECOND = 100_000_000;
const LEAST_ROUND_WORK = 4_000;
const FIRST_STRIDE = 0.04;
const LEAST_STRIDE = 0.002;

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
  /** As for a round. */
  robots: number;
  /** The fraction of the whole search by which it must end. */
  until: number;
  /** Under a time limit, whether it runs on past its share of the work. */
  usesClock?: boolean;
  /** Whether most searchers begin from scratch, because the first solution is only a construction. */
  explores?: boolean;
  onFound?: (found: Found) => void;
}

interface Searcher {
  start: RoundInput['start'];
  /** The least shortfall since it last began anew, and the rounds since that fell. */
  record: number;
  stalled: number;
}

export function isBetter(goal: Goal, found: Found, than: Found): boolean {
  if (goal === 'fewer' && found.robots !== than.robots) return found.robots < than.robots;
  return found.stretch < than.stretch;
}

/** Runs searchers side by side in rounds, and between rounds moves those that lag to where the leader is. */
export class Campaign {
  readonly searchers: number;
  readonly random: Random;
  private readonly terrain: Terrain;
  private readonly options: CampaignOptions;
  private readonly roundWork: number;
  private readonly began = performance.now();
  private streams = 0;
  private fraction = 0;

  constructor(terrain: Terrain, options: CampaignOptions) {
    this.terrain = terrain;
    this.options = options;
    const cores = options.deadline === undefined ? 0 : (options.pool?.size ?? 0);
    this.searchers = Math.max(SEARCHERS, cores);
    this.random = seededRandom(options.seed);
    const seconds = ((options.deadline ?? Infinity) - this.began) / 1000;
    const work = options.deadline === undefined ? options.budget : seconds * WORK_PER_SECOND;
    const even = work / SEARCHERS / T.rounds;
    this.roundWork = Math.min(MOST_ROUND_WORK, Math.max(LEAST_ROUND_WORK, even));
  }

  /** Whether it has been aborted or is out of time. */
  get isOver(): boolean {
    const { signal, deadline = Infinity } = this.options;
    return signal?.aborted === true || performance.now() >= deadline;
  }

  /** The seed and a stream of it that no other task has had. */
  chance(): { seed: number; stream: number } {
    return { seed: this.options.seed, stream: ++this.streams };
  }

  run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    const { pool = inlinePool, deadline } = this.options;
    const trivial = this.roundWork < LEAST_WORK_TO_SHARE && deadline === undefined;
    return trivial ? runTask(name, input) : pool.run(name, input);
  }

  /** The best found in one phase; `incumbent` if nothing beats it. */
  async pursue(phase: Phase, first: Found): Promise<Found> {
    const { goal, robots } = phase;
    const { terrain, roundWork: work } = this;
    const from = this.fraction;
    const rounds = Math.max(1, Math.round(((phase.until - from) * this.options.budget) / SEARCHERS / work));
    let searchers = Array.from({ length: this.searchers }, (_, index) =>
      this.anew(index > 0 && phase.explores ? 'afresh' : 'incumbent'),
    );
    let incumbent = first;
    let stride = FIRST_STRIDE;
    const isSettled = (): boolean =>
      goal === 'fewer' ? incumbent.robots <= robots : incumbent.stretch <= LEAST_SCALE;
    for (let round = 0; !this.isOver && !isSettled(); round++) {
      const progress = this.progress(phase, from, round / rounds);
      if (progress >= 1) break;
      this.options.onProgress?.(from + progress * (phase.until - from));
      const shared = { terrain, goal, incumbent, robots, stride, progress, work };
      const outputs = await Promise.all(
        searchers.map(({ start }) => this.run('searchRound', { ...shared, start, ...this.chance() })),
      );
      const leader = this.leaderOf(goal, outputs, incumbent);
      searchers = searchers.map((searcher, index) => this.carriedOn(searcher, outputs[index]));
      if (leader?.found) {
        incumbent = leader.found;
        phase.onFound?.(incumbent);
        stride = Math.min(FIRST_STRIDE, stride * 1.2);
      } else {
        stride = Math.max(LEAST_STRIDE, stride * 0.7);
      }
      searchers = this.reviewed(searchers, goal, progress, leader);
      if (globalThis.process?.env.trace)
        console.log(
          goal,
          round,
          incumbent.robots,
          incumbent.stretch.toFixed(3),
          outputs
            .map(
              (o) =>
                o.shortfall.toFixed(3) +
                ' ' +
                o.attempt.draft.patrols
                  .slice(0, 8)
                  .map((p) => `${p.crew > 1 ? p.crew + 'x' : ''}${new Set(p.stops).size}/${p.stops.length}`)
                  .join(),
            )
            .join(' | '),
        );
    }
    this.fraction = phase.until;
    return incumbent;
  }

  private progress({ until, usesClock }: Phase, from: number, byWork: number): number {
    const { deadline } = this.options;
    if (deadline === undefined) return byWork;
    const byClock = ((performance.now() - this.began) / (deadline - this.began) - from) / (until - from);
    return Math.max(byClock, usesClock ? 0 : byWork);
  }

  private leaderOf(goal: Goal, outputs: RoundOutput[], incumbent: Found): RoundOutput | undefined {
    let leader: RoundOutput | undefined;
    for (const output of outputs) {
      const toBeat = leader?.found ?? incumbent;
      if (!output.found) continue;
      const better =
        goal === 'shorter' ? output.found.load < toBeat.load : isBetter(goal, output.found, toBeat);
      if (better) leader = output;
    }
    return leader;
  }

  private anew(start: Searcher['start']): Searcher {
    return { start, record: Infinity, stalled: 0 };
  }

  private carriedOn({ record, stalled }: Searcher, { attempt, shortfall, found }: RoundOutput): Searcher {
    if (found) return this.anew(attempt);
    const gained = shortfall < record * T.gain;
    return { start: attempt, record: Math.min(record, shortfall), stalled: gained ? 0 : stalled + 1 };
  }

  /**
   * Some searchers follow the leader; the others explore, and begin anew whenever they stall. How a fleet is
   * divided into loops matters more than any detail, so exploring has the larger part at first.
   */
  private reviewed(searchers: Searcher[], goal: Goal, progress: number, leader?: RoundOutput): Searcher[] {
    if (goal === 'shorter') return searchers.map((searcher) => (leader ? this.anew('incumbent') : searcher));
    const followers = Math.ceil(
      searchers.length * (progress < T.explore ? 0.25 : progress < T.late ? 0.5 : 1),
    );
    const nearest = searchers.reduce((best, searcher) => (searcher.record < best.record ? searcher : best));
    return searchers.map((searcher, index) => {
      if (index < followers && leader) return this.anew(leader.attempt);
      if (searcher.stalled < T.patience) return searcher;
      if (index >= followers) {
        if (searcher === nearest && searcher.stalled < 2 * T.patience) return searcher;
        return this.anew(this.random() < T.fresh * (1 - progress) ? 'afresh' : 'partly');
      }
      if (searcher.stalled < 2 * T.patience && nearest.record >= searcher.record) return searcher;
      return this.anew(nearest === searcher ? 'incumbent' : nearest.start);
    });
  }
}
