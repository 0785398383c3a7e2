import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { crewFigures } from '../../solver/plan/crew-figures.ts';
import { patternOf } from '../../solver/plan/pattern.ts';
import { spanOf, timetable } from '../../solver/plan/timetable.ts';
import { sortiesOf } from '../../solver/plan/track.ts';
import { buildPlan } from '../export/plans.ts';

describe('a timetable', () => {
  it('flies each sortie of a survey once, however long or short the shift', () => {
    for (const length of [60, 1e5]) {
      const plan = {
        ...buildPlan({ drones: 2, sorties: 3, photos: 4 }),
        once: true,
        shift: { length, chargeTime: 3600 },
      };
      for (const drone of plan.drones) drone.offset = 0;
      const airSeconds = plan.drones
        .flatMap(sortiesOf)
        .reduce((sum, points) => sum + (points.at(-1)?.t ?? 0) - points[0].t, 0);
      expect(crewFigures(plan, timetable(plan))).toMatchObject({
        drones: 2,
        flights: 6,
        photos: 24,
        airSeconds: expect.closeTo(airSeconds),
      });
    }
  });

  it('covers a whole cycle where nothing falls due within a shift', () => {
    const plan = { ...buildPlan({ drones: 1, sorties: 3 }), shift: { length: 60, chargeTime: 60 } };
    expect(spanOf(plan)).toEqual({ kind: 'calendar', seconds: plan.drones[0].period });
    expect(
      timetable(plan)
        .launches.map(({ sortie }) => sortie)
        .sort(),
    ).toEqual([0, 1, 2]);
  });

  it('has a pattern that gives back every launch and every battery change', () => {
    const recipes = fc.record({
      seed: fc.nat(),
      sorties: fc.integer({ min: 1, max: 3 }),
      photos: fc.integer({ min: 1, max: 4 }),
    });
    const property = fc.property(recipes, fc.integer({ min: 600, max: 6000 }), (recipe, endurance) => {
      const plan = {
        ...buildPlan({ ...recipe, limits: { endurance } }),
        shift: { length: 20_000, chargeTime: 3600 },
      };
      const schedule = timetable(plan);
      const pattern = patternOf(schedule);
      expect(pattern).toHaveLength(2 * recipe.sorties);
      for (const { drone, sortie, takeOff, count, everySeconds, batteryRule } of pattern) {
        const own = schedule.launches.filter((launch) => launch.drone === drone && launch.sortie === sortie);
        expect(own.map((launch) => launch.takeOff)).toEqual(
          own.map((_, lap) => expect.closeTo(takeOff + lap * everySeconds)),
        );
        expect(own).toHaveLength(count);
        const every =
          { fresh: 1, 'stays in': 0, 'fresh, then stays in': count }[batteryRule] ??
          Number(/\d+$/.exec(batteryRule));
        expect(own.map((launch) => !launch.keepsBattery)).toEqual(own.map((_, lap) => lap % every === 0));
      }
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });
});
