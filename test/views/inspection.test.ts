import { expect, it } from 'vitest';
import { dot, type Vec3 } from '../../solver/geometry/vector.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import { seededRandom } from '../../solver/random.ts';
import { withoutSteps } from '../../solver/views/smooth-steps.ts';
import { packSamples, sampleAt, type OrientedPoint } from '../../solver/views/surface.ts';
import { AS_DRAWN, modelOf, TOWER } from '../scenes.ts';

it('an inspection shows each surface once, from within its range, in fewer photos than a draft', async () => {
  const planner = new Planner(await modelOf([TOWER]));
  const settings = { ...AS_DRAWN, once: true, range: 14 };
  const { plan } = await planner.plan({ ...settings, quality: 'inspection' });
  const draft = await planner.plan({ ...settings, quality: 'draft' });
  expect(plan.coverage).toMatchObject({
    wantedViews: 1,
    coveredShare: expect.toSatisfy((share) => share > 0.95),
  });
  expect(plan.shooting?.range).toBe(14);
  expect(plan.viewpoints.length).toBeLessThan(0.7 * draft.plan.viewpoints.length);
  await expect(planner.plan({ ...settings, standoff: 20 })).rejects.toMatchObject({ setting: 'range' });
});

it('a staircase of cubes is sampled as the slope that it stands for', async () => {
  const random = seededRandom(1);
  const steps = Array.from({ length: 20_000 }, (): OrientedPoint => {
    const [step, along, across] = [Math.floor(20 * random()), random(), 20 * random()];
    return random() < 0.5
      ? { position: [step + along, across, step + 1], normal: [0, 0, 1] }
      : { position: [step, across, step + along], normal: [-1, 0, 0] };
  });
  const smooth = await withoutSteps(packSamples(steps, 0.04), 1, random, async () => {});
  const slope: Vec3 = [-Math.SQRT1_2, 0, Math.SQRT1_2];
  const points = Array.from({ length: smooth.count }, (_, index) => sampleAt(smooth, index));
  const inner = points.filter(({ position }) => position[0] > 3 && position[0] < 16);

  expect(smooth.count / steps.length).toBeCloseTo(Math.SQRT1_2, 1);
  expect(Math.min(...inner.map(({ normal }) => dot(normal, slope)))).toBeGreaterThan(0.95);
  // No step hides a sample: each lies over the plane of their edges.
  expect(Math.min(...inner.map(({ position }) => dot(position, slope)))).toBeGreaterThan(Math.SQRT1_2);
});
