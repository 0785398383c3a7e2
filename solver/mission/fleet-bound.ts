// How few drones could meet the latencies. It must hold for any routes and any pads, so it is worked out on a problem
// that is easier than any of them: straight legs through the building, and a pad under every viewpoint.
import { DELAYS, legSeconds, stillAirSeconds, topSpeedAlong } from '../aircraft/flight-time.ts';
import { isMoving, secondsToAim } from '../aircraft/passing.ts';
import { distance, horizontalDistance, type Vec3 } from '../geometry/vector.ts';
import { MOST_BOUNDED_VERTICES } from '../routing/bound/lower-bound.ts';
import { unlessAborted } from '../routing/checkpoint.ts';
import { prepareProblem } from '../routing/graph.ts';
import { runRoutingTask } from '../routing/tasks.ts';
import type { RoutingProblem } from '../routing/types.ts';
import type { FleetTask } from './fleet-task.ts';
import type { Network } from './network.ts';

/** The least time from any pad to a viewpoint, and from there to any pad. */
function padSeconds({ area }: FleetTask, position: Vec3): { out: number; back: number } {
  const { airspace, network, givenSites } = area;
  const { dynamics } = network;
  const { floor } = airspace.limits;
  const lowestM = Math.max(0, Math.min(floor, airspace.sky.lowestCeiling - airspace.padHeights.highest));
  const restM = Math.max(0, position[2] - airspace.padHeights.highest - lowestM);
  const toSites = givenSites.map(({ place, radiusM }) => horizontalDistance(place, position) - radiusM);
  const level = toSites.length > 0 ? Math.min(...toSites) / dynamics.speed : 0;

  const [ground, overhead]: Vec3[] = [
    [0, 0, 0],
    [0, 0, lowestM],
  ];
  const takeOff = Math.max(DELAYS.spoolUp, stillAirSeconds(ground, overhead, dynamics, 'take-off'));
  const landing = stillAirSeconds(overhead, ground, dynamics, 'landing');
  return {
    out: (takeOff + Math.max(level, restM / dynamics.climbRate)) * (1 + dynamics.reserve),
    back: (landing + Math.max(level, restM / dynamics.descentRate)) * (1 + dynamics.reserve),
  };
}

function leastSeconds(network: Network, from: number, to: number): number {
  const { poses, dynamics, photoSeconds } = network;
  const [start, end] = [poses[from].position, poses[to].position];
  if (!isMoving(dynamics))
    return Math.max(legSeconds(start, end, dynamics), network.turnBetween(from, to)) + photoSeconds;
  // A drone that keeps step stops for its photos, so only what binds it too counts.
  const turning = Math.min(
    secondsToAim(poses[from], poses[to], dynamics) * (1 + dynamics.reserve),
    network.turnBetween(from, to) + photoSeconds,
  );
  return Math.max(
    turning,
    (distance(start, end) / topSpeedAlong(start, end, dynamics)) * (1 + dynamics.reserve),
  );
}

function easiestProblem(task: FleetTask): RoutingProblem {
  const { area, settings } = task;
  const { network } = area;
  const { poses, dynamics, photoSeconds } = network;
  const { endurance, turnaround } = settings;
  const stops = [...poses.keys()]
    .sort((a, b) => task.latency[a] - task.latency[b])
    .slice(0, MOST_BOUNDED_VERTICES);
  const latency = Float64Array.from(stops, (stop) => task.latency[stop]);
  const count = stops.length;
  const size = count + (endurance === null ? 0 : 1);
  // Half of the turnaround goes on each way, so that flying by way of the pads is seldom a short cut.
  const ways = stops.map((stop) => {
    const { out, back } = padSeconds(task, poses[stop].position);
    const half = endurance === null ? Infinity : (turnaround + (dynamics.moving ? 0 : photoSeconds)) / 2;
    return { out: out + half, back: back + half };
  });

  const travel = new Float64Array(size * size);
  for (let from = 0; from < count; from++) {
    for (let to = 0; to < count; to++) {
      if (to === from) continue;
      travel[from * size + to] = Math.min(
        leastSeconds(network, stops[from], stops[to]),
        ways[from].back + ways[to].out,
      );
    }
    if (endurance === null) continue;
    travel[count * size + from] = ways[from].out;
    travel[from * size + count] = ways[from].back;
  }
  const problem = { size, travel, latency, instantVisits: true, metric: true };
  if (endurance === null) return problem;
  return {
    ...problem,
    latency: Float64Array.of(...latency, Math.max(...latency)),
    depot: { vertex: count, endurance: endurance + turnaround, turnaround: 0 },
  };
}

/** No fewer drones can meet the latencies, by any routes from any pads. `enough` is a fleet that does. */
export async function fleetBound(task: FleetTask, enough = Infinity): Promise<number> {
  const { pool, signal } = task.work;
  const { graph } = prepareProblem(easiestProblem(task));
  const bound = await unlessAborted(signal, () => runRoutingTask(pool, 'boundFleet', { graph, enough }));
  signal?.throwIfAborted();
  return bound ?? 1;
}

/** False where some viewpoint falls due before one drone could fly home, change its battery and come back. */
export function isFreshWithOneDroneEach(task: FleetTask): boolean {
  const { area, latency, settings } = task;
  if (settings.endurance === null) return true;
  return area.network.poses.every(({ position }, stop) => {
    const { out, back } = padSeconds(task, position);
    return back + settings.turnaround + out <= latency[stop];
  });
}
