// The default solver: an anytime search, by ruin and recreate, for the fewest robots and then the widest margin.
import { lowerBound } from '../bound/lower-bound.ts';
import { exactObstacle, fewestRobots } from '../exact/exact.ts';
import { NO_DEPOT, targetsOf, type Setting } from '../graph.ts';
import { pacer } from '../pace.ts';
import { solutionOf } from '../solution.ts';
import type { RoutingOptions, RoutingSolution, Walk } from '../types.ts';
import { walksOf } from '../walks.ts';
import { Campaign } from './campaign.ts';
import { completed } from './construct.ts';
import {
  allOnOneTour,
  bestOf,
  built,
  builtForFleet,
  EMPTY_DRAFT,
  fewerByTour,
  framed,
  loosened,
} from './first-fleet.ts';
import { paddedPatrols } from './lockstep.ts';
import { foundIn, type Found } from './round.ts';
import { terrainOf, type Terrain } from './terrain.ts';
import { draftOfWalks } from './warm-start.ts';

/** The default work at 100 vertices. It grows faster than the size below that, and slower above. */
const WORK_AT_100 = 400_000_000;
/** The states that may go into proving a small instance's optimum, at the default effort. */
const EXACT_STATES = 2_000_000;

function defaultBudget(size: number): number {
  return WORK_AT_100 * (size / 100) ** (size < 100 ? 2 : 0.8);
}

class Search {
  private readonly setting: Setting;
  private readonly options: RoutingOptions;
  private readonly terrain: Terrain;
  private readonly deadline: number | undefined;
  private readonly lockstep: boolean;
  private campaign: Campaign;
  private bound = 1;

  constructor(setting: Setting, options: RoutingOptions, began: number) {
    const { timeLimitSeconds, robots } = options;
    this.setting = setting;
    this.options = options;
    this.terrain = terrainOf(setting.graph);
    this.deadline = timeLimitSeconds === undefined ? undefined : began + 1000 * timeLimitSeconds;
    this.lockstep = options.lockstep === true && robots !== 1;
    this.campaign = this.campaignWith(1);
  }

  async fewestRobots(): Promise<RoutingSolution> {
    const { terrain, lockstep } = this;
    const announce = (found: Found): void => this.announce(found);
    let found = await this.firstSolution();
    if (this.setting.graph.size <= 8 && !lockstep && !exactObstacle(this.setting.problem)) {
      const walks = await this.proveOptimum(found);
      if (walks) return this.solution(walks);
      // With the fleet settled, a handful of vertices leaves little to search.
      if (this.bound === found.robots) this.campaign = this.campaignWith(0.02);
    }
    const { campaign } = this;
    const free = { goal: 'fewer', robots: this.bound, usesClock: true } as const;
    found = await campaign.pursue(
      { ...free, explores: true, until: lockstep ? 0.4 : 0.75, onFound: announce },
      found,
    );
    if (lockstep && found.robots > 1) {
      found = await campaign.pursue({ goal: 'tighter', robots: found.robots, until: 0.47 }, found);
      found = await built(campaign, terrain, framed(campaign, terrain, found, 1));
      this.announce(found);
      found = await campaign.pursue({ ...free, until: 0.78, onFound: announce }, found);
    }
    return this.finish(found, found.robots, false);
  }

  async leastStretch(robots: number): Promise<RoutingSolution> {
    const { terrain, campaign, lockstep } = this;
    const { start } = this.options;
    this.bound = await campaign.run('lowerBound', terrain.graph);
    const toured = await allOnOneTour(campaign, terrain, robots, lockstep);
    this.announce(toured);
    let found = builtForFleet(campaign, terrain, robots, { ...toured, draft: { ...toured.draft, frame: 0 } });
    if (start && start.length <= robots) {
      const warm = { ...draftOfWalks(terrain.graph, start), scale: found.stretch / 2 };
      found = loosened(campaign, terrain, warm, robots, found);
    }
    this.announce(found);
    if (lockstep) {
      found = await campaign.pursue(
        { goal: 'tighter', robots, until: 0.45, usesClock: true, explores: true },
        found,
      );
      const drafts = framed(campaign, terrain, found, found.stretch);
      found = bestOf(
        'tighter',
        drafts.map((draft) => loosened(campaign, terrain, draft, robots, toured)),
      );
      this.announce(found);
    }
    return this.finish(found, robots, true);
  }

  private campaignWith(share: number): Campaign {
    const { effort = 1, seed, pool, signal, onProgress } = this.options;
    const budget = defaultBudget(this.setting.graph.size) * effort * share;
    return new Campaign(this.terrain, { seed, budget, deadline: this.deadline, pool, signal, onProgress });
  }

  private async firstSolution(): Promise<Found> {
    const { terrain, campaign } = this;
    const { start } = this.options;
    const draft = start ? draftOfWalks(terrain.graph, start) : EMPTY_DRAFT;
    const quickest = foundIn(completed(terrain, draft, campaign.random));
    this.announce(quickest);
    const others = built(
      campaign,
      terrain,
      Array.from({ length: campaign.searchers }, () => EMPTY_DRAFT),
    );
    let found = quickest;
    const keep = (candidate: Found | undefined): void => {
      if (!candidate || candidate.robots >= found.robots) return;
      found = candidate;
      this.announce(found);
    };
    keep(await others);
    if (found.robots > 1) this.bound = await campaign.run('lowerBound', terrain.graph);
    if (found.robots > this.bound && !campaign.isOver)
      keep(await fewerByTour(campaign, terrain, found.robots));
    return found;
  }

  /** Raises the bound as far as the exact search gets. Returns its walks if they need fewer robots. */
  private async proveOptimum({ robots }: Found): Promise<Walk[] | undefined> {
    const allowance = { states: EXACT_STATES * (this.options.effort ?? 1) };
    const breathe = pacer();
    const pace = async (fraction: number): Promise<void> => {
      await breathe(fraction);
      if (this.campaign.isOver) allowance.states = 0;
    };
    const verdict = await fewestRobots(this.setting, { robots, lowerBound: this.bound }, allowance, pace);
    this.bound = verdict.lowerBound;
    if (verdict.walks) this.options.onImprovement?.(this.solution(verdict.walks));
    return verdict.walks;
  }

  /** With the fleet settled, widens the tightest margin, and then every other by shortening the loops. */
  private async finish(first: Found, robots: number, usesClock: boolean): Promise<RoutingSolution> {
    const { campaign } = this;
    const onFound = (found: Found): void => this.announce(found);
    const tight = await campaign.pursue(
      { goal: 'tighter', robots, until: 0.92, usesClock, explores: usesClock && !this.lockstep, onFound },
      first,
    );
    const short = await campaign.pursue({ goal: 'shorter', robots, until: 1 }, tight);
    this.options.onProgress?.(1);
    return this.solution(this.walks(short));
  }

  private walks({ draft }: Found): Walk[] {
    return walksOf(this.setting, paddedPatrols(this.terrain, draft));
  }

  private solution(walks: Walk[]): RoutingSolution {
    return solutionOf(this.setting.problem, walks, this.bound);
  }

  private announced: RoutingSolution | undefined;

  private announce(found: Found): void {
    const { onImprovement, robots } = this.options;
    const inStep = found.draft.frame > 0 || found.draft.patrols.length === 1;
    if (!onImprovement || (this.lockstep && !inStep)) return;
    const solution = this.solution(this.walks(found));
    const last = this.announced;
    const fewer = last && robots === undefined ? last.robots - solution.robots : 0;
    if (last && (fewer < 0 || (fewer === 0 && solution.stretch >= last.stretch))) return;
    this.announced = solution;
    onImprovement(solution);
  }
}

/** `began` is when the caller started, on the clock of `performance.now()`. */
export async function best(
  setting: Setting,
  options: RoutingOptions,
  began: number,
): Promise<RoutingSolution> {
  const { graph, problem } = setting;
  const { robots } = options;
  if (robots !== undefined && robots >= graph.size && graph.depot === NO_DEPOT && !problem.instantVisits) {
    const parked = targetsOf(graph).map((vertex) => ({ stops: [vertex], crew: 1 }));
    return solutionOf(problem, walksOf(setting, parked), lowerBound(graph));
  }
  const search = new Search(setting, options, began);
  return robots === undefined ? search.fewestRobots() : search.leastStretch(robots);
}
