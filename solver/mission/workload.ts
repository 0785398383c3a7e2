// A quick estimate of the flying that each viewpoint causes, before any route is known.
import type { Network } from './network.ts';

/** A viewpoint is usually flown between others whose latency is at most this many times its own. */
const LIKE_LATENCY = 1.5;

/** Battery changes, the flights to and from the pad, and loops that are not perfect, add about this much. */
const OVERHEAD = 1.5;

/** The seconds that one visit to each stop adds to a route, by stop. `latency` is left out for a survey. */
export function secondsPerVisit(network: Network, latency?: Float64Array): Float64Array {
  const { stops, roadmap, photoSeconds, poses } = network;
  const nodes = stops.map((stop) => network.nodeOf(stop));
  const seconds = new Float64Array(poses.length);
  for (const [from, stop] of stops.entries()) {
    let [nearest, second] = [Infinity, Infinity];
    for (const [to, other] of stops.entries()) {
      if (to === from || (latency && latency[other] > LIKE_LATENCY * latency[stop])) continue;
      const flight = roadmap.seconds[nodes[from] * roadmap.nodes.length + nodes[to]];
      const time = network.dynamics.moving
        ? network.photoToPhoto(stop, other, flight)
        : flight + photoSeconds;
      if (time < second) [nearest, second] = time < nearest ? [time, nearest] : [nearest, time];
    }
    const known = [nearest, second].filter((time) => time < Infinity);
    seconds[stop] = known.reduce((sum, time) => sum + time / known.length, 0) || photoSeconds;
  }
  return seconds;
}

/** The share of a drone's time that each stop takes, by stop. */
export function droneShares(network: Network, latency: Float64Array): Float64Array {
  return secondsPerVisit(network, latency).map((seconds, stop) => (OVERHEAD * seconds) / latency[stop]);
}

export function expectedDrones(network: Network, latency: Float64Array): number {
  return droneShares(network, latency).reduce((sum, share) => sum + share, 0);
}
