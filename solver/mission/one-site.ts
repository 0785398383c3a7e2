// Loops from the main launch site, in which drones may still come near each other.
import { InfeasibleError } from '../errors.ts';
import type { RoutingOptions, RoutingProblem, RoutingSolution } from '../routing/types.ts';
import { MOST_DRONES } from '../settings/fields/fleet.ts';
import { counted } from '../text/counted.ts';
import { LatenciesUnmet, type FleetTask } from './fleet-task.ts';
import type { Pad } from './launch-site.ts';
import { loopFromWalk, type Loop } from './loop.ts';
import { withLongerTurnaround, withShorterLatencies, type StricterProblem } from './reserve.ts';
import { checkEndurance, roundTrips, routingProblem, solveFor } from './routing-problem.ts';
import { expectedDrones } from './workload.ts';

export interface Solved {
  /** Of the stricter problem. */
  solution: RoutingSolution;
  stricter: StricterProblem;
  /** The true problem. */
  problem: RoutingProblem;
  pads: Pad[];
  loops: Loop[];
}

export interface SiteRequest extends Partial<RoutingOptions> {
  /** The first pads, of which the solver assumes the furthest for every drone. */
  padCount: number;
  /** Set where drones may share viewpoints: the drift to aim for, as a share of the shortest latency. */
  driftShare?: number;
}

/** For a fixed fleet, a first guess at the factor by which it misses the latencies. */
export function expectedStretch(problem: RoutingProblem, dronesNeeded: number, drones: number): number {
  const { depot, latency } = problem;
  const overChange = depot
    ? roundTrips(problem).map((trip, at) => (2 * (trip + depot.turnaround)) / latency[at])
    : [];
  return Math.max(1, dronesNeeded / drones, ...overChange);
}

function padsFor({ area, settings }: FleetTask, count: number): Pad[] {
  if (count > MOST_DRONES) {
    throw new LatenciesUnmet(`These latencies need ${count} drones, and the limit is ${MOST_DRONES}.`);
  }
  const pads = area.mainSite?.pads(count) ?? [];
  if (settings.endurance === null || pads.length === count) return pads;
  const cause = `The launch site has room for ${pads.length} of the ${count} drones`;
  if (settings.drones === undefined) throw new LatenciesUnmet(`${cause} that these latencies need.`);
  const remedy = `Give a fleet of ${pads.length} (--drones ${pads.length}), or another launch site.`;
  throw new InfeasibleError(`${cause}.`, remedy, 'drones');
}

export function problemAtSite(
  task: FleetTask,
  { padCount, driftShare, robots }: SiteRequest,
): Pick<Solved, 'problem' | 'stricter'> {
  const { area, latency, settings } = task;
  const { network } = area;
  const problem = routingProblem(network, latency, settings, area.mainSite?.pads(padCount) ?? []);
  checkEndurance(problem);
  const needed = robots === undefined ? 0 : expectedDrones(network, latency);
  if (driftShare === undefined) {
    const stretch = robots === undefined ? 1 : expectedStretch(problem, needed, robots);
    return { problem, stricter: withLongerTurnaround(problem, network.dynamics, stretch) };
  }
  const wantedDrift = driftShare * Math.min(...latency) * Math.max(1, needed / (robots ?? 1));
  return { problem, stricter: withShorterLatencies(problem, network.dynamics, wantedDrift) };
}

/** One run of the solver, which reports its progress as the routing stage unless it plans drones in step. */
export async function solveOnce(
  task: FleetTask,
  request: SiteRequest,
): Promise<Pick<Solved, 'problem' | 'stricter' | 'solution'>> {
  const { padCount: _padCount, driftShare: _driftShare, ...options } = request;
  const { problem, stricter } = problemAtSite(task, request);
  let detail: string | undefined;
  const solution = await solveFor(task, stricter.problem, {
    ...options,
    onImprovement: ({ robots }) => (detail = `${counted(robots, 'drone')} so far`),
    onProgress: (fraction) =>
      !options.lockstep && task.work.onProgress?.({ stage: 'routing', fraction, detail }),
  });
  return { problem, stricter, solution };
}

/** Gives each walk a pad. The problem must have allowed for that many. */
export function withLoops(
  task: FleetTask,
  solved: Pick<Solved, 'problem' | 'stricter' | 'solution'>,
): Solved {
  const { problem, stricter, solution } = solved;
  const pads = padsFor(task, solution.robots);
  const loops = solution.walks.map((walk, drone) =>
    loopFromWalk(stricter.trueWalk(walk), problem, task.area.network, pads[drone]),
  );
  return { ...solved, pads, loops };
}

/** Solves again, for the further pads, where the fleet turns out larger than `padCount`. */
export async function solveAtSite(task: FleetTask, request: SiteRequest): Promise<Solved> {
  const solved = await solveOnce(task, request);
  const { robots, walks } = solved.solution;
  if (!solved.problem.depot || robots <= request.padCount) return withLoops(task, solved);
  padsFor(task, robots);
  return solveAtSite(task, { ...request, start: walks, padCount: robots });
}

/** Whether any viewpoint is shot by more than one drone. */
export function sharesViewpoints({ solution, problem }: Pick<Solved, 'problem' | 'solution'>): boolean {
  const own = solution.walks.map(
    ({ stops }) => new Set(stops.filter((stop) => stop !== problem.depot?.vertex)),
  );
  return own.reduce((sum, stops) => sum + stops.size, 0) > new Set(own.flatMap((stops) => [...stops])).size;
}
