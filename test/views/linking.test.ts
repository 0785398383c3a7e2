import { expect, it } from 'vitest';
import type { Vec3 } from '../../solver/geometry/vector.ts';
import { addSpareLinks, linkViewpoints } from '../../solver/views/linking/link-viewpoints.ts';
import { partsOf } from '../../solver/views/linking/parts.ts';
import { growFrom, startingPlaces, unlinkedCount, watchLinks } from '../../solver/views/linking/starts.ts';
import { CoverageObjective } from '../../solver/views/objective.ts';
import { candidateGrid } from '../../solver/views/positions.ts';
import { visibilityFrom } from '../../solver/views/sampled-subject.ts';
import { coverSurface } from '../../solver/views/select-viewpoints.ts';
import { Selection } from '../../solver/views/selection.ts';
import { sampledSubjectOf, TOWER, type Block } from '../scenes.ts';

/** Three photos of every surface, with no links. */
async function covering(blocks: Block[]): Promise<Selection> {
  const sampled = await sampledSubjectOf(blocks, { standoff: 12 });
  const { visible, optics, parameters } = sampled;
  const { positions, spacingM } = candidateGrid(
    sampled,
    { quality: 'standard', viewpoints: undefined, gridSpacing: undefined },
    0,
  );
  const candidates = await visibilityFrom(
    sampled,
    visible,
    positions.map((position) => ({ position })),
    {},
  );
  const selection = new Selection(
    candidates,
    new CoverageObjective(visible, 3, 12, parameters.objective),
    optics,
    parameters,
  );
  await coverSurface(selection, undefined, spacingM, {});
  return selection;
}

const HOUSE: Block = { min: [0, 0, 0], max: [20, 12, 9] };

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

it.each([
  { apart: 'far apart', gapM: 80, partCount: 2 },
  { apart: 'that one place sees, but no one photo', gapM: 30, partCount: 1 },
])(
  'links each of two houses $apart by itself, and spends no links between them',
  async ({ gapM, partCount }) => {
    const alone = await covering([HOUSE]);
    await linkViewpoints(alone, 1000, {});
    const selection = await covering([HOUSE, { min: [20 + gapM, 0, 0], max: [40 + gapM, 12, 9] }]);
    expect(partsOf(selection)).toHaveLength(partCount);

    await linkViewpoints(selection, 1000, {});
    const { viewpoints } = selection;
    expect(viewpoints.size).toBeLessThan(2.4 * alone.viewpoints.size);
    for (const place of startingPlaces(viewpoints, 2))
      expect(viewpoints.size - unlinkedCount(selection, place)).toBeGreaterThan(viewpoints.size / 3);
  },
);

it('adds spare links, until no one photo holds the model together', async () => {
  const selection = await covering([HOUSE]);
  const { viewpoints, reconstruction, parameters } = selection;
  await linkViewpoints(selection, 1000, {});
  const photos = [...viewpoints];
  const places = startingPlaces(photos, parameters.spareLinks.starts);
  const mostLeftOut = (): number => {
    reconstruction.enoughScore = parameters.spareLinks.scoreAfterLoss;
    const counts = photos.flatMap((lost) => {
      const others = [...viewpoints].filter((photo) => photo !== lost);
      return places.map((place) => others.length - growFrom(place, others, reconstruction).registered.size);
    });
    reconstruction.enoughScore = 1;
    return Math.max(...counts);
  };
  expect(mostLeftOut()).toBeGreaterThan(5);

  await addSpareLinks(selection, photos, { most: 1000, pace: async () => undefined });
  expect(mostLeftOut()).toBe(0);
  expect(viewpoints.size).toBeLessThan(1.5 * photos.length);
});
