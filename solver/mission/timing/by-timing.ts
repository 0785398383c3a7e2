// Repeating loops that share airspace in turn. All have one period, and the crew keeps them in step.
import { formatDuration } from '../../settings/duration.ts';
import { MOST_DRONES } from '../../settings/fields/fleet.ts';
import { LatenciesUnmet, type FleetTask } from '../fleet-task.ts';
import type { Loop } from '../loop.ts';
import { problemAtSite, solveAtSite, type SiteRequest, type Solved } from '../one-site.ts';
import { MET, stretchOfLoops } from '../reserve.ts';
import { keepStep } from './keep-step.ts';

export interface TimedLoops {
  loops: Loop[];
  timingMargin: number;
}

/** The drift that sorties are cut to, as a share of the shortest latency. Less needs more launches, more a wider margin. */
export const DRIFT_SHARE = 0.15;

/** A crew may start a sortie this late, on top of the drift. */
const LAUNCH_ERROR_SECONDS = 5;

/** The further drones to try, in turn, when separation fails without them. */
const ADDED_DRONES = [0, 1, 2, 4];

const CROWDED_CONFLICTS = 12;

/** With a fixed fleet, the latencies give way in their place, by these factors in turn. */
const ADDED_STRETCH = [1.03, 1.1, 1.3, 2];

function marginFor({ settings }: FleetTask, driftSeconds: number): number {
  return Math.max(
    settings.timingMargin,
    driftSeconds > 0 ? Math.ceil(driftSeconds) + LAUNCH_ERROR_SECONDS : 0,
  );
}

/** Drones that take turns at a viewpoint cannot shoot it more often than the margin lets them pass it. */
function checkRoomInTime(task: FleetTask, drones: number): void {
  const { latency, settings, area } = task;
  if (settings.drones !== undefined || settings.endurance === null) return;
  const { driftSeconds } = problemAtSite(task, { padCount: drones, driftShare: DRIFT_SHARE }).stricter;
  const margin = marginFor(task, driftSeconds);
  const shortest = Math.min(...latency);
  if (shortest > margin + driftSeconds + area.network.photoSeconds) return;
  throw new LatenciesUnmet(
    `A latency of ${formatDuration(shortest)} would bring ${drones} drones past one place ` +
      `within the timing margin of ${formatDuration(margin)}.`,
  );
}

async function inStep(
  task: FleetTask,
  solved: Solved,
  addedStretch: number,
): Promise<TimedLoops | { conflicts: number }> {
  const { area, latency, settings, work } = task;
  const { stricter, solution, loops } = solved;
  const isFixed = settings.drones !== undefined;
  const factor = isFixed ? Math.max(1, solution.stretch * addedStretch) : 1;
  const timingMargin = marginFor(task, stricter.driftSeconds);
  const timed = await keepStep(loops, {
    area,
    limits: {
      latency: stricter.problem.latency.map((seconds) => seconds * factor),
      endurance: stricter.problem.depot?.endurance ?? null,
    },
    marginSeconds: timingMargin,
    seed: settings.seed,
    work,
    budget: task.budget,
  });
  if ('conflicts' in timed) return timed;
  if (!isFixed && stretchOfLoops(timed, latency, area.network.dynamics) > MET) return { conflicts: 0 };
  return { loops: timed, timingMargin };
}

/** Undefined if no fleet of up to `mostDrones` is found. `expected` is the fleet that needs no separation. */
export async function separateByTiming(
  task: FleetTask,
  expected: number,
  mostDrones = MOST_DRONES,
): Promise<TimedLoops | undefined> {
  const { settings, work, budget } = task;
  const { drones } = settings;
  checkRoomInTime(task, expected);
  const solve = (request: Partial<SiteRequest>): Promise<Solved> =>
    solveAtSite(task, {
      padCount: request.robots ?? expected + 1,
      driftShare: DRIFT_SHARE,
      lockstep: true,
      ...budget.take(1, 0.4),
      ...request,
    });
  const report = (attempt: number, size: number): void =>
    work.onProgress?.({
      stage: 'mission',
      fraction: attempt / ADDED_DRONES.length,
      detail: `Keeping ${size} drones in step`,
    });

  report(0, expected);
  const first = await solve({ robots: drones });
  let conflictsBefore = Infinity;
  for (const [attempt, added] of ADDED_DRONES.entries()) {
    const isLarger = drones === undefined && added > 0;
    const size = first.solution.robots + (isLarger ? added : 0);
    if (size > mostDrones) break;
    report(attempt, size);
    const solved = isLarger ? await solve({ robots: size }) : first;
    if (drones === undefined && solved.solution.stretch > MET) continue;
    const timed = await inStep(task, solved, ADDED_STRETCH[attempt]);
    if ('loops' in timed) return timed;
    // Where a further drone only crowds the airspace, so will more.
    if (isLarger && timed.conflicts > Math.max(conflictsBefore, CROWDED_CONFLICTS)) break;
    if (budget.isSpent && drones === undefined && timed.conflicts > CROWDED_CONFLICTS * size) break;
    conflictsBefore = timed.conflicts;
  }
  return undefined;
}
