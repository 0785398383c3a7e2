// From latencies to loops that keep their separation: reroute, then keep step, and add a drone last.
import { InfeasibleError } from '../errors.ts';
import type { Work } from '../parallel/work.ts';
import { solveRouting } from '../routing/solve.ts';
import type { RoutingSolution } from '../routing/types.ts';
import { formatDuration } from '../settings/duration.ts';
import { MOST_DRONES } from '../settings/fields/fleet.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { counted } from '../text/counted.ts';
import { haveOnePeriod, loopFromWalk, type Loop } from './loop.ts';
import type { Network } from './network.ts';
import { padsToAllowFor, routingProblem } from './routing-problem.ts';
import { separateByDistance, separateByTiming, type SeparationTask } from './separation/separate.ts';

export type FleetSettings = Pick<
  ResolvedSettings,
  'endurance' | 'turnaround' | 'separation' | 'timingMargin' | 'drones' | 'algorithm' | 'seed' | 'timeLimit'
>;

export interface FleetLoops {
  loops: Loop[];
  lowerBound: number;
  separatedBy: 'distance' | 'timing' | null;
  addedForSeparation: number;
}

/** Latencies for which no fleet was found. The pipeline looks for ones that work, to name in the remedy. */
export class LatenciesUnmet extends InfeasibleError {
  constructor(cause: string) {
    super(cause, 'Give longer latencies, or a smaller separation.', 'minLatency');
  }
}

/** The further drones to try, in turn, when separation fails without them. */
const ADDED_DRONES = [0, 1, 2, 4];

/** With a fixed fleet, the latencies give way in their place, by these factors in turn. */
const ADDED_STRETCH = [1.03, 1.1, 1.3, 2];

interface Solved {
  solution: RoutingSolution;
  loops: Loop[];
}

interface Request {
  robots?: number;
  lockstep?: boolean;
  start?: RoutingSolution;
}

export class FleetPlanner {
  private readonly network: Network;
  private readonly latency: Float64Array;
  private readonly settings: FleetSettings;
  private readonly work: Work;

  /** `latency` is by stop of the network. */
  constructor(network: Network, latency: Float64Array, settings: FleetSettings, work: Work) {
    this.network = network;
    this.latency = latency;
    this.settings = settings;
    this.work = work;
  }

  /** The solver's answer, in which drones may still come near each other. */
  route(): Promise<Solved> {
    return this.solve({ robots: this.settings.drones });
  }

  async separate(free: Solved): Promise<FleetLoops> {
    const { separation, drones } = this.settings;
    const { lowerBound, robots } = free.solution;
    const fleetOf = (loops: Loop[], separatedBy: FleetLoops['separatedBy']): FleetLoops => ({
      loops,
      lowerBound,
      separatedBy,
      addedForSeparation: drones === undefined ? Math.max(0, loops.length - robots) : 0,
    });
    if (separation === null || robots === 1) return fleetOf(free.loops, null);

    this.checkRoomInTime(free);
    this.report(0, 'Moving routes apart');
    const apart = await separateByDistance(free.loops, this.task(separation, free, ADDED_STRETCH[1]));
    if (apart) return fleetOf(apart, 'distance');

    // Drones that share one cycle are in step already.
    const asTheyAre =
      haveOnePeriod(free.loops) &&
      (await separateByTiming(free.loops, this.task(separation, free, ADDED_STRETCH[0])));
    if (asTheyAre) return fleetOf(asTheyAre, 'timing');

    const first = await this.solve({ robots: drones, lockstep: true, start: free.solution });
    const squeezed = first.solution.robots > robots && (await this.inStepWithNoMore(free, separation));
    if (squeezed) return fleetOf(squeezed, 'timing');

    for (const [attempt, added] of ADDED_DRONES.entries()) {
      const isLarger = drones === undefined && added > 0;
      const size = first.solution.robots + (isLarger ? added : 0);
      if (size > MOST_DRONES) break;
      this.report((attempt + 1) / (ADDED_DRONES.length + 1), `Keeping ${size} drones in step`);
      const inStep = isLarger ? await this.solve({ robots: size, lockstep: true }) : first;
      if (drones === undefined && inStep.solution.stretch > 1) continue;
      const timed = await separateByTiming(
        inStep.loops,
        this.task(separation, inStep, ADDED_STRETCH[attempt]),
      );
      if (timed) return fleetOf(timed, timed.length > 1 ? 'timing' : null);
    }

    const cause = `No way was found to keep ${drones ?? `${robots} or more`} drones ${separation} m apart`;
    if (drones === undefined) throw new LatenciesUnmet(`${cause} at these latencies.`);
    throw new InfeasibleError(
      `${cause}.`,
      'Give a smaller separation, or fewer drones: one alone (--drones 1) needs none.',
      'drones',
    );
  }

  /** A search for the widest margin with a set fleet can fit one that the search for the fewest drones gave up on. */
  private async inStepWithNoMore(free: Solved, separationM: number): Promise<Loop[] | undefined> {
    const { robots } = free.solution;
    this.report(0.1, `Keeping ${robots} drones in step`);
    const inStep = await this.solve({ robots, lockstep: true, start: free.solution });
    if (inStep.solution.stretch > 1) return undefined;
    return separateByTiming(inStep.loops, this.task(separationM, inStep, 1));
  }

  /** Drones that take turns at a viewpoint cannot shoot it more often than the timing margin lets them pass it. */
  private checkRoomInTime({ loops }: Solved): void {
    const { drones, endurance, timingMargin } = this.settings;
    const shortest = Math.min(...this.latency);
    if (drones !== undefined || endurance === null || shortest > timingMargin + this.network.photoSeconds)
      return;
    throw new LatenciesUnmet(
      `A latency of ${formatDuration(shortest)} would bring ${loops.length} drones past one place ` +
        `within the timing margin of ${formatDuration(timingMargin)}.`,
    );
  }

  private task(separationM: number, { solution }: Solved, addedStretch: number): SeparationTask {
    const { endurance, timingMargin, seed, drones } = this.settings;
    const factor = drones === undefined ? 1 : Math.max(1, solution.stretch * addedStretch);
    const limits = { latency: this.latency.map((seconds) => seconds * factor), endurance };
    return {
      network: this.network,
      limits,
      separationM,
      marginSeconds: timingMargin,
      seed,
      signal: this.work.signal,
    };
  }

  private report(fraction: number, detail: string): void {
    this.work.onProgress?.({ stage: 'mission', fraction, detail });
  }

  private async solve(
    request: Request,
    padCount = request.robots ?? padsToAllowFor(this.latency, request.start?.robots),
  ): Promise<Solved> {
    const { network, settings } = this;
    const { pool, signal, finishEarly, onProgress } = this.work;
    // Only the default solver can plan drones in step, or has an answer before it has finished.
    const algorithm = request.lockstep ? 'best' : settings.algorithm;
    const stops = [signal, algorithm === 'best' ? finishEarly : undefined].filter(
      (stop) => stop !== undefined,
    );
    const problem = routingProblem(network, this.latency, settings, padCount);
    let detail: string | undefined;
    const solution = await solveRouting(problem, {
      algorithm,
      seed: settings.seed,
      robots: request.robots,
      lockstep: request.lockstep,
      start: request.start?.walks,
      timeLimitSeconds: settings.timeLimit,
      pool,
      signal: AbortSignal.any(stops),
      onImprovement: ({ robots }) => (detail = `${counted(robots, 'drone')} so far`),
      onProgress: (fraction) => !request.lockstep && onProgress?.({ stage: 'routing', fraction, detail }),
    });
    signal?.throwIfAborted();

    const { robots, walks } = solution;
    if (robots > MOST_DRONES)
      throw new LatenciesUnmet(`These latencies need ${robots} drones, and the limit is ${MOST_DRONES}.`);
    const pads = network.site?.pads(robots) ?? [];
    if (problem.depot && pads.length < robots) {
      const cause = `The launch site has room for ${pads.length} of the ${robots} drones`;
      if (settings.drones === undefined) throw new LatenciesUnmet(`${cause} that these latencies need.`);
      throw new InfeasibleError(
        `${cause}.`,
        `Give a fleet of ${pads.length} (--drones ${pads.length}), or another launch site.`,
        'drones',
      );
    }
    if (problem.depot && robots > padCount) return this.solve({ ...request, start: solution }, robots + 1);
    return {
      solution,
      loops: walks.map((walk, drone) => loopFromWalk(walk, problem, network, pads[drone])),
    };
  }
}
