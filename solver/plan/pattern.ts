// A timetable as the crew reads it: each sortie once, with how it repeats.
import { batteryLabel } from './batteries.ts';
import type { Launch } from './launch.ts';
import type { Timetable } from './timetable.ts';

/** The first launch of a sortie. */
export interface RepeatedLaunch extends Launch {
  /** How often it is flown within the timetable, and the time from one take-off to the next; 0 if it is flown once. */
  count: number;
  everySeconds: number;
  /** Which battery it takes, or when it needs a fresh one. */
  batteryRule: string;
}

function batteryRuleOf(launches: readonly Launch[]): string {
  if (launches.length === 1) return batteryLabel(launches[0]);
  const fresh = launches.flatMap(({ keepsBattery }, index) => (keepsBattery ? [] : index));
  if (fresh.length === 0) return 'stays in';
  if (fresh.length === 1) return 'fresh, then stays in';
  return fresh[1] === 1 ? 'fresh' : `fresh 1 time in ${fresh[1]}`;
}

/** In order of the first take-off. */
export function patternOf({ launches }: Timetable): RepeatedLaunch[] {
  const bySortie = new Map<string, Launch[]>();
  for (const launch of launches) {
    const key = `${launch.drone} ${launch.sortie}`;
    const repeats = bySortie.get(key) ?? [];
    bySortie.set(key, repeats);
    repeats.push(launch);
  }
  return [...bySortie.values()].map((repeats) => ({
    ...repeats[0],
    count: repeats.length,
    everySeconds: repeats.length > 1 ? repeats[1].takeOff - repeats[0].takeOff : 0,
    batteryRule: batteryRuleOf(repeats),
  }));
}
