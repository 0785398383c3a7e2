import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { sizeOf } from '../../solver/geometry/bounds.ts';
import { toEastNorth, toLatLon } from '../../solver/georef/tangent-plane.ts';
import { surfaceArea } from '../../solver/model/measure.ts';
import { readOutlines } from '../../solver/model/outlines/read-outlines.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import { terrainBox, terrainSetting } from '../../solver/pipeline/site-terrain.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { read, type Files } from './model-fixtures.ts';

const SITE = { latitude: 52, longitude: 4 };

/** A closed ring in degrees, from a box in metres. */
function ring(west: number, south: number, width: number, depth: number, site = SITE): number[][] {
  return [
    [0, 0],
    [width, 0],
    [width, depth],
    [0, depth],
    [0, 0],
  ].map(([x, y]) => {
    const { latitude, longitude } = toLatLon(site, [west + x, south + y]);
    return [longitude, latitude];
  });
}

const HALL = ring(-20, -10, 40, 20);
const feature = (rings: number[][][], properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Polygon', coordinates: rings },
});
const collection = (...features: object[]): string => JSON.stringify({ type: 'FeatureCollection', features });
const kml = (inner: string, z = 0): string =>
  `<kml><Document><Placemark><name>A &amp; B</name><Polygon>${inner}<outerBoundaryIs><LinearRing><coordinates>
  ${HALL.map((corner) => [...corner, z].join(', ')).join('\n')}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></Document></kml>`;
const ABOVE_GROUND = kml('<altitudeMode>relativeToGround</altitudeMode>', 12);

async function placed(files: Files, settings: Settings = {}) {
  const result = await new Planner(await read(files)).place(settings);
  const area = surfaceArea({ ...result.mesh, positions: Float64Array.from(result.mesh.positions) });
  return { ...result, area, size: sizeOf(result.placement.bounds).map((side) => Number(side.toFixed(2))) };
}

describe('footprints', () => {
  it.each<[string, string | Uint8Array]>([
    ['a.geojson', JSON.stringify(feature([HALL], { height: 12 }))],
    [
      'a.json',
      collection(feature([HALL.toReversed()], { tags: { 'building:levels': '3', 'roof:height': '3 m' } })),
    ],
    [
      'a.geojson',
      collection(
        feature([HALL], { HEIGHT: `39' 4"`, name: null }),
        feature([ring(0, 0, 1, 1)], { height: '3;12,0' }),
      ),
    ],
    ['a.kml', ABOVE_GROUND],
    ['a.kmz', zipSync({ 'doc.kml': strToU8(ABOVE_GROUND) })],
  ])('in %s become a block of the right size, in its place', async (name, content) => {
    const { size, placement } = await placed({ [name]: content });
    expect(size).toEqual([40, 20, 12]);
    expect(placement.georeference).toMatchObject({
      latitude: expect.closeTo(52, 7),
      longitude: expect.closeTo(4, 7),
      altitude: null,
    });
  });

  it('keep a courtyard open, and may lie across the antimeridian', async () => {
    const site = { latitude: -17, longitude: 180 };
    const { area } = await placed({
      'a.geojson': collection(
        feature([ring(-20, -10, 40, 20, site), ring(-5, -5, 10, 10, site)], { height: 10 }),
      ),
    });
    expect(area).toBeCloseTo(800 - 100 + 1200 + 400, 0);
  });

  it('cover all that lies between the corners of an outline that crosses itself', async () => {
    const { area, model } = await placed({
      'a.geojson': collection(feature([[0, 2, 1, 3].map((at) => HALL[at])], { height: 10 })),
    });
    expect(area).toBeCloseTo(800 + 1200, 0);
    expect(model.warnings.join()).toContain('sides cross');
  });

  it('need a height, which serves only those that have none', async () => {
    const files = { 'a.geojson': collection(feature([HALL]), feature([ring(30, 0, 5, 5)], { height: 30 })) };
    await expect(placed(files)).rejects.toMatchObject({
      setting: 'height',
      message: expect.stringContaining('1 of the 2'),
    });
    expect((await placed(files, { height: 9 })).area).toBeCloseTo(800 + 120 * 9 + 25 + 20 * 30, 0);
    await expect(placed({ 'a.kml': kml('', 400) })).rejects.toMatchObject({ setting: 'height' });
  });

  it('can be moved by an origin, and keep their size', async () => {
    const { size } = await placed(
      { 'a.kml': ABOVE_GROUND },
      { origin: { latitude: 10, longitude: 10 }, heading: 90, height: 15 },
    );
    expect(size).toEqual([20, 40, 15]);
  });

  it('each stand on their own part of sloping terrain', async () => {
    const planner = new Planner(
      await read({
        'a.geojson': collection(
          feature([ring(-60, 0, 20, 20)], { height: 9 }),
          feature([ring(40, 0, 20, 20)], { height: 9 }),
        ),
      }),
    );
    const heightAt = (latitude: number, longitude: number): number =>
      500 + 0.3 * toEastNorth(SITE, { latitude, longitude })[0];
    const terrain = terrainSetting(
      'hill.tif',
      { heightAt, cellMetres: 30, warnings: [] },
      terrainBox((await planner.place({})).placement, []),
    );
    const roofs = new Set(
      (await planner.place({ terrain })).mesh.positions.filter((z, at) => at % 3 === 2 && z > 0),
    );
    expect([...roofs]).toEqual([expect.closeTo(6 + 9, 1), expect.closeTo(36 + 9, 1)]);
  });

  it('are verified at the height that they were planned with', async () => {
    const files = { 'a.kml': kml('') };
    const { plan } = await new Planner(await read(files)).plan({
      height: 6,
      viewpoints: 4,
      quality: 'draft',
      once: true,
    });
    const checker = new Planner(await read(files));
    expect((await checker.verify(plan)).passed).toBe(true);
    const taller = { ...plan, model: plan.model && { ...plan.model, shapedBy: { height: 200 } } };
    expect((await checker.verify(taller)).passed).toBe(false);
  });

  it.each([
    ['a.kml', ABOVE_GROUND.slice(0, -20), 'ends before its XML'],
    ['a.kml', ABOVE_GROUND.replace('3.9', 'x'), 'no longitude and latitude'],
    ['a.kmz', 'PK not an archive', 'not a whole ZIP'],
    ['a.geojson', '{"type":"Point","coordinates":[4,52]}', 'no polygon'],
    ['a.geojson', collection(feature([[[4]]])), 'Feature 1'],
  ])('are refused in a bad %s', async (name, content, cause) => {
    await expect(read({ [name]: content })).rejects.toThrow(cause);
  });
});

it('gives outlines with their names and heights, in degrees whatever their system', async () => {
  const fromKml = await readOutlines('a.kml', strToU8(ABOVE_GROUND));
  expect(fromKml.outlines).toMatchObject([{ name: 'A & B', heightM: 12, rings: [{ length: 4 }] }]);
  // The origin of the Dutch grid is the church tower of Amersfoort.
  const onGrid = {
    ...feature([
      [
        [155_000, 463_000],
        [155_010, 463_000],
        [155_000, 463_010],
      ],
    ]),
    crs: { properties: { name: 'urn:ogc:def:crs:EPSG::28992' } },
  };
  const { outlines } = await readOutlines('a.geojson', strToU8(JSON.stringify(onGrid)));
  expect(outlines[0].rings[0][0]).toEqual({
    latitude: expect.closeTo(52.15517, 4),
    longitude: expect.closeTo(5.3872, 4),
  });
});

it('reads the names of a KML file in the code page that it declares', async () => {
  const text = `<?xml version="1.0" encoding="windows-1251"?>${ABOVE_GROUND.replace('A &amp; B', '\xc4\xee\xec')}`;
  expect((await readOutlines('a.kml', Buffer.from(text, 'latin1'))).outlines[0].name).toBe('Дом');
});
