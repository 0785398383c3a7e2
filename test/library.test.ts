import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as library from '../solver/index.ts';
import { objOf, TOWER } from './scenes.ts';

it('offers a planner of two methods', () => {
  expect(Object.getOwnPropertyNames(library.Planner.prototype)).toEqual(['constructor', 'plan', 'verify']);
});

it('exports these names, which later releases must keep', () => {
  expect(Object.keys(library).sort()).toEqual([
    'InfeasibleError',
    'InputError',
    'Planner',
    'SkyroundsError',
    'VerificationError',
    'exportPlan',
    'memorySource',
    'openFlownFiles',
    'openModelFiles',
    'parsePlan',
    'readModel',
    'review',
    'solve',
    'threadPool',
  ]);
});

it('solves an instance', async () => {
  const instance = {
    travel: [
      [0, 1, 1],
      [1, 0, 2],
      [1, 2, 0],
    ],
    latency: [2, 4, 4],
  };
  expect(await library.solve(instance)).toMatchObject({ robots: 1, lowerBound: 1 });
  await expect(library.solve(instance, { algorithm: 'quick' as 'best' })).rejects.toThrow(
    'no algorithm "quick"',
  );
});

it.each([
  [1, 'qgc-px4'],
  [2, 'qgc-ardupilot'],
] as const)('reads, verifies and exports a plan of format version %i, whole', async (version, format) => {
  const stored = JSON.parse(
    readFileSync(new URL(`plan/fixtures/plan-v${version}.json`, import.meta.url), 'utf8'),
  );
  const plan = library.parsePlan(stored);
  expect(plan).toMatchObject(stored);

  const model = await library.readModel(
    library.memorySource([{ path: 'tower.obj', data: new TextEncoder().encode(objOf([TOWER])) }]),
  );
  expect((await new library.Planner(model).verify(plan)).passed).toBe(true);
  expect(
    library.exportPlan(plan, [format]).files.filter(({ path }) => path.endsWith('.plan')).length,
  ).toBeGreaterThan(0);

  plan.drones[0].track[1].position[2] += 0.01;
  expect(() => library.exportPlan(plan, [format])).toThrow(library.VerificationError);
});
