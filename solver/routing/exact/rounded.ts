// The exact search for a small instance whose times are not whole numbers. Rounded in the robots' favour, it
// gives a lower bound; rounded against them, it gives walks, in which holds make up the difference.
import type { Checkpoint } from '../checkpoint.ts';
import { prepareProblem, type PreparedProblem } from '../graph.ts';
import type { RoutingProblem, Walk } from '../types.ts';
import { fewestRobots, type ExactResult, type StateBudget } from './exact.ts';

/** The longest leg is this many ticks. More would round less, and have many more states. */
const TICKS = 30;
/** Longer limits are cut to this many ticks when rounding against the robots, and lifted when in their favour. */
const LONGEST_LIMIT = 1e4;
const NO_LIMIT = 1e9;

function inTicks(
  { size, travel, latency }: RoutingProblem,
  tick: number,
  favourable: boolean,
): PreparedProblem {
  const limitOf = (ticks: number): number => {
    if (!favourable) return Math.min(LONGEST_LIMIT, Math.floor(ticks));
    return ticks > LONGEST_LIMIT ? NO_LIMIT : Math.ceil(ticks);
  };
  return prepareProblem({
    size,
    travel: travel.map((time) => (favourable ? Math.floor(time / tick) : Math.ceil(time / tick))),
    latency: latency.map((limit) => limitOf(limit / tick)),
  });
}

function inTrueTime({ size, travel }: RoutingProblem, tick: number, { stops, holds, offset }: Walk): Walk {
  const padded = stops.map((from, index) => {
    const to = stops[(index + 1) % stops.length];
    const leg = from === to ? 0 : travel[from * size + to];
    return Math.max(0, (holds[index] + Math.ceil(leg / tick)) * tick - leg);
  });
  return { stops, holds: padded, offset: offset * tick };
}

/** As `fewestRobots`, for a problem of its size and with no depot, but with any times. */
export async function fewestRobotsRounded(
  { problem, graph }: PreparedProblem,
  known: { robots: number; lowerBound: number },
  budget: StateBudget,
  checkpoint: Checkpoint,
): Promise<ExactResult> {
  const tick = Math.max(...graph.time) / TICKS || 1;
  const { lowerBound } = await fewestRobots(inTicks(problem, tick, true), known, budget, checkpoint);
  if (problem.instantVisits) return { lowerBound };
  const { walks } = await fewestRobots(
    inTicks(problem, tick, false),
    { robots: known.robots, lowerBound },
    budget,
    checkpoint,
  );
  return { lowerBound, walks: walks?.map((walk) => inTrueTime(problem, tick, walk)) };
}
