import { expect, it } from 'vitest';
import { normalize, type Vec3 } from '../../solver/geometry/vector.ts';
import { seededRandom } from '../../solver/random.ts';
import { DEFAULT_VIEW_PARAMETERS as USUAL } from '../../solver/views/parameters.ts';
import { forSurface } from '../../solver/views/raggedness.ts';
import { packSamples } from '../../solver/views/surface.ts';

const random = seededRandom(4);
const anyWay = (): Vec3 => normalize([random() - 0.5, random() - 0.5, random() - 0.5]);
const WAYS = Array.from({ length: 12 }, anyWay);

it.each([
  { surface: 'a dome', isRagged: false, normalAt: (way: Vec3) => way },
  { surface: 'a lattice of flat members', isRagged: false, normalAt: () => WAYS[Math.floor(12 * random())] },
  { surface: 'the crown of a tree', isRagged: true, normalAt: anyWay },
])('widens the margin of the links on $surface: $isRagged', ({ isRagged, normalAt }) => {
  const samples = Array.from({ length: 8000 }, anyWay).map((way) => ({
    position: way.map((part) => 10 * part) as Vec3,
    normal: normalAt(way),
    triangle: 0,
  }));
  const { linking } = forSurface(USUAL, packSamples(samples, 0.16), 12);
  expect(linking.registeringSteradians > USUAL.linking.registeringSteradians).toBe(isRagged);
});
