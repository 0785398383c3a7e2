import { modulo } from '../../geometry/vector.ts';
import type { Loop } from '../loop.ts';
import { PAD } from '../network.ts';

/** What the loops must go on meeting while they are moved apart. */
export interface LoopLimits {
  /** For each stop, in seconds. */
  latency: Float64Array;
  endurance: number | null;
}

/** Drones that share a viewpoint form a team: they have one period, and must keep their places in it. */
export function teamsOf(loops: readonly Loop[]): number[][] {
  const teamOf = [...loops.keys()];
  const servedBy = new Map<number, number>();
  for (const [drone, { visits }] of loops.entries()) {
    for (const { stop } of visits) {
      if (stop === PAD) continue;
      const [joining, joined] = [teamOf[drone], teamOf[servedBy.get(stop) ?? drone]];
      if (joining !== joined)
        teamOf.forEach((team, other) => (teamOf[other] = team === joining ? joined : team));
      servedBy.set(stop, drone);
    }
  }
  return [...new Set(teamOf)].map((team) => [...loops.keys()].filter((drone) => teamOf[drone] === team));
}

function longestFlight({ visits, arrivals, period }: Loop): number {
  let longest = 0;
  let firstLanding: number | undefined;
  let takeOff = Infinity;
  for (let index = 0; index < visits.length; index++) {
    const { stop, work, wait } = visits[index];
    if (stop !== PAD) continue;
    firstLanding ??= arrivals[index];
    longest = Math.max(longest, arrivals[index] - takeOff);
    takeOff = arrivals[index] + work + wait;
  }
  return firstLanding === undefined ? Infinity : Math.max(longest, firstLanding + period - takeOff);
}

/** Measures how near a team comes to its limits. */
export class LimitUse {
  private readonly limits: LoopLimits;
  private readonly latest: Float64Array;

  constructor(limits: LoopLimits) {
    this.limits = limits;
    this.latest = new Float64Array(limits.latency.length);
  }

  /** The largest of the team's waits for a photo and flights on a battery, each as a share of its limit. */
  of(team: readonly Loop[]): number {
    const { endurance } = this.limits;
    const battery = endurance === null ? 0 : Math.max(...team.map(longestFlight)) / endurance;
    if (team.length === 1)
      return Math.max(battery, this.ofVisits(team[0].visits, team[0].arrivals, team[0].period));

    const { period } = team[0];
    const merged = team.flatMap(({ visits, arrivals }) =>
      visits.map(({ stop }, index) => ({ stop, phase: modulo(arrivals[index], period) })),
    );
    merged.sort((a, b) => a.phase - b.phase);
    return Math.max(
      battery,
      this.ofVisits(
        merged,
        Float64Array.from(merged, ({ phase }) => phase),
        period,
      ),
    );
  }

  private ofVisits(visits: readonly { stop: number }[], times: Float64Array, period: number): number {
    const { latest } = this;
    for (let index = 0; index < visits.length; index++) {
      if (visits[index].stop !== PAD) latest[visits[index].stop] = times[index] - period;
    }
    let use = 0;
    for (let index = 0; index < visits.length; index++) {
      const { stop } = visits[index];
      if (stop === PAD) continue;
      use = Math.max(use, (times[index] - latest[stop]) / this.limits.latency[stop]);
      latest[stop] = times[index];
    }
    return use;
  }
}
