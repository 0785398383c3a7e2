import fc from 'fast-check';
import { expect, it } from 'vitest';
import { batteryLabel, shareBatteries } from '../../solver/plan/batteries.ts';
import type { Launch } from '../../solver/plan/launch.ts';

const RULES = { endurance: 1800, turnaround: 180, chargeTime: 4800 };

/** Each drone's flights, as the seconds on the pad before each and the seconds in the air. */
function launchesOf(fleet: [number, number][][]): Launch[] {
  const launches = fleet.flatMap((flights, drone) => {
    let landing = 0;
    return flights.map(([onPad, aloft]): Launch => {
      const takeOff = landing + onPad;
      landing = takeOff + aloft;
      return { drone, sortie: 0, takeOff, landing, pad: [0, 0, 0], battery: 0, keepsBattery: false };
    });
  });
  return launches.sort((a, b) => a.takeOff - b.takeOff);
}

it('leaves a battery in through short flights, counting the time on the pad', () => {
  // Three flights of 9 min fit 30 min, but not with a quarter of two waits of 8 min.
  const labelsWith = (onPad: number) => {
    const launches = launchesOf([Array.from({ length: 4 }, () => [onPad, 540])]);
    shareBatteries(launches, RULES);
    return launches.map(batteryLabel);
  };
  expect(labelsWith(180)).toEqual(['1', '1, stays in', '1, stays in', '2']);
  expect(labelsWith(480)).toEqual(['1', '1, stays in', '2', '2, stays in']);
});

it('never flies a battery past its endurance, in two drones, or before it is charged', () => {
  const flight = fc.tuple(fc.integer({ min: 180, max: 7000 }), fc.integer({ min: 30, max: 1800 }));
  const fleet = fc.array(fc.array(flight, { minLength: 1, maxLength: 12 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(fleet, (flights) => {
    const launches = launchesOf(flights);
    const count = shareBatteries(launches, RULES);
    expect(new Set(launches.map(({ battery }) => battery)).size).toBe(count);

    const states = new Map<number, { last: Launch; flown: number }>();
    const misused = launches.filter((launch) => {
      const { battery, drone, takeOff, landing, keepsBattery } = launch;
      const { last, flown = 0 } = states.get(battery) ?? {};
      const total = (keepsBattery ? flown : 0) + landing - takeOff;
      states.set(battery, { last: launch, flown: total });
      const previous = launches.findLast((other) => other.drone === drone && other.takeOff < takeOff);
      const isAtHand = keepsBattery
        ? last === previous
        : !last || last.landing + RULES.chargeTime + RULES.turnaround <= takeOff;
      return !isAtHand || total > RULES.endurance;
    });
    expect(misused).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
