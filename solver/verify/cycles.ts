// Arithmetic on events that repeat for ever.

const LARGEST_MULTIPLE = 64;
const SAME_TIME = 1e-9;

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
  time: number;
  period: number;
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
    const times = members.flatMap(({ time, period }) =>
      Array.from({ length: Math.round(cycle / period) }, (_, lap) => wrap(time, period) + lap * period),
    );
    times.sort((a, b) => a - b);
    return times.reduce(
      (longest, time, index) => Math.max(longest, (times[index + 1] ?? times[0] + cycle) - time),
      0,
    );
  });
  return Math.min(...waits);
}
