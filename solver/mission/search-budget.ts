import type { Work } from '../parallel/work.ts';
import type { RoutingOptions } from '../routing/types.ts';

/** Past the time limit, each search that the plan cannot do without still gets this long. */
const LEAST_SECONDS = 0.02;

/** In less time the solver gets no further than one tour, which needs twice the drones. It then gets the least effort. */
const FEWEST_SOLVER_SECONDS = 0.1;
const LEAST_EFFORT = 0.02;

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

  get isTimed(): boolean {
    return this.deadline !== undefined;
  }

  /** Whether only what the plan cannot do without should still be searched for. */
  get isSpent(): boolean {
    return this.finishEarly?.aborted === true || performance.now() > (this.deadline ?? Infinity);
  }

  /** `share` of the time that is left; undefined with no time limit. */
  secondsFor(share: number): number | undefined {
    return this.deadline && Math.max(LEAST_SECONDS, (share * (this.deadline - performance.now())) / 1000);
  }

  /** For one run of the solver: `effort` times its usual work or, with a time limit, `share` of the time that is left. */
  take(effort: number, share: number): Pick<RoutingOptions, 'effort' | 'timeLimitSeconds'> {
    const timeLimitSeconds = this.secondsFor(share);
    if (timeLimitSeconds === undefined) return { effort };
    return timeLimitSeconds < FEWEST_SOLVER_SECONDS
      ? { effort: Math.min(effort, LEAST_EFFORT) }
      : { timeLimitSeconds };
  }
}
