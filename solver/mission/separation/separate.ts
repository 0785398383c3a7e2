import { yieldToEventLoop } from '../../parallel/yield.ts';
import { seededRandom } from '../../random.ts';
import { loopOf, visitSeconds, type Loop } from '../loop.ts';
import type { Network } from '../network.ts';
import { distanceRule, TimingRule } from './conflicts.ts';
import { LimitUse, teamsOf, type LoopLimits } from './loop-limits.ts';
import { Moves } from './moves.ts';
import { NearPassFinder } from './near-passes.ts';
import { Repair } from './repair.ts';

export interface SeparationTask {
  network: Network;
  limits: LoopLimits;
  separationM: number;
  marginSeconds: number;
  seed: number;
  signal: AbortSignal | undefined;
}

/** Even with no margin asked for, two drones are not in one place at one instant. */
const LEAST_MARGIN_SECONDS = 0.6;

/** A sweep makes progress when it cuts the least total so far by this share. */
const LEAST_PROGRESS = 0.03;
const MOST_IDLE_SWEEPS = { distance: 4, timing: 25 };

/** Routes that are this entangled cannot be parted by detours, so no time is spent on trying. */
const MOST_CONFLICTS_PER_VISIT = 1.5;

/** The shares of the spare time that are turned into waits, on successive attempts. The rest lets gaps grow. */
const SPARE_SHARES = [0.4, 0.75];

/** More waiting than this only tires the batteries. */
const MOST_SLOWDOWN = 1.08;
const PHASE_ROUNDS = 2;

async function sweepUntilClear(
  repair: Repair,
  mostIdleSweeps: number,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  let least = Infinity;
  for (let idleSweeps = 0; idleSweeps < mostIdleSweeps; idleSweeps++) {
    const visitsInConflict = repair.visitsInConflict();
    const total = visitsInConflict.reduce((sum, { conflict }) => sum + conflict, 0);
    if (total === 0) return true;
    if (total < least * (1 - LEAST_PROGRESS)) [least, idleSweeps] = [total, -1];
    for (const conflicted of visitsInConflict) repair.resolve(conflicted);
    await yieldToEventLoop();
    signal?.throwIfAborted();
  }
  return repair.visitsInConflict().length === 0;
}

/** Reroutes, reorders and reassigns until no two routes come within the separation. Undefined if that fails. */
export async function separateByDistance(
  loops: readonly Loop[],
  task: SeparationTask,
): Promise<Loop[] | undefined> {
  const { network, limits, separationM, seed, signal } = task;
  if (teamsOf(loops).length < loops.length) return undefined;
  const random = seededRandom(seed, 2);
  const rule = distanceRule(new NearPassFinder(separationM, network.dynamics));
  const repair = new Repair(loops, limits, rule, new Moves(network, separationM, random), random);

  const conflicts = repair.visitsInConflict().reduce((sum, { conflict }) => sum + conflict, 0);
  const visits = loops.reduce((sum, loop) => sum + loop.visits.length, 0);
  if (conflicts > MOST_CONFLICTS_PER_VISIT * visits + 40) return undefined;
  return (await sweepUntilClear(repair, MOST_IDLE_SWEEPS.distance, signal)) ? repair.loops : undefined;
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

/** For loops of one period: shifts their phases, then mends what is left. Undefined if that fails. */
export async function separateByTiming(
  loops: readonly Loop[],
  task: SeparationTask,
): Promise<Loop[] | undefined> {
  const { network, limits, separationM, marginSeconds, seed, signal } = task;
  const random = seededRandom(seed, 3);
  const nearPasses = new NearPassFinder(separationM, network.dynamics);
  const rule = new TimingRule(nearPasses, Math.max(LEAST_MARGIN_SECONDS, marginSeconds));
  const spare = Math.max(0, 1 / new LimitUse(limits).of(loops) - 1);

  for (const share of SPARE_SHARES) {
    const factor = Math.min(MOST_SLOWDOWN, 1 + share * spare);
    const start = loops.map((loop) => slowed(loop, factor));
    const repair = new Repair(start, limits, rule, new Moves(network, separationM, random), random);
    shiftPhases(repair, rule);
    if (await sweepUntilClear(repair, MOST_IDLE_SWEEPS.timing, signal)) return repair.loops;
  }
  return undefined;
}
