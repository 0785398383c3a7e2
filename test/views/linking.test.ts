import { expect, it } from 'vitest';
import type { Vec3 } from '../../solver/geometry/vector.ts';
import { linkViewpoints } from '../../solver/views/linking/link-viewpoints.ts';
import { unlinkedCount, watchLinks } from '../../solver/views/linking/starts.ts';
import { CoverageObjective } from '../../solver/views/objective.ts';
import { candidateGrid } from '../../solver/views/positions.ts';
import { visibilityFrom } from '../../solver/views/sampled-subject.ts';
import { Selection } from '../../solver/views/selection.ts';
import { sampledSubjectOf, TOWER } from '../scenes.ts';

it('adds links round a corner between two walls that were each photographed head-on', async () => {
  const sampled = await sampledSubjectOf([TOWER]);
  const east: Vec3[] = [
    [22, -3, 12],
    [22, 0, 14],
    [22, 3, 12],
  ];
  const north: Vec3[] = [
    [-3, 20, 12],
    [0, 20, 14],
    [3, 20, 12],
  ];
  const { positions } = candidateGrid(
    sampled,
    { quality: 'standard', viewpoints: undefined, gridSpacing: 3 },
    0,
  );
  const candidates = await visibilityFrom(
    sampled,
    sampled.visible,
    [...east, ...north, ...positions].map((position) => ({ position })),
    {},
  );
  const { visible, optics, parameters } = sampled;
  const objective = new CoverageObjective(visible, 3, 12, parameters.objective);
  const selection = new Selection(candidates, objective, optics, parameters);
  for (let candidate = 0; candidate < 6; candidate++) selection.add(selection.aimFrom(candidate));
  expect([east, north].map(([place]) => unlinkedCount(selection, place))).toEqual([3, 3]);

  await linkViewpoints(selection, 100, {});
  expect([east, north].map(([place]) => unlinkedCount(selection, place))).toEqual([0, 0]);
  const links = [...selection.viewpoints].slice(6);
  expect(links.length).toBeLessThan(8);
  expect(links.some(({ position: [x, y] }) => x > 10 && y > 8)).toBe(true);

  const hasLostLinks = watchLinks(selection);
  expect(hasLostLinks()).toBe(false);
  for (const link of links) selection.remove(link);
  expect(hasLostLinks()).toBe(true);
});
