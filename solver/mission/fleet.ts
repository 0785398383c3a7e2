// From latencies to a loop for each drone: safe first, then fresh enough, then the fewest drones, then the least effort.
import { InfeasibleError } from '../errors.ts';
import { sortiesOf } from '../plan/track.ts';
import { formatDuration } from '../settings/duration.ts';
import { MOST_DRONES } from '../settings/fields/fleet.ts';
import { withLeastEffort } from './effort.ts';
import { isFreshWithOneDroneEach } from './fleet-bound.ts';
import { LatenciesUnmet, type FleetLoops, type FleetTask } from './fleet-task.ts';
import { dronesOf, loopFromWalk, type Loop } from './loop.ts';
import { sharesViewpoints, solveAtSite, solveOnce, withLoops, type Solved } from './one-site.ts';
import { MET, stretchOfLoops, withRestsThatMeet } from './reserve.ts';
import { fewestByDistance, freshestByDistance } from './sectors/by-distance.ts';
import { planSurvey } from './survey.ts';
import { DRIFT_SHARE, separateByTiming, type TimedLoops } from './timing/by-timing.ts';

/** Times the two halves of the work as stages of the plan. */
export type StageRunner = <Result>(
  stage: 'routing' | 'mission',
  run: () => Promise<Result>,
) => Promise<Result>;

/** The solver's effort where its answer only says how many sectors to try. */
const ESTIMATE_EFFORT = 0.12;

/** Timing asks much of a crew, so a fixed fleet takes it only for views that are fresher by this factor. */
const LEAST_GAIN_BY_TIMING = 1.05;

const MOST_TIGHTENINGS = 4;
const TIGHTENING_MARGIN = 1.01;

/** Drones that share airspace or viewpoints keep step to the second, which needs times that are no estimates. */
function withStops(task: FleetTask): FleetTask {
  return { ...task, area: { ...task.area, network: task.area.network.stopping() } };
}

function unseparated(loops: Loop[]): FleetLoops {
  return { loops, separatedBy: null, addedForSeparation: 0, warnings: [] };
}

/** The solver's loops with the least effort, unless some are shared: those must keep their places in one period. */
async function eased(task: FleetTask, solved: Solved): Promise<Loop[]> {
  const { problem, stricter, solution, pads } = solved;
  if (sharesViewpoints(solved)) return solved.loops;
  const walks = await withLeastEffort(task, problem, solution.walks.map(stricter.trueWalk), 1);
  const { network } = task.area;
  const loops = walks.flatMap(
    (walk, drone) =>
      withRestsThatMeet(loopFromWalk(walk, problem, network, pads[drone]), task.latency, network.dynamics) ??
      [],
  );
  return loops.length === walks.length ? loops : solved.loops;
}

async function withNoSeparation(task: FleetTask): Promise<Loop[]> {
  const { area, latency, settings, budget } = task;
  const { drones: robots, algorithm } = settings;
  const request = { robots, algorithm, padCount: robots ?? 1 };
  const own = await solveAtSite(task, { ...request, ...budget.take(1, 0.7) });
  if (!sharesViewpoints(own) || own.stricter.driftSeconds === 0) return eased(task, own);
  const padCount = own.solution.robots;
  const { loops } = await solveAtSite(withStops(task), {
    ...request,
    padCount,
    driftShare: DRIFT_SHARE,
    ...budget.take(1, 1),
  });
  if (robots === undefined && stretchOfLoops(loops, latency, area.network.dynamics) > MET) {
    const shortest = formatDuration(Math.min(...latency));
    throw new LatenciesUnmet(
      `A latency of ${shortest} is shorter than the time reserve of one sortie allows.`,
    );
  }
  return loops;
}

function byDistance(loops: Loop[], expected: number): FleetLoops {
  const separatedBy = loops.length > 1 ? 'distance' : null;
  return { loops, separatedBy, addedForSeparation: Math.max(0, loops.length - expected), warnings: [] };
}

function byTiming(
  { settings }: FleetTask,
  { loops, timingMargin }: TimedLoops,
  expected: number,
): FleetLoops {
  if (loops.length === 1) return unseparated(loops);
  const warnings: string[] = [];
  if (settings.separateBy === undefined) {
    warnings.push(
      'No way was found to give each drone its own part of the building, so they share airspace in turn. ' +
        `The crew must keep them within ${formatDuration(timingMargin)} of the timetable. ` +
        'Longer latencies or a smaller separation may avoid that.',
    );
  }
  if (settings.endurance === null) {
    warnings.push(
      'Drones that never land drift further out of step on every lap. Hold back any that gets ahead.',
    );
  }
  const addedForSeparation = Math.max(0, loops.length - expected);
  return { loops, separatedBy: 'timing', timingMargin, addedForSeparation, warnings };
}

function notSeparated(
  { settings: { drones, separation, separateBy } }: FleetTask,
  expected: number,
): InfeasibleError {
  const how = separateBy === 'distance' ? ' by distance' : '';
  const cause = `No way was found to keep ${drones ?? `${expected} or more`} drones ${separation} m apart${how}`;
  if (drones === undefined) return new LatenciesUnmet(`${cause} at these latencies.`);
  const remedy = 'Give a smaller separation, or fewer drones: one alone (--drones 1) needs none.';
  return new InfeasibleError(`${cause}.`, remedy, 'drones');
}

/** A search by timing that fails takes nothing from the loops that distance has found. */
async function timingAsWell(
  task: FleetTask,
  expected: number,
  mostDrones: number,
): Promise<TimedLoops | undefined> {
  try {
    return await separateByTiming(withStops(task), expected, mostDrones);
  } catch (error) {
    if (error instanceof InfeasibleError) return undefined;
    throw error;
  }
}

async function separated(task: FleetTask, expected: number): Promise<FleetLoops> {
  const { area, latency, settings, budget } = task;
  const { drones, separateBy } = settings;
  const apart = await (drones === undefined
    ? fewestByDistance(task, expected)
    : freshestByDistance(task, drones));
  if (!apart) {
    const timed = separateBy === 'distance' ? undefined : await separateByTiming(withStops(task), expected);
    if (!timed) throw notSeparated(task, expected);
    return byTiming(task, timed, expected);
  }

  const stretchOf = (loops: Loop[]): number => stretchOfLoops(loops, latency, area.network.dynamics);
  const mayGain = drones === undefined ? apart.length > expected : stretchOf(apart) > MET;
  if (separateBy !== 'timing' || !mayGain || budget.isSpent) return byDistance(apart, expected);
  const timed = await timingAsWell(task, expected, drones ?? apart.length - 1);
  const gains =
    timed && (drones === undefined || LEAST_GAIN_BY_TIMING * stretchOf(timed.loops) < stretchOf(apart));
  return gains ? byTiming(task, timed, expected) : byDistance(apart, expected);
}

async function fleetByEstimates(task: FleetTask, inStage: StageRunner): Promise<FleetLoops> {
  const { once, separation, separateBy, drones, algorithm } = task.settings;
  if (once) return inStage('routing', () => planSurvey(task));
  if (separation === null || drones === 1)
    return unseparated(await inStage('routing', () => withNoSeparation(task)));

  if (separateBy === 'distance' && drones === undefined && !isFreshWithOneDroneEach(task)) {
    throw new LatenciesUnmet(
      'Some viewpoints fall due during a battery change, so drones must share them, and cannot be kept apart by distance.',
    );
  }
  let expected = drones;
  if (expected === undefined) {
    const request = { algorithm, padCount: 1, ...task.budget.take(ESTIMATE_EFFORT, 0.25) };
    const free = await inStage('routing', () => solveOnce(task, request));
    expected = free.solution.robots;
    if (expected === 1)
      return unseparated(await inStage('mission', () => eased(task, withLoops(task, free))));
    if (expected > MOST_DRONES) {
      throw new LatenciesUnmet(`These latencies need ${expected} drones, and the limit is ${MOST_DRONES}.`);
    }
  }
  const count = expected;
  const fleet = await inStage('mission', () => separated(task, count));
  if (algorithm === 'best') return fleet;
  const reworked = `The ${algorithm} algorithm does not keep drones apart, so the default solver planned their loops.`;
  return { ...fleet, warnings: [...fleet.warnings, reworked] };
}

function longestSortie(loops: readonly Loop[]): number {
  const sorties = dronesOf(loops).flatMap(sortiesOf);
  return Math.max(0, ...sorties.map((points) => points[points.length - 1].t - points[0].t));
}

/** On the move, a loop may turn out longer than the solver's estimate. It is then planned again, to tighter limits. */
export async function planFleet(task: FleetTask, inStage: StageRunner): Promise<FleetLoops> {
  const { area, latency, settings } = task;
  const { dynamics } = area.network;
  let tighter = task;
  for (let tightenings = 0; ; tightenings++) {
    const fleet = await fleetByEstimates(tighter, inStage);
    if (!dynamics.moving) return fleet;
    const stretch = settings.once || settings.drones ? 0 : stretchOfLoops(fleet.loops, latency, dynamics);
    const overrun = longestSortie(fleet.loops) / (settings.endurance ?? Infinity);
    if (Math.max(stretch, overrun) <= MET || tightenings === MOST_TIGHTENINGS) {
      const stops =
        fleet.loops.length > 1 &&
        fleet.loops.every(({ visits }) => visits.every(({ route }) => !route.speeds));
      return stops
        ? { ...fleet, warnings: [...fleet.warnings, 'Drones that must keep step stop for every photo.'] }
        : fleet;
    }
    const tightened = (limit: number, excess: number): number =>
      excess > MET ? limit / excess / TIGHTENING_MARGIN : limit;
    const { endurance } = tighter.settings;
    tighter = {
      ...task,
      latency: tighter.latency.map((seconds) => tightened(seconds, stretch)),
      settings: { ...settings, endurance: endurance && tightened(endurance, overrun) },
    };
  }
}
