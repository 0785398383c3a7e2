import { InfeasibleError } from '../errors.ts';
import { unlessAborted } from '../routing/checkpoint.ts';
import { solveRouting } from '../routing/solve.ts';
import type { RoutingOptions, RoutingProblem, RoutingSolution } from '../routing/types.ts';
import { formatDuration } from '../settings/duration.ts';
import type { FleetTask } from './fleet-task.ts';
import type { Pad } from './launch-site.ts';
import type { Network } from './network.ts';
import { endOfSearch } from './search-budget.ts';
import { runMissionTask } from './tasks.ts';

export interface BatteryLimits {
  /** Null where the drones never land. */
  endurance: number | null;
  turnaround: number;
}

/** The time from the depot to each other vertex and back. */
export function roundTrips({ size, travel }: RoutingProblem): number[] {
  const depot = size - 1;
  return Array.from(
    { length: depot },
    (_, vertex) => travel[depot * size + vertex] + travel[vertex * size + depot],
  );
}

/** The problem that the solver sees, for drones on any of `pads`. The depot is its last vertex. `latency` is by stop. */
export function routingProblem(
  network: Network,
  latency: Float64Array,
  { endurance, turnaround }: BatteryLimits,
  pads: readonly Pad[],
): RoutingProblem {
  const limits = Float64Array.from(network.stops, (stop) => latency[stop]);
  const kind = { instantVisits: true, metric: true };
  if (endurance === null)
    return { ...kind, size: limits.length, travel: network.travelTimes([]), latency: limits };
  return {
    ...kind,
    size: limits.length + 1,
    travel: network.travelTimes(pads),
    latency: Float64Array.of(...limits, Math.max(...limits)),
    depot: { vertex: limits.length, endurance, turnaround },
  };
}

/** Whether every viewpoint can be reached on one battery. */
export function isWithinEndurance(problem: RoutingProblem): boolean {
  return !problem.depot || Math.max(...roundTrips(problem)) < problem.depot.endurance;
}

export function checkEndurance(problem: RoutingProblem): void {
  if (!problem.depot || isWithinEndurance(problem)) return;
  const furthest = Math.max(...roundTrips(problem));
  // With less than a few photos' worth to spare, a drone could serve no other view on that flight.
  const workable = Math.ceil((1.5 * furthest) / 60);
  throw new InfeasibleError(
    `An endurance of ${formatDuration(problem.depot.endurance)} is too short: ` +
      `the furthest viewpoint takes ${formatDuration(furthest)} there and back.`,
    `Give an endurance of ${workable} min or more (--endurance ${workable}min), or a nearer launch site.`,
    'endurance',
  );
}

/** Runs the solver with a task's seed, threads and signals. The default solver is used unless `options` name another. */
export async function solveFor(
  { settings, work }: FleetTask,
  problem: RoutingProblem,
  options: Partial<RoutingOptions>,
): Promise<RoutingSolution> {
  const { algorithm = 'best' } = options;
  // Only the default solver has an answer before it has finished.
  const signals = [work.signal, options.signal, algorithm === 'best' ? work.finishEarly : undefined];
  const solution = await solveRouting(problem, {
    ...options,
    algorithm,
    seed: settings.seed,
    // A plan's own bound is proved once, for all its viewpoints.
    skipsBound: true,
    pool: work.pool,
    signal: AbortSignal.any(signals.filter((signal) => signal !== undefined)),
  });
  work.signal?.throwIfAborted();
  return solution;
}

/**
 * As `solveFor` with the default solver, but all on one thread of the pool, so that others can run beside it. A
 * thread cannot be stopped, so this is for short searches only.
 */
export async function solveAside(
  task: FleetTask,
  problem: RoutingProblem,
  given: Pick<RoutingOptions, 'robots' | 'start' | 'effort'>,
): Promise<RoutingSolution> {
  const { settings, work } = task;
  const options: RoutingOptions = { ...given, algorithm: 'best', seed: settings.seed, skipsBound: true };
  const solution =
    work.pool &&
    (await unlessAborted(endOfSearch(work), () =>
      runMissionTask(work.pool, 'searchSector', { problem, options }),
    ));
  // Once the search is to end, this answers at once.
  return solution ?? solveFor(task, problem, given);
}
