import type { Work } from '../parallel/work.ts';
import type { RoutingOptions } from '../routing/types.ts';

/** Past the time limit, each search that the plan cannot do without still gets this long. */
const LEAST_SECONDS = 0.02;

/** For a search that answers with its best so far: it ends on a cancellation, and on a request to finish early. */
export function endOfSearch({ signal, finishEarly }: Work): AbortSignal {
  return AbortSignal.any([signal, finishEarly].filter((given) => given !== undefined));
}

/** Shares out the searching among the many solver runs behind one plan: by work, or by the operator's time limit. */
export class SearchBudget {
  private readonly deadline: number | undefined;
  private readonly finishEarly: AbortSignal | undefined;

  constructor(timeLimitSeconds: number | undefined, finishEarly?: AbortSignal) {
    this.deadline = timeLimitSeconds === undefined ? undefined : performance.now() + 1000 * timeLimitSeconds;
    this.finishEarly = finishEarly;
  }

  /** Whether only what the plan cannot do without should still be searched for. */
  get isSpent(): boolean {
    return this.finishEarly?.aborted === true || performance.now() > (this.deadline ?? Infinity);
  }

  /** For one run: `effort` times the solver's usual work or, with a time limit, `share` of the time that is left. */
  take(effort: number, share: number): Pick<RoutingOptions, 'effort' | 'timeLimitSeconds'> {
    if (this.deadline === undefined) return { effort };
    return {
      timeLimitSeconds: Math.max(LEAST_SECONDS, (share * (this.deadline - performance.now())) / 1000),
    };
  }
}
