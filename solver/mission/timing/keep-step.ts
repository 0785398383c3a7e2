import type { Work } from '../../parallel/work.ts';
import { yieldToEventLoop } from '../../parallel/yield.ts';
import { seededRandom } from '../../random.ts';
import { counted } from '../../text/counted.ts';
import type { FlightArea } from '../flight-area.ts';
import { loopOf, visitSeconds, withWays, type Loop } from '../loop.ts';
import type { SearchBudget } from '../search-budget.ts';
import { TimingRule } from './conflicts.ts';
import { LimitUse, type LoopLimits } from './loop-limits.ts';
import { Moves } from './moves.ts';
import { NearPassFinder } from './near-passes.ts';
import { Repair } from './repair.ts';

export interface StepTask {
  area: FlightArea;
  limits: LoopLimits;
  marginSeconds: number;
  seed: number;
  work: Work;
  budget: SearchBudget;
}

/** Even with no margin asked for, two drones are not in one place at one instant. */
const LEAST_MARGIN_SECONDS = 0.6;

/** A sweep makes progress when it cuts the least total so far by this share. */
const LEAST_PROGRESS = 0.03;
const MOST_IDLE_SWEEPS = 25;

/** Past a time limit, a search that is not getting anywhere is given up sooner. */
const MOST_IDLE_SWEEPS_WHEN_LATE = 3;
const MOST_CONFLICTS_WHEN_LATE = 400;

/** So is one that still has many conflicts after a few sweeps, and has not cut them by this factor with each. */
const HOPELESS = { conflicts: 12, sweeps: 5, factor: 0.88 };

/** The shares of the spare time that are turned into waits, on successive attempts. The rest lets gaps grow. */
const SPARE_SHARES = [0.4, 0.75];

/** More waiting than this only tires the batteries. */
const MOST_SLOWDOWN = 1.08;
const PHASE_ROUNDS = 2;
const VISITS_PER_YIELD = 50;

/** Gives the conflicts that are left. */
async function sweepUntilClear(repair: Repair, { work, budget }: StepTask): Promise<number> {
  let [first, least] = [0, Infinity];
  const mostIdleSweeps = (): number => (budget.isSpent ? MOST_IDLE_SWEEPS_WHEN_LATE : MOST_IDLE_SWEEPS);
  for (let sweeps = 0, idleSweeps = 0; idleSweeps < mostIdleSweeps(); sweeps++, idleSweeps++) {
    const conflicted = repair.visitsInConflict();
    const total = conflicted.reduce((sum, { conflict }) => sum + conflict, 0);
    if (total === 0) return 0;
    first ||= total;
    if (budget.isSpent && conflicted.length > MOST_CONFLICTS_WHEN_LATE) return conflicted.length;
    if (sweeps >= HOPELESS.sweeps && total > Math.max(HOPELESS.conflicts, first * HOPELESS.factor ** sweeps))
      return conflicted.length;
    if (total < least * (1 - LEAST_PROGRESS)) [least, idleSweeps] = [total, -1];
    for (const [index, visit] of conflicted.entries()) {
      repair.resolve(visit);
      if (index % VISITS_PER_YIELD > 0) continue;
      const detail = `${counted(conflicted.length, 'conflict')} left`;
      work.onProgress?.({ stage: 'mission', fraction: 1 - least / first, detail });
      await yieldToEventLoop();
      work.signal?.throwIfAborted();
    }
  }
  return repair.visitsInConflict().length;
}

/** Every time grows by `factor`, through waits, so that repairs find spare seconds wherever they need them. */
function slowed({ pad, visits, arrivals }: Loop, factor: number): Loop {
  const padded = visits.map((visit) => ({ ...visit, wait: visit.wait + (factor - 1) * visitSeconds(visit) }));
  return loopOf(pad, padded, factor * arrivals[0]);
}

function shiftPhases({ loops, teams }: Repair, rule: TimingRule): void {
  for (let round = 0; round < PHASE_ROUNDS; round++) {
    for (const [place, team] of teams.entries()) {
      // The first round places each team among those before it only.
      const others = (round === 0 ? teams.slice(0, place) : teams.toSpliced(place, 1)).flat();
      const delay = rule.bestDelay(
        team.map((drone) => loops[drone]),
        others.map((drone) => loops[drone]),
      );
      for (const drone of team) {
        const { pad, visits, arrivals } = loops[drone];
        loops[drone] = loopOf(pad, visits, arrivals[0] + delay);
      }
    }
  }
}

/** For loops of one period: shifts their phases, then mends what is left. Where that fails, gives the conflicts left. */
export async function keepStep(
  loops: readonly Loop[],
  task: StepTask,
): Promise<Loop[] | { conflicts: number }> {
  const { area, limits, marginSeconds, seed } = task;
  const random = seededRandom(seed, 3);
  const nearPasses = new NearPassFinder(area.apartM, area.network.dynamics);
  const rule = new TimingRule(nearPasses, Math.max(LEAST_MARGIN_SECONDS, marginSeconds));
  const spare = Math.max(0, 1 / new LimitUse(limits).of(loops) - 1);

  let conflicts = Infinity;
  for (const share of SPARE_SHARES) {
    const factor = Math.min(MOST_SLOWDOWN, 1 + share * spare);
    const start = loops.map((loop) => slowed(loop, factor));
    const repair = new Repair(start, limits, rule, new Moves(area, random), random);
    shiftPhases(repair, rule);
    conflicts = await sweepUntilClear(repair, task);
    if (conflicts === 0) return repair.loops.map((loop) => withWays(loop, area.network));
    if (conflicts > HOPELESS.conflicts * loops.length) break;
  }
  return { conflicts };
}
