import { expect, it } from 'vitest';
import type { Vec3 } from '../../solver/geometry/vector.ts';
import { linkShots, unlinkedCount, watchLinks } from '../../solver/views/linking.ts';
import { candidateGrid } from '../../solver/views/positions.ts';
import { Selection } from '../../solver/views/selection.ts';
import { look } from '../../solver/views/survey.ts';
import { Worth } from '../../solver/views/worth.ts';
import { surveyOf, TOWER } from '../scenes.ts';

it('bridges round a corner between two walls that were each shot head-on', async () => {
  const survey = await surveyOf([TOWER]);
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
    survey,
    { quality: 'standard', viewpoints: undefined, gridSpacing: 3 },
    0,
  );
  const sights = await look(
    survey,
    survey.visible,
    [...east, ...north, ...positions].map((position) => ({ position })),
    {},
  );
  const selection = new Selection(sights, new Worth(survey.visible, 3, 12), survey.optics, 1);
  for (let candidate = 0; candidate < 6; candidate++) selection.add(selection.bestShot(candidate));
  expect([east, north].map(([place]) => unlinkedCount(selection, place))).toEqual([3, 3]);

  await linkShots(selection, 100, {});
  expect([east, north].map(([place]) => unlinkedCount(selection, place))).toEqual([0, 0]);
  const bridges = [...selection.shots].slice(6);
  expect(bridges.length).toBeLessThan(8);
  expect(bridges.some(({ position: [x, y] }) => x > 10 && y > 8)).toBe(true);

  const hasLostLinks = watchLinks(selection);
  expect(hasLostLinks()).toBe(false);
  for (const bridge of bridges) selection.remove(bridge);
  expect(hasLostLinks()).toBe(true);
});
