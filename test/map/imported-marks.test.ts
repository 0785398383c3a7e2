import fc from 'fast-check';
import { expect, it } from 'vitest';
import { polygonDistance } from '../../solver/geometry/polygon.ts';
import type { Vec2 } from '../../solver/geometry/vector.ts';
import { footprintDistance, volumeTop, type Volume } from '../../solver/geometry/volume.ts';
import { toLatLon } from '../../solver/georef/tangent-plane.ts';
import { importFence, importKeepOuts, type ImportSite } from '../../solver/map/imported-marks.ts';
import type { Placement } from '../../solver/model/types.ts';
import { groundOf } from '../../solver/site/ground.ts';

const ORIGIN = { latitude: 52, longitude: 179.9995, altitude: null, source: 'origin' };
const site: ImportSite = {
  placement: { georeference: ORIGIN, bounds: { min: [-10, -10, 0], max: [10, 10, 10] } } as Placement,
  ground: groundOf(
    { west: -1000, south: -1000, cellM: 1000, columns: 2, rows: 2 },
    Float32Array.of(0, 7, 0, 7),
    new Uint8Array(4),
  ),
  ceiling: 120,
};

const square = (x: number, y: number, half: number): Vec2[] => [
  [x - half, y - half],
  [x + half, y - half],
  [x + half, y + half],
  [x - half, y + half],
];

function geoJson(polygons: Vec2[][][], properties = {}): Uint8Array {
  const degrees = (ring: Vec2[]) =>
    [...ring, ring[0]]
      .map((corner) => toLatLon(ORIGIN, corner))
      .map(({ latitude, longitude }) => [longitude, latitude]);
  const features = polygons.map((rings) => ({
    type: 'Feature',
    properties,
    geometry: { type: 'Polygon', coordinates: rings.map(degrees) },
  }));
  return Buffer.from(JSON.stringify({ type: 'FeatureCollection', features }));
}

const keepOutsOf = async (...rings: Vec2[][]): Promise<Volume[]> =>
  (await importKeepOuts('a.geojson', geoJson([rings]), site)).keepOuts;
const isCovered = (volumes: Volume[], x: number, y: number): boolean =>
  volumes.some((volume) => footprintDistance(volume, x, y) <= 0);

it('covers all of any polygon, tangled ones too', async () => {
  const metres = fc.integer({ min: -200, max: 200 });
  const rings = fc.uniqueArray(fc.tuple(metres, metres), { minLength: 3, maxLength: 9, selector: String });
  const property = fc.asyncProperty(rings, async (ring) => {
    const volumes = await keepOutsOf(ring);
    const lattice = Array.from({ length: 1600 }, (_, at): Vec2 => [
      10 * (at % 40) - 195,
      10 * Math.floor(at / 40) - 195,
    ]);
    const inside = lattice.filter(([x, y]) => polygonDistance(ring, x, y) < 0);
    expect([...ring, ...inside].filter(([x, y]) => !isCovered(volumes, x, y))).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});

it('leaves a hole and the inside of a bend free, and makes a circle a cylinder', async () => {
  expect(isCovered(await keepOutsOf(square(0, 0, 100), square(0, 0, 60)), 40, 40)).toBe(false);
  const bend = await keepOutsOf([
    [0, 0],
    [100, 0],
    [100, 10],
    [10, 10],
    [10, 100],
    [0, 100],
  ]);
  expect([isCovered(bend, 20, 20), isCovered(bend, 5, 95)]).toEqual([false, true]);
  const circle = Array.from({ length: 36 }, (_, at): Vec2 => [
    30 * Math.cos((at * Math.PI) / 18),
    30 * Math.sin((at * Math.PI) / 18),
  ]);
  expect(await keepOutsOf(circle)).toMatchObject([{ shape: 'cylinder', radius: 30.1 }]);
});

it('stands a keep-out on the ground, up to its height or else the ceiling', async () => {
  const [given] = (await importKeepOuts('a.geojson', geoJson([[square(50, 0, 5)]], { height: 30 }), site))
    .keepOuts;
  expect([given.base[2], volumeTop(given)]).toEqual([7, 37]);
  expect((await keepOutsOf(square(-50, 0, 5))).map(volumeTop)).toEqual([120]);
});

it('says what it leaves out, and refuses a file that is all elsewhere', async () => {
  const far = [square(9000, 0, 5)];
  const { warnings } = await importKeepOuts('a.geojson', geoJson([[square(50, 0, 5)], far]), site);
  expect(warnings[0]).toMatch(/Left out.*1 area/);
  await expect(importKeepOuts('a.geojson', geoJson([far]), site)).rejects.toThrow('No area');
});

it('takes the fence that lies round the model, and keeps out of its holes', async () => {
  const file = geoJson([[square(500, 0, 50)], [square(0, 0, 80), square(50, 50, 5)]]);
  const { geofence, keepOuts } = await importFence('a.geojson', file, site);
  expect(geofence).toEqual(square(0, 0, 80));
  expect(isCovered(keepOuts, 50, 50)).toBe(true);
  const twice = geoJson([[square(0, 0, 50)], [square(0, 0, 80)]]);
  await expect(importFence('a.geojson', twice, site)).rejects.toThrow('of which 2');
});
