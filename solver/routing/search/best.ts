// The default solver: an anytime search, by ruin and recreate, for the fewest robots and then the widest margin.
import { lowerBound } from '../bound/lower-bound.ts';
import { NO_DEPOT, targetsOf, type Setting } from '../graph.ts';
import { stretchOf } from '../latency.ts';
import { solutionOf } from '../solution.ts';
import type { RoutingOptions, RoutingSolution, Walk } from '../types.ts';
import { walksOf } from '../walks.ts';
import { Campaign, type Phase } from './campaign.ts';
import { completed, PLAIN_STYLE } from './construct.ts';
import { allOnOneTour, builtForFleet, fewerByTour, loosened } from './first-fleet.ts';
import { draftOf } from './fleet.ts';
import { framings, paddedPatrols } from './lockstep.ts';
import { foundIn, ranked, type Found } from './found.ts';
import { closeGap, isSmall, lessStretched } from './small-instance.ts';
import { terrainOf, type Terrain } from './terrain.ts';
import { draftOfWalks } from './warm-start.ts';

/** The default work at 100 vertices. It grows faster than the size below that, and slower above. */
const WORK_AT_100 = 400_000_000;
/** With the fleet proved, a handful of vertices leaves little to search. */
const SHARE_ONCE_PROVED = 0.005;
const MOST_VERTICES_BUILT_HERE = 200;
const QUICK_BUILDS = 6;

function defaultBudget(size: number): number {
  return WORK_AT_100 * (size / 100) ** (size < 100 ? 1.3 : 0.66);
}

class Search {
  private readonly setting: Setting;
  private readonly options: RoutingOptions;
  private readonly terrain: Terrain;
  private readonly deadline: number | undefined;
  private readonly lockstep: boolean;
  private campaign: Campaign;
  private bound = 1;
  private reported: RoutingSolution | undefined;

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
    let [found, ...others] = await this.firstSolutions();
    const exact = isSmall(this.setting) && !lockstep ? await this.searchExactly(found) : undefined;
    if (exact?.robots === this.bound) return exact;
    if (isSmall(this.setting) && this.bound === found.robots) {
      this.campaign = this.campaignWith(SHARE_ONCE_PROVED);
    }
    const { campaign } = this;
    const onFound = (better: Found): void => this.announce(better);
    const fewer = { goal: 'fewer', robots: this.bound, usesClock: true, onFound } as const;
    // A warm start that holds has had its share of free search, and lockstep is what is still to do.
    const isWarm = lockstep && found.robots <= (this.options.start?.length ?? 0);
    if (!isWarm) found = await campaign.pursue({ ...fewer, others, until: lockstep ? 0.3 : 0.75 }, found);
    if (lockstep && found.robots > 1) {
      // The margin that this wins is what lets the loops be brought into step.
      const { robots } = found;
      found = await campaign.pursue({ goal: 'tighter', robots, until: isWarm ? 0.05 : 0.35 }, found);
      [found, ...others] = ranked(
        'fewer',
        await campaign.build(framings(terrain, { ...found.draft, scale: 1 }, campaign.searchers)),
      );
      this.announce(found);
      found = await campaign.pursue({ ...fewer, robots, others, until: 0.78 }, found);
    }
    return exact && exact.robots < found.robots ? exact : this.finish(found, { robots: found.robots });
  }

  async leastStretch(robots: number): Promise<RoutingSolution> {
    const { terrain, campaign, lockstep } = this;
    const { start } = this.options;
    this.bound = await campaign.run('lowerBound', terrain.graph);
    const toured = await allOnOneTour(campaign, terrain, robots, lockstep);
    this.announce(toured);
    let found = builtForFleet(campaign, terrain, robots, { ...toured, draft: { ...toured.draft, frame: 0 } });
    if (start && start.length <= robots) {
      // Robots that the start did not have can be expected to shorten the waits in proportion.
      const expected = (stretchOf(this.setting.problem, start) * start.length) / robots;
      const scale = expected > 0 && expected < found.stretch ? expected : found.stretch / 2;
      const warm = { ...draftOfWalks(terrain.graph, start), scale };
      found = loosened(campaign, terrain, warm, robots, found);
    }
    this.announce(found);
    const blank = { ...draftOf([]), scale: found.stretch };
    let others = await campaign.build(Array.from({ length: campaign.searchers - 1 }, () => blank));
    if (lockstep) {
      const until = start?.length === robots ? 0.05 : 0.3;
      found = await campaign.pursue({ goal: 'tighter', robots, others, until, usesClock: true }, found);
      const drafts = framings(terrain, found.draft, campaign.searchers);
      [found, ...others] = ranked(
        'tighter',
        drafts.map((draft) => loosened(campaign, terrain, draft, robots, toured)),
      );
      this.announce(found);
    }
    const searched = await this.finish(found, { robots, others, usesClock: true });
    if (lockstep) return searched;
    const { effort = 1 } = this.options;
    const walks = await lessStretched(this.setting, robots, searched.walks, effort, () => campaign.isOver);
    return walks === searched.walks ? searched : this.report(this.solution(walks));
  }

  private campaignWith(share: number): Campaign {
    const { effort = 1, seed, pool, signal, onProgress } = this.options;
    const budget = defaultBudget(this.setting.graph.size) * effort * share;
    return new Campaign(this.terrain, { seed, budget, deadline: this.deadline, pool, signal, onProgress });
  }

  /** Several constructions, the best first. A warm start leads unless another needs fewer robots. */
  private async firstSolutions(): Promise<Found[]> {
    const { terrain, campaign } = this;
    const { graph } = terrain;
    const { start } = this.options;
    const first = start ? draftOfWalks(graph, start) : draftOf([]);
    const solutions: Found[] = [];
    const keep = (...more: Found[]): number => {
      solutions.push(...more);
      solutions.sort((a, b) => a.robots - b.robots);
      if (more.includes(solutions[0])) this.announce(solutions[0]);
      return solutions[0].robots;
    };
    // While a construction is quicker than a worker can be handed it, an answer need not wait for one.
    const isQuick = graph.size <= MOST_VERTICES_BUILT_HERE;
    if (isQuick) keep(foundIn(completed(terrain, first, campaign.random, Infinity, PLAIN_STYLE)));
    for (let built = 1; built < QUICK_BUILDS && isQuick; built++) {
      keep(foundIn(completed(terrain, draftOf([]), campaign.random)));
    }
    const robots = keep(
      ...(await campaign.build(isQuick ? [undefined] : [first, draftOf([]), draftOf([]), undefined])),
    );
    if (robots > 1) this.bound = await campaign.run('lowerBound', graph);
    const toured = robots > this.bound && !campaign.isOver && (await fewerByTour(campaign, terrain, robots));
    if (toured) keep(toured);
    return solutions;
  }

  /** Raises the bound as far as the exact search gets. Returns its solution if that needs fewer robots. */
  private async searchExactly({ robots }: Found): Promise<RoutingSolution | undefined> {
    const known = { robots, lowerBound: this.bound };
    const { walks, lowerBound: proven } = await closeGap(
      this.setting,
      known,
      this.options.effort ?? 1,
      () => this.campaign.isOver,
    );
    this.bound = proven;
    return walks && this.report(this.solution(walks));
  }

  /** With the fleet settled, widens the tightest margin, and then every other by shortening the loops. */
  private async finish(
    first: Found,
    phase: Pick<Phase, 'robots' | 'others' | 'usesClock'>,
  ): Promise<RoutingSolution> {
    const { campaign } = this;
    const onFound = (found: Found): void => this.announce(found);
    const tight = await campaign.pursue({ ...phase, goal: 'tighter', until: 0.92, onFound }, first);
    const short = await campaign.pursue({ goal: 'shorter', robots: phase.robots, until: 1 }, tight);
    this.options.onProgress?.(1);
    return this.solution(this.walks(short));
  }

  private walks({ draft }: Found): Walk[] {
    return walksOf(this.setting, paddedPatrols(this.terrain, draft));
  }

  private solution(walks: Walk[]): RoutingSolution {
    return solutionOf(this.setting.problem, walks, this.bound);
  }

  private announce(found: Found): void {
    const inStep = found.draft.frame > 0 || found.draft.patrols.length === 1;
    if (this.options.onImprovement && (inStep || !this.lockstep))
      this.report(this.solution(this.walks(found)));
  }

  /** Passes a solution on if it is the best so far. */
  private report(solution: RoutingSolution): RoutingSolution {
    const last = this.reported;
    const fewer = last && this.options.robots === undefined ? last.robots - solution.robots : 0;
    if (!last || fewer > 0 || (fewer === 0 && solution.stretch < last.stretch)) {
      this.reported = solution;
      this.options.onImprovement?.(solution);
    }
    return solution;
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
