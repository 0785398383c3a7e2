import type { StepRunner } from '../step-runner.ts';
import type { Timetable } from './timetable.ts';

export interface TimetableSearch {
  readonly best: Timetable;
  /** The cost of `best`. */
  readonly cost: number;
  /** One step of annealing, `progress` of the way from hot to cold. Returns the work done. */
  step(progress: number): number;
}

interface Budget {
  work: number;
  /** The share of it that is divided among all the searches. */
  trialShare: number;
  /** The fraction of the runner's whole search at which to end. */
  until: number;
}

/** Gives each search a short run, and the best of them a long one. Returns their timetables, the best first. */
export async function successiveSearch(
  searches: readonly TimetableSearch[],
  runner: StepRunner,
  { work, trialShare, until }: Budget,
): Promise<Timetable[]> {
  const from = runner.fraction;
  const share = trialShare / searches.length;
  for (const [index, search] of searches.entries()) {
    const end = from + (until - from) * share * (index + 1);
    await runner.run(share * work, end, (progress) => search.step(progress));
  }
  const ranked = searches.toSorted((a, b) => a.cost - b.cost);
  if (ranked.length > 0)
    await runner.run((1 - trialShare) * work, until, (progress) => ranked[0].step(progress));
  return ranked.map(({ best }) => best);
}
