import { convexHull } from '../geometry/polygon.ts';
import type { Vec2 } from '../geometry/vector.ts';
import type { Drone } from '../plan/plan.ts';
import type { Loop } from './loop.ts';
import { PAD, type Network } from './network.ts';

/** A drone that never lands still has to get from a pad to its loop, and back. */
function waysInAndOut({ pad, visits }: Loop, network: Network): Pick<Drone, 'approach' | 'retreat'> {
  if (!pad || visits.some((visit) => visit.stop === PAD)) return {};
  const { stop } = visits[0];
  return { approach: network.route(PAD, stop, pad).points, retreat: network.route(stop, PAD, pad).points };
}

/**
 * Adds what each drone needs to get home by itself: a return altitude that clears everything between its track and
 * its pad. Where the ceiling allows, no two are within the separation, in case two drones return at once.
 */
export function withReturnHome(
  drones: readonly Drone[],
  loops: readonly Loop[],
  network: Network,
  separationM: number,
): Drone[] {
  const { airspace } = network;
  const taken: number[] = [];
  return drones.map((drone, index) => {
    const { pad } = loops[index];
    const ways = waysInAndOut(loops[index], network);
    if (!pad) return drone;

    const places = [
      ...drone.track.map((point) => point.position),
      pad.ground,
      ...(ways.approach ?? []),
      ...(ways.retreat ?? []),
    ];
    const clear = Math.ceil(airspace.clearHeightOver(convexHull(places.map(([x, y]): Vec2 => [x, y]))));
    // The way home would cross the fence.
    if (clear === Infinity) return { ...drone, ...ways };

    let returnAltitude = clear;
    while (taken.some((other) => Math.abs(other - returnAltitude) < separationM)) returnAltitude++;
    if (returnAltitude > airspace.limits.maxAltitude) returnAltitude = clear;
    taken.push(returnAltitude);
    return { ...drone, ...ways, returnAltitude };
  });
}
