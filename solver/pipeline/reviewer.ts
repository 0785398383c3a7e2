import { chooseOptics } from '../aircraft/optics.ts';
import { InfeasibleError, SkyroundsError } from '../errors.ts';
import type { Model } from '../model/types.ts';
import type { Work } from '../parallel/work.ts';
import type { Plan } from '../plan/plan.ts';
import { originOf } from '../review/flights.ts';
import { gapViews } from '../review/gap-views.ts';
import { shownBy } from '../review/real-coverage.ts';
import type { Flown } from '../review/recording.ts';
import { coverageOf, reviewFlights, type ReviewedSite, type ReviewResult } from '../review/review.ts';
import type { Settings } from '../settings/settings.ts';
import type { Pose } from '../settings/site.ts';
import { surfaceAges } from '../views/coverage.ts';
import { settingsOfPlan, standoffOfViewpoints, subjectOfOutline } from './plan-settings.ts';
import { Planner } from './planner.ts';
import type { PlanResult } from './results.ts';
import { Run } from './run.ts';
import { StagesOfPlan } from './stages-of-plan.ts';

const NOT_NEEDED =
  "The photos that were taken already give the plan's coverage. This plan shoots the missed viewpoints all the same, and need not be flown.";

interface Gaps {
  site: ReviewedSite;
  taken: readonly Pose[];
  warnings: string[];
}

/** Plans the viewpoints that its stages were given. Its coverage is that of the finished job, with the photos taken. */
class GapPlanner extends Planner {
  private readonly gaps: Gaps;

  constructor(model: Model, stages: StagesOfPlan, gaps: Gaps) {
    super(model, stages);
    this.gaps = gaps;
  }

  override async plan(settings: Settings, work: Work = {}): Promise<PlanResult> {
    const { site, taken, warnings } = this.gaps;
    const result = await super.plan(settings, work).catch((error: unknown) => {
      // An earlier release may have put its pad where there is now too little room.
      if (!(error instanceof SkyroundsError) || !error.setting?.startsWith('launch')) throw error;
      return super.plan({ ...settings, launchSites: [] }, work);
    });
    const { plan } = result;
    const shown = await shownBy([...plan.viewpoints, ...taken], site.sampled, site.sampled.visible, work);
    const { surface, coverage } = coverageOf(shown, site);
    const worstAge = plan.coverage?.worstAge ?? 0;
    return {
      ...result,
      plan: {
        ...plan,
        takenViews: taken.length,
        coverage: { ...coverage, worstAge },
        warnings: [...warnings, ...plan.warnings],
      },
      surface,
      surfaceWorstAge: surfaceAges(surface, () => worstAge),
    };
  }
}

/** Reviews the flights of one plan, and plans their gaps. It needs the plan and its model, and none of their settings. */
export class Reviewer {
  readonly plan: Plan;
  private readonly model: Model;
  private readonly stages: StagesOfPlan;
  private settings: Settings | undefined;

  constructor(model: Model, plan: Plan) {
    originOf(plan);
    this.model = model;
    this.plan = plan;
    this.stages = new StagesOfPlan(model, plan);
  }

  async review(flown: Flown, work: Work = {}): Promise<ReviewResult> {
    const result = await reviewFlights((await this.site(work)).site, flown, work);
    const { model } = await this.stages.placed(new Run({}));
    const [planned, triangles] = [this.plan.model, model.indices.length / 3];
    if (planned && planned.triangles !== triangles) {
      result.review.warnings.unshift(
        `${model.name} has ${triangles} triangles, and the plan's model, ${planned.name}, had ${planned.triangles}. Check that it is the same building, in the same coordinates.`,
      );
    }
    return result;
  }

  /** A planner and its settings, which give the plan for a review's gaps. `change` overrides the plan's own settings. */
  async gapPlanner(
    reviewed: ReviewResult,
    work: Work = {},
    change: Settings = {},
  ): Promise<{ planner: Planner; settings: Settings }> {
    const { site, settings } = await this.site(work, change);
    const { poses, areNeeded } = await gapViews(site, reviewed, work);
    if (poses.length === 0) {
      throw new InfeasibleError(
        "No viewpoint within the plan's limits adds to the photos that were taken.",
        'To photograph more, plan again with a lower floor or clearance.',
      );
    }
    this.stages.useViewpoints(poses);
    const gaps = { site, taken: reviewed.views, warnings: areNeeded ? [] : [NOT_NEEDED] };
    return { planner: new GapPlanner(this.model, this.stages, gaps), settings };
  }

  private async site(work: Work, change: Settings = {}): Promise<{ site: ReviewedSite; settings: Settings }> {
    const { plan, stages } = this;
    const stated = new Run(settingsOfPlan(plan), work);
    const { index } = await stages.indexed((await stages.placed(stated)).mesh, stated);
    if (!this.settings && !plan.shooting) {
      const subject = subjectOfOutline(plan, (await stages.subject(stated)).bounds);
      const { bounds } = await stages.subject(new Run({ ...settingsOfPlan(plan), ...subject }, work));
      const standoff = standoffOfViewpoints(plan, index, chooseOptics(stated.settings, bounds).standoffM);
      this.settings = { ...settingsOfPlan(plan), ...subject, ...standoff };
    }
    this.settings ??= settingsOfPlan(plan);
    const settings = { ...this.settings, ...change };
    const sampled = await stages.sampled(new Run(settings, work));
    return { settings, site: { plan, sampled, index, quality: stated.settings.quality } };
  }
}
