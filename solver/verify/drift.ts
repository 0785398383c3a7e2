// A track's times are the latest. An aircraft that needs none of its reserve runs ahead of them, by more the longer
// it has been in the air, until it lands and waits for its next launch.
import type { Drone, Limits } from '../plan/plan.ts';

/** For each point of a track, the time since the last take-off; 0 on a track that never lands. */
export function secondsAloft({ track, period }: Drone): number[] {
  const lastPad = track.findLast((point) => point.pad);
  let takeOff = lastPad ? lastPad.t - period : undefined;
  return track.map(({ t, pad }) => {
    if (pad) takeOff = t;
    return t - (takeOff ?? t);
  });
}

/** The share of the time aloft by which an aircraft may be early. The first release's exports spent their reserve. */
export function earlyShareOf({ reserve, jerk }: Limits): number {
  return jerk === undefined ? 0 : reserve / (1 + reserve);
}
