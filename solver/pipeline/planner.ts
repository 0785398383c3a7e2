import type { Optics } from '../aircraft/optics.ts';
import { SkyroundsError, VerificationError } from '../errors.ts';
import { add, normalize, scale, type Vec3 } from '../geometry/vector.ts';
import { fleetBound, isFreshWithOneDroneEach } from '../mission/fleet-bound.ts';
import { FLEET_SETTINGS, LatenciesUnmet, type FleetTask } from '../mission/fleet-task.ts';
import { planFleet } from '../mission/fleet.ts';
import { problemAtSite } from '../mission/one-site.ts';
import { SearchBudget } from '../mission/search-budget.ts';
import { DRIFT_SHARE } from '../mission/timing/by-timing.ts';
import { RayCaster } from '../model/ray-caster.ts';
import type { Model } from '../model/types.ts';
import { pacer } from '../parallel/pacer.ts';
import type { Work } from '../parallel/work.ts';
import type { Plan } from '../plan/plan.ts';
import { sealOf } from '../plan/seal.ts';
import { photosByViewpoint, worstAge, type RepeatingPhoto } from '../plan/track.ts';
import { fleetCurve } from '../routing/fleet-curve.ts';
import { solveRouting } from '../routing/solve.ts';
import type { RoutingProblem } from '../routing/types.ts';
import { MISSION_ALGORITHMS } from '../settings/choices.ts';
import { MOST_DRONES } from '../settings/fields/fleet.ts';
import type { Settings } from '../settings/settings.ts';
import type { Ground } from '../site/ground.ts';
import type { Verification } from '../verify/check.ts';
import { verifyPaced, verifyPlan } from '../verify/verify-plan.ts';
import { summariseCoverage, surfaceAges, surfaceCoverage, type SurfaceCoverage } from '../views/coverage.ts';
import { assignLatencies } from '../views/latencies.ts';
import { visibilityFrom } from '../views/sampled-subject.ts';
import { assemblePlan, type BoundedFleet, type ServedViews } from './assemble-plan.ts';
import type {
  AlgorithmResult,
  FleetPoint,
  PlacedModel,
  PlanResult,
  ShootingRange,
  ViewsResult,
} from './results.ts';
import { Run } from './run.ts';
import { only, StageCache } from './stage-cache.ts';
import { Stages } from './stages.ts';
import { withWorkableLatencies } from './workable-latencies.ts';

const UNREACHABLE = 'No clear route leads to it from the launch site and the other viewpoints.';

/** The fleet curve goes this far past the fleet that meets the latencies. */
const SPARE_DRONES_ON_CURVE = 2;

function rangeOf({ standoffM, gsdPerMetre }: Optics): ShootingRange {
  return { standoffM, gsd: standoffM * gsdPerMetre };
}

function agesUnder(plan: Plan, surface: SurfaceCoverage): Float32Array {
  const photos = photosByViewpoint(plan);
  return surfaceAges(surface, (views) => {
    const showing: RepeatingPhoto[] = [];
    for (const view of views) for (const photo of photos[view]) showing.push(photo);
    return worstAge(showing);
  });
}

function fleetInputs({ settings, latency }: FleetTask): unknown {
  return [settings, settings.once ? [] : [...latency]];
}

/** Plans missions round one model. It keeps each stage's result, and reruns only those that a changed setting touches. */
export class Planner {
  private readonly stages: Stages;
  private readonly fleetCache = new StageCache<BoundedFleet>();

  constructor(model: Model, stages = new Stages(model)) {
    this.stages = stages;
  }

  /** The model in the local frame. */
  async place(settings: Settings, work?: Work): Promise<PlacedModel> {
    return this.stages.placed(new Run(settings, work));
  }

  /** The heights of the ground, from the model and the terrain. */
  async ground(settings: Settings): Promise<Ground> {
    return (await this.stages.subject(new Run(settings))).ground;
  }

  /** The first point of the model along a ray in the local frame. */
  async pick(
    settings: Settings,
    origin: Vec3,
    direction: Vec3,
  ): Promise<{ point: Vec3; triangle: number } | undefined> {
    const run = new Run(settings);
    const { bvh } = await this.stages.indexed((await this.stages.placed(run)).mesh, run);
    const caster = new RayCaster(bvh);
    const unit = normalize(direction);
    const reach = caster.firstHit(...origin, ...unit, Infinity);
    return reach < Infinity
      ? { point: add(origin, scale(unit, reach)), triangle: bvh.meshTriangle[caster.triangle] }
      : undefined;
  }

  /** The viewpoints, their latencies and what they show, without routing. */
  async views(settings: Settings, work?: Work): Promise<ViewsResult> {
    const run = new Run(settings, work);
    const { sampled, scored, unserved } = await this.stages.views(run);
    const { viewpoints } = assignLatencies(scored, sampled.visible, run.settings);
    const surface = surfaceCoverage(sampled, scored);
    const ages = surfaceAges(surface, (views) => Math.min(...views.map((view) => viewpoints[view].latency)));
    const coverage = summariseCoverage(sampled, surface, ages, run.settings.quality);
    const subjectBounds = sampled.subject.bounds;
    return {
      ...rangeOf(sampled.optics),
      camera: sampled.optics.camera,
      subjectBounds,
      viewpoints,
      unserved,
      surface,
      coverage,
    };
  }

  /** A plan that has passed the verifier. Anything less is an error. */
  async plan(settings: Settings, work?: Work): Promise<PlanResult> {
    const run = new Run(settings, work);
    const job = await this.servedViews(run);
    const fleet = await this.fleet(job, run);
    return this.checked(job, fleet, run);
  }

  /**
   * A checked plan with next to no search for better flights, to look at until `plan` has ended. Undefined where that
   * would be no sooner, or where only the search can find one.
   */
  async firstPlan(settings: Settings, work?: Work): Promise<PlanResult | undefined> {
    const run = new Run(settings, { ...work, finishEarly: AbortSignal.abort() });
    const job = await this.servedViews(run);
    const task = this.taskOf(job, run);
    if (task.settings.algorithm !== 'best' || this.fleetCache.has([job.area], fleetInputs(task)))
      return undefined;
    try {
      const loops = await planFleet(task, (stage, compute) => run.step(stage, 0, compute));
      return await this.checked(job, { ...loops, lowerBound: 1 }, run);
    } catch (error) {
      if (error instanceof SkyroundsError) return undefined;
      throw error;
    }
  }

  /** Checks any plan against this model, placed as the plan says. */
  async verify(plan: Plan): Promise<Verification> {
    const model = await this.stages.shaped({
      ...plan.model?.shapedBy,
      underOverhangs: plan.limits.underOverhangs,
    });
    if (model.refusal) throw model.refusal;
    const { index } = await this.stages.indexed(
      await this.stages.mesh(model, plan.modelToLocal),
      new Run({}),
    );
    return verifyPlan(plan, index);
  }

  /** A stored plan, checked again, with what its photos show. `settings` are those that it was made with. */
  async restore(plan: Plan, settings: Settings, work?: Work): Promise<PlanResult> {
    const run = new Run(settings, work);
    const sampled = await this.stages.sampled(run);
    const surface = surfaceCoverage(
      sampled,
      await visibilityFrom(sampled, sampled.visible, plan.viewpoints, run.work),
    );
    const verification = await run.step('verify', 0, () => this.verify(plan));
    const surfaceWorstAge = agesUnder(plan, surface);
    return { ...rangeOf(sampled.optics), plan, verification, surface, surfaceWorstAge, timings: run.timings };
  }

  /** How fresh each size of fleet can keep the views. */
  async fleetCurve(
    settings: Settings,
    work: Work = {},
    onPoint?: (point: FleetPoint) => void,
  ): Promise<FleetPoint[]> {
    const run = new Run(settings, work);
    const problem = await this.problem(run);
    const options = {
      algorithm: 'best',
      seed: run.settings.seed,
      pool: work.pool,
      signal: work.signal,
    } as const;
    const fewest = await solveRouting(problem, options);
    // The chart must not call a fleet too small that a plan has been made with.
    const pointOf = ({ robots, stretch }: { robots: number; stretch: number }): FleetPoint => ({
      drones: robots,
      stretch: robots >= fewest.robots ? Math.min(stretch, fewest.stretch) : stretch,
    });
    const curve = await fleetCurve(problem, {
      ...options,
      mostRobots: Math.min(MOST_DRONES, fewest.robots + SPARE_DRONES_ON_CURVE),
      onPoint: (point) => onPoint?.(pointOf(point)),
    });
    work.signal?.throwIfAborted();
    return curve.map(pointOf);
  }

  /** Every algorithm's fleet on the same viewpoints and latencies. */
  async compareAlgorithms(
    settings: Settings,
    work: Work = {},
    onResult?: (result: AlgorithmResult) => void,
  ): Promise<AlgorithmResult[]> {
    const run = new Run(settings, work);
    const problem = await this.problem(run);
    const { pool, signal } = work;
    const results: AlgorithmResult[] = [];
    for (const algorithm of MISSION_ALGORITHMS) {
      const started = performance.now();
      const result = await solveRouting(problem, { algorithm, seed: run.settings.seed, pool, signal }).then(
        ({ robots, stretch }): AlgorithmResult => ({
          algorithm,
          drones: robots,
          stretch,
          seconds: (performance.now() - started) / 1000,
        }),
        (error: unknown): AlgorithmResult => {
          if (error instanceof SkyroundsError) return { algorithm, refusal: error.message };
          throw error;
        },
      );
      signal?.throwIfAborted();
      results.push(result);
      onResult?.(result);
    }
    return results;
  }

  private async checked(job: ServedViews, fleet: BoundedFleet, run: Run): Promise<PlanResult> {
    const { model, placement, mesh } = await this.stages.placed(run);
    const { index } = await this.stages.indexed(mesh, run);

    return run.step('verify', 0, async () => {
      const unsealed = assemblePlan(model, placement, job, fleet, run.settings);
      const verification = await verifyPaced(unsealed, index, pacer(run.work));
      const [fault] = verification.checks.flatMap((check) => check.faults);
      if (fault) {
        const remedy = 'This is a fault in Skyrounds, so please report it. Another seed may avoid it.';
        throw new VerificationError(`The plan failed its own checks, and was discarded. ${fault}`, remedy);
      }

      const { sampled } = job.views;
      const surface = surfaceCoverage(sampled, job.served);
      const surfaceWorstAge = agesUnder(unsealed, surface);
      const coverage = summariseCoverage(sampled, surface, surfaceWorstAge, run.settings.quality);
      const plan = { ...unsealed, coverage, seal: sealOf(unsealed) };
      return {
        ...rangeOf(sampled.optics),
        plan,
        verification,
        surface,
        surfaceWorstAge,
        timings: run.timings,
      };
    });
  }

  private async servedViews(run: Run): Promise<ServedViews> {
    const views = await this.stages.views(run);
    const area = await this.stages.flightArea(views, run);
    const isServed = new Set(area.served);
    const served = views.scored.filter((_, view) => isServed.has(view));
    const unreachable = views.scored
      .filter((_, view) => !isServed.has(view))
      .map(({ score: _score, samples: _samples, distance: _distance, ...pose }) => ({
        ...pose,
        reason: UNREACHABLE,
      }));
    const { viewpoints, warnings } = assignLatencies(served, views.sampled.visible, run.settings);
    return { views, area, served, viewpoints, warnings, unserved: [...views.unserved, ...unreachable] };
  }

  private taskOf(job: ServedViews, { settings, work }: Run): FleetTask {
    return {
      area: job.area,
      latency: Float64Array.from(job.viewpoints, (view) => view.latency),
      settings: only(settings, ...FLEET_SETTINGS),
      work,
      budget: new SearchBudget(settings.timeLimit, work.finishEarly),
    };
  }

  /** From one launch site, with no regard to separation. */
  private async problem(run: Run): Promise<RoutingProblem> {
    const task = this.taskOf(await this.servedViews(run), run);
    const driftShare = isFreshWithOneDroneEach(task) ? undefined : DRIFT_SHARE;
    return problemAtSite(task, { padCount: 1, driftShare }).stricter.problem;
  }

  private async fleet(job: ServedViews, run: Run): Promise<BoundedFleet> {
    const task = this.taskOf(job, run);
    const { settings } = task;
    const fleet = await this.fleetCache.get([job.area], fleetInputs(task), async () => {
      try {
        const loops = await planFleet(task, (stage, compute) => run.step(stage, 0, compute));
        const needsBound = !settings.once && (loops.loops.length > 1 || settings.drones !== undefined);
        return {
          ...loops,
          lowerBound: needsBound
            ? await run.step('mission', 1, () =>
                fleetBound(task, settings.drones ? undefined : loops.loops.length),
              )
            : 1,
        };
      } catch (error) {
        const isAboutLatencies = error instanceof LatenciesUnmet && settings.drones === undefined;
        throw isAboutLatencies ? await withWorkableLatencies(error, task, run.settings) : error;
      }
    });
    // A search that was cut short must not stand in for a full one later.
    if (run.work.finishEarly?.aborted) this.fleetCache.forget();
    return fleet;
  }
}
