import type { Random } from '../../random.ts';
import type { Found } from './found.ts';
import type { RoundOutput, Start } from './round.ts';

/** The rounds without gain after which a searcher that explores begins anew. Those that lead get twice as many. */
const PATIENCE = 2;
/** A shortfall must fall to this share of its record to count as a gain. */
const GAIN = 0.9;

interface Searcher {
  start: Start;
  /** The least shortfall since it last began anew, and the rounds since that fell. */
  record: number;
  stalled: number;
}

function anew(start: Start): Searcher {
  return { start, record: Infinity, stalled: 0 };
}

function carriedOn({ record, stalled }: Searcher, { attempt, shortfall, found }: RoundOutput): Searcher {
  if (found) return anew(attempt);
  return {
    start: attempt,
    record: Math.min(record, shortfall),
    stalled: shortfall < record * GAIN ? 0 : stalled + 1,
  };
}

/** How a fleet is divided into loops matters more than any detail, so exploring has the larger part at first. */
function followingShare(progress: number): number {
  if (progress < 0.3) return 0.25;
  return progress < 0.8 || progress > 1 ? 0.5 : 1;
}

/** Decides between rounds where each searcher goes on from. */
export class Team {
  private searchers: Searcher[];
  private readonly random: Random;

  /** The first searcher begins from the incumbent, and the rest from `others` as far as they go. */
  constructor(count: number, others: readonly Found[], random: Random) {
    const starts: Start[] = ['incumbent', ...others.map(({ draft }) => ({ draft }))];
    this.searchers = Array.from({ length: count }, (_, index) => anew(starts[index] ?? 'incumbent'));
    this.random = random;
  }

  get starts(): Start[] {
    return this.searchers.map(({ start }) => start);
  }

  /** All move to the new incumbent, if there is one. */
  follow(outputs: readonly RoundOutput[], leader: RoundOutput | undefined): void {
    this.searchers = outputs.map(({ attempt }) => anew(leader ? 'incumbent' : attempt));
  }

  /** Some follow the leader, or whoever is nearest to success. The rest explore, and begin anew when they stall. */
  regroup(outputs: readonly RoundOutput[], leader: RoundOutput | undefined, progress: number): void {
    const searchers = this.searchers.map((searcher, index) => carriedOn(searcher, outputs[index]));
    const followers = Math.ceil(searchers.length * followingShare(progress));
    const nearest = searchers.reduce((best, searcher) => (searcher.record < best.record ? searcher : best));
    this.searchers = searchers.map((searcher, index) => {
      const follows = index < followers;
      if (follows && leader) return anew(leader.attempt);
      if (searcher.stalled < (searcher === nearest ? 2 : 1) * PATIENCE) return searcher;
      if (follows) return anew(searcher === nearest ? 'incumbent' : nearest.start);
      return anew(this.random() < (1 - progress) / 2 ? 'afresh' : 'partly');
    });
  }
}
