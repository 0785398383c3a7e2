// Which battery each flight takes, and how many a shift needs.
import type { Launch } from './launch.ts';

/** A second on the pad with the aircraft switched on is counted as this much of one in the air. A cautious guess. */
const PAD_DRAIN = 0.25;

export interface BatteryRules {
  endurance: number;
  turnaround: number;
  chargeTime: number;
}

/** The flights that one drone makes on one charge. */
interface Stint {
  launches: Launch[];
  usedSeconds: number;
  endsAt: number;
}

/** In order of their first take-off. A battery stays in for as long as the next flight fits on what is left of it. */
function stintsOf(launches: readonly Launch[], endurance: number): Stint[] {
  const stints: Stint[] = [];
  const latest = new Map<number, Stint>();
  for (const launch of launches) {
    const { drone, takeOff, landing } = launch;
    const stint = latest.get(drone);
    const needed = stint
      ? stint.usedSeconds + PAD_DRAIN * (takeOff - stint.endsAt) + landing - takeOff
      : Infinity;
    if (stint && needed <= endurance) {
      stint.launches.push(launch);
      stint.usedSeconds = needed;
      stint.endsAt = landing;
    } else {
      const fresh = { launches: [launch], usedSeconds: landing - takeOff, endsAt: landing };
      stints.push(fresh);
      latest.set(drone, fresh);
    }
  }
  return stints;
}

/**
 * Gives each launch its battery, and returns their number. `launches` are in order of take-off.
 * A battery is taken up from the start of the change that fits it until it is charged again.
 */
export function shareBatteries(launches: readonly Launch[], rules: BatteryRules): number {
  const readyAt: number[] = [];
  for (const stint of stintsOf(launches, rules.endurance)) {
    const [first] = stint.launches;
    const charged = readyAt.findIndex((time) => time <= first.takeOff - rules.turnaround);
    const battery = charged < 0 ? readyAt.length : charged;
    readyAt[battery] = stint.endsAt + rules.chargeTime;
    for (const launch of stint.launches) {
      launch.battery = battery;
      launch.keepsBattery = launch !== first;
    }
  }
  return readyAt.length;
}

/** As the crew reads it in a timetable. */
export function batteryLabel({ battery, keepsBattery }: Launch): string {
  return keepsBattery ? `${battery + 1}, stays in` : String(battery + 1);
}
