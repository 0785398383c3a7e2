import type { Random } from '../../random.ts';
import type { CompleteSolution } from './complete-solution.ts';
import type { SearchParameters } from './parameters.ts';
import type { RoundOutput, Start } from './round.ts';

interface Searcher {
  start: Start;
  /** The least unserved demand since its last restart, and the rounds since that fell. */
  record: number;
  stalled: number;
}

function startingAt(start: Start): Searcher {
  return { start, record: Infinity, stalled: 0 };
}

function afterRound(
  { record, stalled }: Searcher,
  { attempt, unservedDemand, found }: RoundOutput,
  progressRatio: number,
): Searcher {
  if (found) return startingAt(attempt);
  return {
    start: attempt,
    record: Math.min(record, unservedDemand),
    stalled: unservedDemand < record * progressRatio ? 0 : stalled + 1,
  };
}

/**
 * The share of searchers that follow the best. It starts low, since how vertices are divided among routes
 * matters more than any detail, and only restarts change that.
 */
function followingShare(progress: number, restart: SearchParameters['restart']): number {
  if (progress < restart.exploreUntil) return 0.25;
  return progress < restart.convergeFrom || progress > 1 ? 0.5 : 1;
}

/** Decides between rounds where each searcher goes on from. */
export class Population {
  private searchers: Searcher[];
  private readonly random: Random;
  private readonly parameters: SearchParameters;

  /** The first searcher begins from the incumbent, and the rest from `others` as far as they go. */
  constructor(
    count: number,
    others: readonly CompleteSolution[],
    random: Random,
    parameters: SearchParameters,
  ) {
    const starts: Start[] = ['incumbent', ...others.map(({ snapshot }) => ({ snapshot }))];
    this.searchers = Array.from({ length: count }, (_, index) => startingAt(starts[index] ?? 'incumbent'));
    this.random = random;
    this.parameters = parameters;
  }

  get starts(): Start[] {
    return this.searchers.map(({ start }) => start);
  }

  /** All move to the new incumbent, if there is one. */
  follow(outputs: readonly RoundOutput[], leader: RoundOutput | undefined): void {
    this.searchers = outputs.map(({ attempt }) => startingAt(leader ? 'incumbent' : attempt));
  }

  /**
   * Some follow the searcher that found a new incumbent, or else the one with the least unserved demand.
   * The rest go their own way, and restart when they stall.
   */
  regroup(outputs: readonly RoundOutput[], leader: RoundOutput | undefined, progress: number): void {
    const { restart, stopping } = this.parameters;
    const searchers = this.searchers.map((searcher, index) =>
      afterRound(searcher, outputs[index], stopping.progressRatio),
    );
    const followers = Math.ceil(searchers.length * followingShare(progress, restart));
    const nearest = searchers.reduce((best, searcher) => (searcher.record < best.record ? searcher : best));
    this.searchers = searchers.map((searcher, index) => {
      const follows = index < followers;
      if (follows && leader) return startingAt(leader.attempt);
      if (searcher.stalled < (searcher === nearest ? 2 : 1) * restart.patience) return searcher;
      if (follows) return startingAt(searcher === nearest ? 'incumbent' : nearest.start);
      return startingAt(this.random() < (1 - progress) / 2 ? 'afresh' : 'partly');
    });
  }
}
