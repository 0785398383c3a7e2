// Arithmetic on events that repeat for ever.

const LARGEST_MULTIPLE = 64;
const SAME_TIME = 1e-9;
const SAME_INSTANT_SECONDS = 1e-4;

export function wrap(time: number, period: number): number {
  return time - period * Math.floor(time / period);
}

/** The least common multiple of two periods; undefined when they drift apart. */
export function commonPeriod(one: number, other: number): number | undefined {
  for (let laps = 1; laps <= LARGEST_MULTIPLE; laps++) {
    const otherLaps = (laps * one) / other;
    const isWhole = Math.abs(otherLaps - Math.round(otherLaps)) <= SAME_TIME * otherLaps;
    if (isWhole && Math.round(otherLaps) <= LARGEST_MULTIPLE) return laps * one;
  }
  return undefined;
}

export interface Repeat {
  /** The latest at which it happens. */
  time: number;
  period: number;
  /** How much earlier it may happen. */
  early?: number;
  /** When its sortie began, and whose that is. Events of one sortie are early or late together. */
  sortie?: { drone: number; aloft: number };
}

function gapBetween(from: Repeat, to: Repeat, planned: number): number {
  const isOneSortie =
    from.sortie !== undefined &&
    from.sortie.drone === to.sortie?.drone &&
    Math.abs(to.sortie.aloft - from.sortie.aloft - planned) < SAME_INSTANT_SECONDS;
  return planned + (isOneSortie ? 0 : (from.early ?? 0));
}

/** The longest time between two events. Events whose periods drift apart are not counted on to help each other. */
export function longestWait(events: readonly Repeat[]): number {
  const groups: { cycle: number; members: Repeat[] }[] = [];
  for (const event of events) {
    const group = groups.find(({ members }) =>
      members.every(({ period }) => commonPeriod(period, event.period)),
    );
    const cycle = group && commonPeriod(group.cycle, event.period);
    if (group && cycle) Object.assign(group, { cycle, members: [...group.members, event] });
    else groups.push({ cycle: event.period, members: [event] });
  }

  const waits = groups.map(({ cycle, members }) => {
    const times = members.flatMap((event) =>
      Array.from({ length: Math.round(cycle / event.period) }, (_, lap) => ({
        event,
        time: wrap(event.time, event.period) + lap * event.period,
      })),
    );
    times.sort((a, b) => a.time - b.time);
    return times.reduce((longest, { event, time }, index) => {
      const next = times[index + 1] ?? { event: times[0].event, time: times[0].time + cycle };
      return Math.max(longest, gapBetween(event, next.event, next.time - time));
    }, 0);
  });
  return Math.min(...waits);
}
