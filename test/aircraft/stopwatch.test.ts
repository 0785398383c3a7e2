import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dynamicsOfLimits } from '../../solver/aircraft/flight-time.ts';
import { fitToStopwatch } from '../../solver/aircraft/stopwatch.ts';
import type { Limits } from '../../solver/plan/plan.ts';
import { sortiesOf } from '../../solver/plan/track.ts';
import { buildPlan } from '../export/plans.ts';

function sortieWith(limits: Partial<Limits>, seed = 1) {
  const plan = buildPlan({ seed, drones: 1, sorties: 1, photos: 20, limits: { yawRate: 200, ...limits } });
  const [points] = sortiesOf(plan.drones[0]);
  const seconds = ((points.at(-1)?.t ?? 0) - points[0].t) / (1 + plan.limits.reserve);
  return { points, dynamics: dynamicsOfLimits(plan.limits), seconds };
}

it('settings that are fitted to one sortie predict another of that aircraft', () => {
  const property = fc.property(fc.double({ min: 0.5, max: 2.5, noNaN: true }), (factor) => {
    const truth = { acceleration: 2 * factor, jerk: factor ** 2 };
    const { points, dynamics } = sortieWith({});
    const { settings } = fitToStopwatch(points, dynamics, sortieWith(truth).seconds);
    expect(sortieWith(settings, 2).seconds / sortieWith(truth, 2).seconds).toBeCloseTo(1, 2);
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

it('refuses a time that no aircraft could take, such as minutes given as seconds', () => {
  const { points, dynamics, seconds } = sortieWith({});
  expect(() => fitToStopwatch(points, dynamics, seconds / 60)).toThrow(/No aircraft flies this sortie/);
});
