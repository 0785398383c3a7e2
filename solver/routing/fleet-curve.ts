import { solveRouting } from './solve.ts';
import type { RoutingOptions, RoutingProblem, Walk } from './types.ts';
import { checkOptions } from './validate.ts';

export interface FleetPoint {
  robots: number;
  /** The largest latency divided by its limit. */
  stretch: number;
}

export interface FleetCurveOptions extends Pick<
  RoutingOptions,
  'algorithm' | 'seed' | 'effort' | 'lockstep' | 'pool' | 'signal'
> {
  mostRobots: number;
  onPoint?(point: FleetPoint): void;
}

/** How stale the vertices get with each fleet from 1 to `mostRobots`. Aborting rejects with the signal's reason. */
export async function fleetCurve(problem: RoutingProblem, options: FleetCurveOptions): Promise<FleetPoint[]> {
  const { mostRobots, onPoint, ...routing } = options;
  checkOptions(problem, { ...routing, robots: mostRobots });
  const points: FleetPoint[] = [];
  let start: Walk[] | undefined;
  for (let robots = 1; robots <= mostRobots; robots++) {
    const solution = await solveRouting(problem, { ...routing, robots, start });
    routing.signal?.throwIfAborted();
    start = solution.walks;
    // A larger fleet can always leave a robot unused.
    const point = { robots, stretch: Math.min(solution.stretch, points.at(-1)?.stretch ?? Infinity) };
    points.push(point);
    onPoint?.(point);
  }
  return points;
}
