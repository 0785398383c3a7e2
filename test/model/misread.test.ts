// Models that come out tilted, the wrong size or far away when a reader believes all that their files say.
import { gzipSync } from 'fflate';
import proj4 from 'proj4';
import { describe, expect, it } from 'vitest';
import { transformPoint } from '../../solver/geometry/affine.ts';
import { sizeOf } from '../../solver/geometry/bounds.ts';
import { add, distance, scale, type Vec3 } from '../../solver/geometry/vector.ts';
import { axesAt, toEastNorth, toLatLon, type LatLon } from '../../solver/georef/tangent-plane.ts';
import { placeModel } from '../../solver/model/placement.ts';
import { resolveSettings, type Settings } from '../../solver/settings/settings.ts';
import {
  block,
  cityJson,
  glb,
  ifcText,
  joined,
  moved,
  objText,
  read,
  type Files,
  type Polygons,
} from './model-fixtures.ts';

const BOX = block([-20, -10, 0], [40, 20, 12]);
const yUp = ([x, y, z]: Vec3): Vec3 => [x, z, -y];
const glbOf = async (polygons: Polygons) => glb(await read({ 'a.obj': objText(polygons) }));

async function place(files: Files, settings: Settings = {}) {
  const model = await read(files);
  const placement = await placeModel(model, resolveSettings(settings));
  const awayM = (from: LatLon): number =>
    placement.georeference ? Math.hypot(...toEastNorth(from, placement.georeference)) : NaN;
  return {
    ...placement,
    model,
    awayM,
    size: sizeOf(placement.bounds),
    said: [...model.warnings, ...placement.warnings].join(' '),
  };
}

/** East, north, up and the origin of a site, in Earth-centred coordinates. */
function frameAt(site: LatLon): Vec3[] {
  const { east, north, up } = axesAt(site);
  return [
    east,
    north,
    up,
    proj4('WGS84', '+proj=geocent +datum=WGS84', [site.longitude, site.latitude, 150]) as Vec3,
  ];
}

describe('Earth-centred coordinates', () => {
  it.each([
    [47.5, 19.05],
    [-33.9, 151.2],
    [51.5, 0.001],
  ])('stand upright at %d, %d', async (latitude, longitude) => {
    const [east, north, up, origin] = frameAt({ latitude, longitude });
    const centred = moved(BOX, ([x, y, z]) =>
      [scale(east, x), scale(north, y), scale(up, z)].reduce(add, origin),
    );
    const { size, awayM, said } = await place({ 'a.obj': objText(centred) });
    expect(distance(size, [40, 20, 12])).toBeLessThan(0.01);
    expect(awayM({ latitude, longitude })).toBeLessThan(0.01);
    expect(said).toContain('Earth-centred');
  });

  it("are not found in a map's, which may be as far from zero as the Earth's surface", async () => {
    const { georeference, size } = await place({
      'a.obj': objText(moved(BOX, (point) => add(point, [500_000, 6_358_600, 20]))),
    });
    expect([georeference, size]).toEqual([null, [40, 20, 12]]);
  });
});

it('refuses a mesh in degrees until its system is given', async () => {
  const site = { latitude: 47.4, longitude: 8.5 };
  const corners = BOX.points.map(
    (point) => `v ${toLatLon(site, point).longitude} ${toLatLon(site, point).latitude} ${point[2]}\n`,
  );
  const files = { 'a.obj': corners.join('') + objText({ ...BOX, points: [] }) };
  await expect(place(files)).rejects.toThrow('degrees');
  const { size, awayM } = await place(files, { crs: 'EPSG:4326' });
  expect(distance(size, [40, 20, 12]) + awayM(site)).toBeLessThan(0.01);
});

it('stands a glTF on z when its y is a northing', async () => {
  const { up, said } = await place({
    'a.glb': await glbOf(moved(BOX, (point) => add(point, [100_000, 400_000, 5]))),
  });
  expect([up, said]).toEqual(['z', expect.stringContaining('up axis')]);
});

it('warns of map coordinates that have lost digits, and of no others', async () => {
  const onMap = moved(BOX, ([x, y, z]) => [442_713.37 + x + y / 7, 5_444_321.11 + y - x / 7, 118.35 + z]);
  const printed = (digits: number) => ({
    'a.obj': objText(
      moved(onMap, (point) => point.map((value) => Number(value.toPrecision(digits))) as Vec3),
    ),
  });
  expect((await place(printed(6))).said).toContain('steps of 10 ');
  expect((await place(printed(7))).said).toContain('steps of 1 ');
  expect((await place(printed(10))).said).toBe('');
  expect(
    (await place({ 'a.obj': objText(moved(BOX, (point) => add(point, [500_000, 5_400_000, 0.5]))) })).said,
  ).toBe('');
});

it('reads a mesh that is given twice only once, or refuses it', async () => {
  const [text, shifted] = [objText(BOX), objText(moved(BOX, (point) => add(point, [4, 3, 0])))];
  expect((await read({ 'a.obj': text, 'copy.obj': text })).indices).toHaveLength(36);
  expect((await read({ 'a.obj': text, 'a_geo.obj': shifted })).bounds.min).toEqual([-16, -7, 0]);
  await expect(read({ 'a.obj': text, 'b.obj': shifted })).rejects.toThrow('same mesh twice');
});

it('does not take a speck below a scan for the ground', async () => {
  const { bounds, up, said } = await place({
    'a.obj': objText(joined(block([0, 0, 0], [20, 12, 9], false), block([3, 3, -30], [0.1, 0.1, 0.1]))),
  });
  expect([up, bounds.max[2], said]).toEqual(['z', expect.closeTo(9), expect.stringContaining('--ground')]);
});

it('reads a CityJSON sequence, whose features each count their own vertices', async () => {
  const first = JSON.parse(cityJson(BOX)) as { vertices: Vec3[] };
  const second = { ...first, vertices: first.vertices.map((vertex) => add(vertex, [100_000, 0, 0])) };
  const lines = [
    { ...first, CityObjects: {}, vertices: [] },
    ...[first, second].map((city) => ({ ...city, type: 'CityJSONFeature' })),
  ];
  const text = lines.map((line) => JSON.stringify(line)).join('\n');
  expect((await place({ 'a.city.jsonl': text })).size).toEqual([140, 20, 12]);
  await expect(read({ 'a.city.jsonl': text.slice(0, -9) })).rejects.toThrow('line 3');
});

describe('IFC', () => {
  const UTM = '+proj=utm +zone=32 +datum=WGS84';
  const system = (unit = '$'): string =>
    `#49=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#50=IFCPROJECTEDCRS('EPSG:32632',$,$,$,$,$,${unit});`;
  const conversion = (scaleText: string): string =>
    `#51=IFCMAPCONVERSION(#3,#50,500000.,5400000.,0.,1.,0.,${scaleText});`;
  const point = (at: string): string => `#60=IFCCARTESIANPOINT((${at}));#61=IFCAXIS2PLACEMENT3D(#60,$,$);`;
  const withWallAt = (at: string, extra: string): string =>
    ifcText(point(at) + extra).replace('PLACEMENT($,#2)', 'PLACEMENT($,#61)');
  const withWorldAt = (at: string, extra: string): string =>
    ifcText(point(at) + extra).replace('1.E-05,#2', '1.E-05,#61');
  const foot =
    "#47=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(0.3048),#49);#48=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'METRE',#47);";
  const sets = `#70=IFCPROPERTYSINGLEVALUE('Eastings',$,IFCLENGTHMEASURE(500000.),$);#71=IFCPROPERTYSINGLEVALUE('Northings',$,IFCLENGTHMEASURE(5400000.),$);
#72=IFCPROPERTYSET('a',$,'EPset_MapConversion',$,(#70,#71));#73=IFCPROPERTYSINGLEVALUE('Name',$,IFCLABEL('EPSG:32632'),$);#74=IFCPROPERTYSET('b',$,'EPset_ProjectedCRS',$,(#73));`;
  const rigid = '#51=IFCRIGIDOPERATION(#3,#50,IFCLENGTHMEASURE(500000.),IFCLENGTHMEASURE(5400000.),0.);';

  it.each<[string, string, number, RegExp]>([
    ['a scale that holds the unit', ifcText(system() + conversion('0.001')), 0, /^$/],
    ['that scale the wrong way round', ifcText(system('#49') + conversion('1000.')), 0, /^$/],
    ['no map unit and no scale', ifcText(system() + conversion('$')), 0, /map unit/],
    ['a metre that is a foot', ifcText(foot + system('#48') + conversion('$')), 0, /map unit/],
    [
      'the scale of its grid',
      withWallAt('5000000.,0.,0.', system('#49') + conversion('0.0009996')),
      4998,
      /^$/,
    ],
    ['a world coordinate system', withWorldAt('100000.,0.,0.', system('#49') + conversion('$')), -100, /^$/],
    ['its place twice', withWallAt('500000000.,5400000000.,0.', system('#49') + conversion('$')), 0, /twice/],
    [
      'its place twice, in its context',
      withWorldAt('500000000.,5400000000.,0.', system('#49') + conversion('$')),
      0,
      /twice/,
    ],
    ['property sets', ifcText(sets), 0, /map unit/],
    ['a rigid operation', ifcText(system('#49') + rigid).replace("'IFC4'", "'IFC4X3_ADD2'"), 0, /^$/],
  ])('is placed with %s', async (_, text, eastM, warning) => {
    const { awayM, model } = await place({ 'a.ifc': text });
    const [longitude, latitude] = proj4(UTM, 'WGS84', [500_005 + eastM, 5_400_000.15]);
    expect(awayM({ latitude, longitude })).toBeLessThan(0.01);
    expect(model.warnings.join()).toMatch(warning);
  });

  it('is turned by its true north, unless a heading is given', async () => {
    const files = { 'a.ifc': ifcText('#60=IFCDIRECTION((-1.,0.));').replace('1.E-05,#2,$', '1.E-05,#2,#60') };
    const northward = async (settings: Settings) =>
      transformPoint((await place(files, settings)).modelToLocal, [0, 0.15, 0])[1];
    expect([await northward({}), await northward({ heading: 0 })]).toEqual([
      expect.closeTo(5),
      expect.closeTo(0),
    ]);
  });

  it('leaves out the clearance round an element', async () => {
    const space =
      "#60=IFCEXTRUDEDAREASOLID(#9,#2,#10,9000.);#61=IFCSHAPEREPRESENTATION(#3,'Clearance','SweptSolid',(#60));";
    expect(
      (await read({ 'a.ifc': ifcText(space).replace('$,(#12)', '$,(#12,#61)') })).bounds.max[2],
    ).toBeCloseTo(3);
  });
});

describe('3D Tiles', async () => {
  const [hall, coarse] = await Promise.all(
    [BOX, block([0, 0, 0], [500, 500, 90])].map((part) => glbOf(moved(part, yUp))),
  );
  const shift = (x: number): number[] => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, 0, 1];
  const tileset = (root: object): string => JSON.stringify({ asset: { version: '1.0' }, root });

  function b3dm(content: Uint8Array, centre: Vec3): Uint8Array {
    const table = Buffer.from(JSON.stringify({ BATCH_LENGTH: 0, RTC_CENTER: centre }).padEnd(61));
    const header = new Uint32Array([
      0x6d643362,
      1,
      28 + table.length + content.length,
      table.length,
      0,
      0,
      0,
    ]);
    return Buffer.concat([Buffer.from(header.buffer), table, content]);
  }

  it('are the finest tiles, through nested tilesets and every transform, in their place on Earth', async () => {
    const site = { latitude: 22.5, longitude: 114 };
    const transform = frameAt(site).flatMap((column, index) => [...column, Number(index === 3)]);
    const children = [
      { content: { uri: 'hall.glb' }, transform: shift(-30) },
      { content: { url: 'Block%20A/tileset.json?v=1' }, transform: shift(10) },
    ];
    const { size, awayM, said } = await place({
      'site/tileset.json': tileset({
        transform,
        refine: 'REPLACE',
        content: { uri: 'coarse.glb' },
        children,
      }),
      'site/coarse.glb': coarse,
      'site/hall.glb': gzipSync(hall),
      'site/Block A/tileset.json': tileset({ transform: shift(15), content: { uri: '../tiles/a.b3dm' } }),
      'site/tiles/a.b3dm': b3dm(hall, [5, 0, 0]),
    });
    expect(distance(size, [100, 20, 12]) + awayM(site)).toBeLessThan(0.01);
    expect(said).toBe('');
  });

  it('keep a tile to which its children only add', async () => {
    const root = {
      refine: 'ADD',
      content: { uri: 'a.glb' },
      children: [{ transform: shift(60), content: { uri: 'a.glb' } }],
    };
    expect((await place({ 'tileset.json': tileset(root), 'a.glb': hall })).size).toEqual([100, 20, 12]);
  });

  it.each([
    ['missing', { content: { uri: 'gone.glb' } }],
    ['outside its folder', { content: { uri: '../a.glb' } }],
    ['includes itself', { content: { uri: 'tileset.json' } }],
    ['implicit tiling', { content: { uri: '{level}.glb' }, implicitTiling: {} }],
    ['holds points', { content: { uri: 'a.pnts' } }],
  ])('are refused: %s', async (cause, root) => {
    await expect(
      read({ 'site/tileset.json': tileset(root), 'a.glb': hall, 'site/a.pnts': 'pnts....' }),
    ).rejects.toThrow(cause);
  });
});
