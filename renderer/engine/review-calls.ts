// The engine's calls for reviewing flights. Each is given all that it needs, so that it outlives a restart of the worker.
import type { LogFit } from '../../solver/aircraft/log-fit.ts';
import type { Exported } from '../../solver/export/formats.ts';
import type { Model } from '../../solver/model/types.ts';
import type { Work } from '../../solver/parallel/work.ts';
import type { PlanResult } from '../../solver/pipeline/results.ts';
import { Reviewer } from '../../solver/pipeline/reviewer.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { originOf } from '../../solver/review/flights.ts';
import { fitToFlights } from '../../solver/review/flown-moves.ts';
import { onSite } from '../../solver/review/local-recording.ts';
import type { FlownFile, Recording } from '../../solver/review/recording.ts';
import { reviewFiles } from '../../solver/review/report.ts';
import type { ReviewResult } from '../../solver/review/review.ts';
import type { Settings } from '../../solver/settings/settings.ts';

export function reviewCalls<Timed>(
  openModel: () => Model,
  startWork: () => Work,
  withTimetable: (result: PlanResult) => Timed,
) {
  let latest: Reviewer | undefined;
  function reviewerOf(plan: Plan): Reviewer {
    if (!latest || JSON.stringify(latest.plan) !== JSON.stringify(plan))
      latest = new Reviewer(openModel(), plan);
    return latest;
  }

  return {
    /** Reviews the flights that are `kept` with those in `files`. `flown` is what the project should keep from now on. */
    async review(
      plan: Plan,
      kept: Recording[],
      files: FlownFile[],
    ): Promise<{ result: ReviewResult; flown: Recording[] }> {
      const work = startWork();
      const { readFlown } = await import('../../solver/review/read/read-flown.ts');
      const { recordings: read, skipped } = await readFlown(files, work);
      const known = new Set(kept.map((recording) => JSON.stringify(recording)));
      const added = read.filter((recording) => !known.has(JSON.stringify(recording)));
      const result = await reviewerOf(plan).review({ recordings: [...kept, ...added], skipped }, work);
      return {
        result,
        flown: [...kept, ...added.filter((recording) => onSite(recording, plan, originOf(plan)).local)],
      };
    },

    async planGaps(plan: Plan, result: ReviewResult, change: Settings): Promise<Timed> {
      const work = startWork();
      const { planner, settings } = await reviewerOf(plan).gapPlanner(result, work, change);
      return withTimetable(await planner.plan(settings, work));
    },

    fitToFlights: (plan: Plan, { flights }: ReviewResult): LogFit => fitToFlights(plan, flights),
    reviewFiles: (plan: Plan, result: ReviewResult, name: string): Exported =>
      reviewFiles(plan, result, name),
  };
}
