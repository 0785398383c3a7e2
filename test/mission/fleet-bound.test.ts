import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Planner } from '../../solver/pipeline/planner.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { AS_DRAWN, modelOf, TOWER } from '../scenes.ts';

const planner = new Planner(await modelOf([TOWER]));

it('no fixed fleet beats the lower bound, even at the very latencies that it meets', async () => {
  let tight = 0;
  const anySettings = fc.record({
    viewpoints: fc.constantFrom(1, 4, 12),
    launch: fc.constantFrom<Settings['launch']>(undefined, [-45, 30], [0, -120]),
    endurance: fc.constantFrom(null, 400, 1800),
    turnaround: fc.constantFrom(20, 180),
    reserve: fc.constantFrom(0, 10),
    drones: fc.integer({ min: 1, max: 3 }),
  });
  const property = fc.asyncProperty(anySettings, async (chosen) => {
    const settings = { ...AS_DRAWN, ...chosen, separation: null };
    const atLatency = (seconds: number) =>
      planner.plan({ ...settings, minLatency: seconds, meanLatency: seconds });
    const met = Math.max(10, ...(await atLatency(300)).verification.achievedLatency);
    const { plan } = await atLatency(met + 0.01);
    expect(plan.fleet?.lowerBound).toBeLessThanOrEqual(chosen.drones);
    if (chosen.drones > 1 && (plan.fleet?.lowerBound ?? 0) > 1) tight++;
  });
  await fc.assert(property, { seed: 9, numRuns: 16, endOnFailure: true });
  expect(tight).toBeGreaterThan(2);
});

it('one drone is enough wherever one drone meets the latencies from the nearest pad', async () => {
  const settings: Settings = { ...AS_DRAWN, viewpoints: 1, launch: [-45, 30] };
  const { verification } = await planner.plan({ ...settings, drones: 1 });
  const seconds = verification.achievedLatency[0] + 0.1;
  const { plan } = await planner.plan({ ...settings, minLatency: seconds, meanLatency: seconds });
  expect([plan.drones.length, plan.fleet?.lowerBound]).toEqual([1, 1]);
});
