import { moveOf } from '../aircraft/flight-time.ts';
import { timePath, type PathPoint } from '../aircraft/moving-time.ts';
import { isMoving, usualCornerSeconds } from '../aircraft/passing.ts';
import type { Network, Passes } from './network.ts';

/** A leg that is cut in two also peaks at a lower speed, which costs about this much more. */
const LOST_SPEED_SECONDS = 0.5;

/** Times a closed path of stops, both ways round. Undefined where the aircraft stops for its photos. */
export function passesAlong(path: readonly number[], network: Network): Passes | undefined {
  const { dynamics, poses, photoSeconds } = network;
  if (!isMoving(dynamics) || path.length < 3) return undefined;
  const slack = 1 + dynamics.reserve;
  const passes: Passes = {
    seconds: new Map(),
    joining: new Float64Array(poses.length),
    neighbours: poses.map(() => []),
  };
  for (const order of [path, path.toReversed()]) {
    // The ends overlap, so that every leg is timed with those beside it.
    const stops = [...order.slice(-2), ...order, ...order.slice(0, 2)];
    const points: (PathPoint & { stop?: number })[] = stops.flatMap((stop, index) => {
      const turns = index === 0 ? [] : network.route(stops[index - 1], stop, undefined).points.slice(1, -1);
      return [
        ...turns.map((position) => ({ position })),
        { position: poses[stop].position, photo: poses[stop], stop },
      ];
    });
    const timed = timePath(points, { dynamics, stopSeconds: photoSeconds / slack });
    const photos = points.flatMap(({ stop }, index) => (stop === undefined ? [] : { stop, ...timed[index] }));
    for (let index = 2; index < order.length + 2; index++) {
      const [from, to] = [photos[index], photos[index + 1]];
      passes.seconds.set(from.stop * poses.length + to.stop, (to.shot - from.shot) * slack);
      passes.neighbours[from.stop].push(to.stop);
      const move = moveOf(poses[photos[index - 1].stop].position, poses[to.stop].position, dynamics);
      const cutSeconds = move.ramp / 2 - usualCornerSeconds(move, dynamics) + LOST_SPEED_SECONDS;
      if (from.passage === 'between') passes.joining[from.stop] = cutSeconds * slack;
    }
  }
  return passes;
}
