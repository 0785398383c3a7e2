import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { placeModel } from '../../solver/model/placement.ts';
import { resolveSettings } from '../../solver/settings/settings.ts';
import { ENCODINGS } from '../text/encodings.ts';
import { HALL, objText, read, type Files } from './model-fixtures.ts';

const MESH = objText(HALL);
const WKT =
  'PROJCS["WGS 84 / UTM zone 32N",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS ' +
  '84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],' +
  'PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],' +
  'PARAMETER["central_meridian",9],PARAMETER["scale_factor",0.9996],' +
  'PARAMETER["false_easting",500000],PARAMETER["false_northing",0],UNIT["metre",1]]';
const xml = (system: string, origin = '442710, 5444300, 0'): string =>
  `<?xml version="1.0"?>\n<ModelMetadata>\n<!-- <SRS>old</SRS> ` +
  `-->\n<SRS>${system}</SRS>\n<SRSOrigin>${origin}</SRSOrigin>\n</ModelMetadata>`;

const LAYOUTS: Record<string, [mesh: string, sidecars: Record<string, string>]> = {
  OpenDroneMap: [
    'odm_texturing/a.obj',
    { 'odm_georeferencing/coords.txt': 'WGS84 UTM 32N\n442710 5444300\n1 2 3\n' },
  ],
  'older OpenDroneMap': [
    'odm_texturing_25d/a.obj',
    {
      'odm_georeferencing/coords.txt': 'WGS84 UTM 32N\n442711 5444301\n',
      'odm_georeferencing/odm_georeferencing_model_geo.txt':
        '+proj=utm +zone=32 +datum=WGS84\t\n442710.0 5444300.0\n',
    },
  ],
  PIX4Dmapper: [
    '2_densification/3d_mesh/site_simplified_3d_mesh.obj',
    {
      '1_initial/params/site_offset.xyz': '442710.000 5444300.000 0.000',
      '1_initial/params/site_wkt.prj': WKT,
    },
  ],
  'Pix4D, moved beside the mesh, among other projects': [
    'site_mesh.obj',
    {
      'SITE_OFFSET.XYZ': '442710,0 5444300,0 0,0\n',
      'other_offset.xyz': '1 2 3',
      'site_wkt.prj': WKT,
      'cloud.xyz': '1 2 3',
    },
  ],
  ContextCapture: ['Data/tile/tile.obj', { 'metadata.xml': xml('EPSG:32632+5773') }],
  'DJI Terra': [
    'terra_obj/block/block.obj',
    { 'terra_obj/metadata.xml': xml(WKT.replaceAll('"', '&quot;')) },
  ],
  Metashape: ['site.obj', { 'site.xml': xml('EPSG::32632', '442710,5444300,0') }],
};

async function placeOf(files: Files, settings = {}): Promise<unknown> {
  const { georeference } = await placeModel(await read(files), resolveSettings(settings));
  return georeference && [georeference.latitude.toFixed(8), georeference.longitude.toFixed(8)];
}

const TRUTH = await placeOf({ 'a.obj': MESH, 'a_offset.xyz': '442710 5444300 0' }, { crs: 'EPSG:32632' });

describe('sidecars', () => {
  it('put the mesh at its offset', () => {
    expect((TRUTH as string[]).map(Number)).toEqual([expect.closeTo(49.149, 3), expect.closeTo(8.2146, 3)]);
  });

  it.each(Object.entries(LAYOUTS))('of %s are found, in any encoding', async (_, [mesh, sidecars]) => {
    expect(await placeOf({ [mesh]: MESH, ...sidecars })).toEqual(TRUTH);
    const expected = (await read({ [mesh]: MESH, ...sidecars })).declared?.place;
    for (const encode of Object.values(ENCODINGS)) {
      const saved = Object.entries(sidecars).map(([path, text]) => [
        path,
        encode(text.replaceAll('\n', '\r\n')),
      ]);
      expect((await read({ [mesh]: MESH, ...Object.fromEntries(saved) })).declared?.place).toEqual(expected);
    }
  });

  it('take latitude first in an ENU frame, and add the offset', async () => {
    const place = await placeOf({
      'a.obj': MESH,
      'metadata.xml': xml('ENU:35.76484,-120.76987', '-15,-10,0'),
    });
    expect(place).toEqual(['35.76484000', '-120.76987000']);
  });

  it('ask for the system when they give only an offset, and yield to an origin', async () => {
    const model = await read({ 'a.obj': MESH, 'a_offset.xyz': '442710 5444300 0' });
    expect(await placeModel(model, resolveSettings({}))).toMatchObject({
      georeference: null,
      warnings: [expect.stringContaining('no coordinate system')],
    });
    const origin = { latitude: 1, longitude: 2 };
    expect(await placeOf({ 'a.obj': MESH, 'metadata.xml': xml('EPSG:32632') }, { origin })).toEqual([
      '1.00000000',
      '2.00000000',
    ]);
  });

  it('give their units to a model that is placed by its origin', async () => {
    const model = await read({ 'a.obj': MESH, 'metadata.xml': xml('EPSG:2263', '987000,212000,0') });
    const { bounds } = await placeModel(model, resolveSettings({ origin: { latitude: 1, longitude: 2 } }));
    expect(bounds.max[2]).toBeCloseTo(8 * 0.3048);
  });

  it("pass over other programs' files of the same names", async () => {
    expect(
      await placeOf({
        'a.obj': MESH,
        'metadata.xml': '<book/>',
        'coords.txt': '1 2\n',
        'a.xyz': '1 2 3\n'.repeat(500),
      }),
    ).toBeNull();
  });

  it.each<Files>([
    { 'coords.txt': 'WGS84 UTM 32N\n' },
    { 'a_wkt.prj': '' },
    { 'a_offset.xyz': '442,710.0 5,444,300.0 0' },
    { 'metadata.xml': xml('EPSG:32632', '442710,5,5444300,5,0') },
    { 'metadata.xml': '<ModelMetadata><SRS>EPSG:32' },
  ])('are named when damaged, case %#', async (sidecar) => {
    await expect(read({ 'a.obj': MESH, ...sidecar })).rejects.toThrow(
      `The sidecar ${Object.keys(sidecar)[0]}`,
    );
  });

  it('give a place or an InputError, however they are damaged', async () => {
    const model = { 'site.obj': 'v 0 0 0\nv 9 0 0\nv 0 9 9\nf 1 2 3\n' };
    const sidecars = [
      ['site.xml', xml('EPSG:32632')],
      ['site.xml', xml(WKT)],
      ['coords.txt', '+proj=utm +zone=32 +datum=WGS84\n442710 5444300'],
    ];
    const property = fc.asyncProperty(
      fc.constantFrom(...sidecars),
      fc.nat(),
      fc.nat(8),
      fc.string({ maxLength: 3 }),
      async ([path, text], at, removed, added) => {
        const damaged = text.slice(0, at % text.length) + added + text.slice((at % text.length) + removed);
        const outcome = await placeOf({ ...model, [path]: damaged }).then(String, (error: Error) =>
          error.name === 'InputError' ? 'refused' : error,
        );
        expect(outcome).toMatch(/^(refused|null|-?[\d.]+,-?[\d.]+)$/);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 80 });
  });
});

describe('tiles', () => {
  it('become one model, each at its own offset and under its own name', async () => {
    const tiles = { 'a/a.obj': MESH, 'a/metadata.xml': xml('EPSG:32632'), 'b/b.obj': MESH };
    const model = await read({ ...tiles, 'b/metadata.xml': xml('EPSG:32632', '442810,5444300,0') });
    expect(model.bounds).toEqual({ min: [0, 0, 0], max: [130, 20, 8] });
    expect(model.objects).toEqual(
      ['a', 'b'].map((name, tile) => ({ name, firstTriangle: 20 * tile, triangleCount: 20 })),
    );
    await expect(read({ ...tiles, 'b/metadata.xml': xml('EPSG:32633') })).rejects.toThrow(
      'declare different',
    );
  });
});
