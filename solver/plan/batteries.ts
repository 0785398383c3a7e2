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

/** The charge, in seconds of flight, that `launches` take from a battery that was last in the air until `endsAt`. */
function drainOf(launches: readonly Launch[], endsAt: number): number {
  const airSeconds = launches.reduce((sum, { takeOff, landing }) => sum + landing - takeOff, 0);
  return airSeconds + PAD_DRAIN * (launches[launches.length - 1].landing - endsAt - airSeconds);
}

/**
 * One drone's stints. A battery stays in for as long as the next flight fits on what is left of it. It goes on into
 * another period only if it can fly all of it, so that the changes repeat with the sorties.
 */
function stintsOfDrone(launches: readonly Launch[], endurance: number): Stint[] {
  const sorties = new Set(launches.map(({ sortie }) => sortie)).size;
  const stints: Stint[] = [];
  for (const [index, launch] of launches.entries()) {
    const stint = stints.at(-1);
    const beginsPeriod = index % sorties === 0;
    // The shift may end within this period, so the one before it stands for it.
    const fitsPeriod = ({ launches: flown, usedSeconds, endsAt }: Stint): boolean => {
      const before = launches.slice(index - sorties, index);
      const periodSeconds = launch.takeOff - before[0].takeOff;
      return (
        flown.length % sorties === 0 && usedSeconds + drainOf(before, endsAt - periodSeconds) <= endurance
      );
    };
    const fitsFlight = stint && stint.usedSeconds + drainOf([launch], stint.endsAt) <= endurance;
    if (fitsFlight && (!beginsPeriod || fitsPeriod(stint))) {
      stint.launches.push(launch);
      stint.usedSeconds += drainOf([launch], stint.endsAt);
      stint.endsAt = launch.landing;
    } else {
      stints.push({
        launches: [launch],
        usedSeconds: launch.landing - launch.takeOff,
        endsAt: launch.landing,
      });
    }
  }
  return stints;
}

/** In order of their first take-off. */
function stintsOf(launches: readonly Launch[], endurance: number): Stint[] {
  const drones = [...new Set(launches.map(({ drone }) => drone))];
  const ownLaunches = (drone: number): Launch[] => launches.filter((launch) => launch.drone === drone);
  return drones
    .flatMap((drone) => stintsOfDrone(ownLaunches(drone), endurance))
    .sort((a, b) => a.launches[0].takeOff - b.launches[0].takeOff);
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
