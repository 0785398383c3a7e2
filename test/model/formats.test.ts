import { WebIO } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
} from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import fc from 'fast-check';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { describe, expect, it } from 'vitest';
import { add } from '../../solver/geometry/vector.ts';
import { surfaceArea } from '../../solver/model/measure.ts';
import { ENCODINGS } from '../text/encodings.ts';
import * as fixtures from './model-fixtures.ts';

const { HALL, HALL_AREA, read } = fixtures;
const ON_MAP = fixtures.moved(HALL, (point) => add(point, [300578.235, 5041258.061, 13.688]));
const hall = await read({ 'a.obj': fixtures.objText(HALL) });
const onMap = await read({ 'a.obj': fixtures.objText(ON_MAP) });

const SAVED: Record<string, string | Uint8Array> = {
  'a.obj': fixtures.objText(ON_MAP),
  'text.ply': fixtures.plyText(ON_MAP),
  'little.ply': fixtures.plyBinary(ON_MAP),
  'big.PLY': fixtures.plyBinary(ON_MAP, true),
  'text.stl': fixtures.stlText(onMap),
  'a.city.json': fixtures.cityJson(ON_MAP),
  'a.glb': await fixtures.glb(onMap),
};
const ALL: fixtures.Files = { ...SAVED, 'binary.stl': fixtures.stlBinary(hall) };

const near = (values: number[], digits = 3): unknown[] =>
  values.map((value) => expect.closeTo(value, digits));

describe('every format', () => {
  it.each(Object.keys(SAVED))('%s keeps seven-digit coordinates to the millimetre', async (name) => {
    const model = await read({ [name]: SAVED[name] });
    expect(model.bounds).toEqual({ min: near(onMap.bounds.min), max: near(onMap.bounds.max) });
    expect(surfaceArea(model)).toBeCloseTo(HALL_AREA, 3);
    expect(model.warnings).toEqual([]);
  });

  it.each(['text.ply', 'text.stl', 'a.city.json'])('%s reads the same in any encoding', async (name) => {
    for (const encode of Object.values(ENCODINGS)) {
      const model = await read({ [name]: encode(String(SAVED[name]).replaceAll('\n', '\r\n')) });
      expect(surfaceArea(model)).toBeCloseTo(HALL_AREA, 3);
    }
  });

  it.each(Object.entries<string | Uint8Array>({ ...ALL, 'a.ifc': fixtures.ifcText() }).slice(1))(
    '%s is refused when cut short',
    async (name, whole) => {
      for (const share of [0.05, 0.5, 0.9]) {
        const cut = Buffer.from(whole as string).subarray(0, Math.floor(share * whole.length));
        await expect(read({ [name]: cut })).rejects.toMatchObject({ name: 'InputError' });
      }
    },
  );

  it.each(Object.entries(ALL))(
    '%s gives a sound mesh or an InputError, however it is damaged',
    async (name, whole) => {
      const bytes = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0189-.,e/\\#\n\r []{}"vf')));
      const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.array(bytes, { maxLength: 4 })), {
        minLength: 1,
        maxLength: 4,
      });
      const property = fc.asyncProperty(edits, async (changes) => {
        const damaged = [...Buffer.from(whole as string)];
        for (const [at, removed, added] of changes)
          damaged.splice(at % damaged.length, removed % 2 ? added.length : removed, ...added);
        const verdict = await read({ [name]: Uint8Array.from(damaged) }, true).then(
          ({ positions, indices }) =>
            positions.every(Number.isFinite) && indices.every((index) => 3 * index < positions.length),
          (error: Error) => error.name === 'InputError' || error,
        );
        expect(verdict).toBe(true);
      });
      await fc.assert(property, { seed: 1, numRuns: 300 });
    },
  );

  it('refuses a file of another kind by name', () => {
    expect(() => read({ 'notes.txt': 'hello' })).toThrow('notes.txt is not a model');
  });
});

describe('STL and PLY', () => {
  it('welds the corners of a binary STL that begins like a text one', async () => {
    const model = await read({ 'a.stl': fixtures.stlBinary(hall) });
    expect([model.positions.length / 3, surfaceArea(model)]).toEqual([12, HALL_AREA]);
  });

  it('warns that single precision has rounded map coordinates', async () => {
    const { warnings } = await read({ 'a.stl': fixtures.stlBinary(onMap) });
    expect(warnings).toEqual([expect.stringContaining('steps of 0.5')]);
  });

  it('refuses a header that promises too much, before reading on', async () => {
    const text = fixtures.plyText(HALL).replace('element face 8', 'element face 900000000');
    await expect(read({ 'a.ply': text })).rejects.toThrow('limit of 30 million triangles');
  });

  it('reads vertex colours past properties that it does not use', async () => {
    const properties = [
      'float x',
      'float y',
      'float z',
      'float nx',
      'uchar red',
      'uchar green',
      'uchar blue',
    ];
    const header = `ply\nformat ascii 1.0\nelement vertex 3\n${properties.map((line) => `property ${line}\n`).join('')}`;
    const body = '0 0 0 nan 9 8 7\n1 0 0 0 0 0 0\n0 1 0 0 0 0 0\n3 0 1 2\n';
    const text = `${header}element face 1\nproperty list uchar int vertex_index\nend_header\n${body}`;
    expect((await read({ 'a.ply': text }, true)).appearance?.vertexColours?.slice(0, 3)).toEqual(
      Uint8Array.of(9, 8, 7),
    );
  });
});

describe('glTF', () => {
  it('decodes Draco and meshopt', async () => {
    await MeshoptEncoder.ready;
    const encoders = {
      'draco3d.encoder': await draco.createEncoderModule(),
      'meshopt.encoder': MeshoptEncoder,
    };
    const io = new WebIO()
      .registerExtensions([KHRDracoMeshCompression, EXTMeshoptCompression])
      .registerDependencies(encoders);
    const [first, second] = [fixtures.gltfDocument(hall), fixtures.gltfDocument(hall)];
    first.createExtension(KHRDracoMeshCompression).setRequired(true);
    second.createExtension(EXTMeshoptCompression).setRequired(true);
    for (const document of [first, second]) {
      expect(surfaceArea(await read({ 'a.glb': await io.writeBinary(document) }))).toBeCloseTo(HALL_AREA, 0);
    }
  });

  it('places every instance', async () => {
    const document = fixtures.gltfDocument(hall);
    const shifts = document
      .createAccessor()
      .setType('VEC3')
      .setArray(Float32Array.of(0, 0, 0, 100, 0, 0));
    const batch = document
      .createExtension(EXTMeshGPUInstancing)
      .createInstancedMesh()
      .setAttribute('TRANSLATION', shifts);
    document.getRoot().listNodes()[0].setExtension('EXT_mesh_gpu_instancing', batch);
    const model = await read({
      'a.glb': await new WebIO().registerExtensions([EXTMeshGPUInstancing]).writeBinary(document),
    });
    expect([model.bounds.max[0], surfaceArea(model)]).toEqual([130, 2 * HALL_AREA]);
  });

  it('reads its buffer from beside it, and from nowhere else', async () => {
    const { json, resources } = await new WebIO().writeJSON(fixtures.gltfDocument(hall));
    const [bytes] = Object.values(resources);
    const withUri = (uri: string): string =>
      JSON.stringify({
        ...json,
        buffers: [{ uri, byteLength: bytes.length }],
        images: [{ uri: 'gone.png' }],
      });
    const beside = await read(
      { 'site/a.gltf': withUri('h%C3%A5ll%201.bin'), 'site/håll 1.bin': bytes },
      true,
    );
    expect(surfaceArea(beside)).toBe(HALL_AREA);
    for (const uri of ['../a.bin', '%2E%2E/a.bin', '/a.bin', 'file:a.bin']) {
      await expect(read({ 'site/a.gltf': withUri(uri), 'a.bin': bytes })).rejects.toThrow(
        'missing or outside its folder',
      );
    }
  });

  it("takes OpenDroneMap's offset, and keeps z up", async () => {
    const { json, resources } = await new WebIO().writeJSON(fixtures.gltfDocument(hall));
    const centred = {
      ...json,
      extensionsRequired: ['CESIUM_RTC'],
      extensions: { CESIUM_RTC: { center: [442710, 5444300, 0] } },
    };
    const { declared } = await read({ 'a.gltf': JSON.stringify(centred), ...resources });
    expect(declared).toMatchObject({ up: 'z', place: { offset: [442710, 5444300, 0] } });
  });
});

describe('CityJSON', () => {
  it('takes the most detailed geometry, with its holes and templates, under the name of the building', async () => {
    const square = (side: number, inset: number): number[][] =>
      fixtures.block([inset, inset, 5], [side, side, 1]).points.slice(0, 4);
    const surface = (lod: string, ...rings: number[][]): object => ({
      type: 'MultiSurface',
      lod,
      boundaries: [rings],
    });
    const outline = [0, 1, 2, 3];
    const matrix = [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1];
    const city = {
      type: 'CityJSON',
      metadata: { referenceSystem: 'https://www.opengis.net/def/crs/EPSG/0/7415' },
      vertices: [...square(10, 0), ...square(4, 3)],
      'geometry-templates': { templates: [surface('1', outline)], 'vertices-templates': square(1, 0) },
      CityObjects: {
        court: { children: ['wing'], geometry: [surface('0', outline)] },
        wing: {
          parents: ['court'],
          geometry: [surface('1.2', outline), surface('2.2', outline, [7, 6, 5, 4])],
        },
        tree: {
          geometry: [
            { type: 'GeometryInstance', template: 0, boundaries: [0], transformationMatrix: matrix },
          ],
        },
      },
    };
    const model = await read({ 'a.json': JSON.stringify(city) });
    expect(surfaceArea(model)).toBe(100 - 16 + 4);
    expect(model.objects.map(({ name }) => name)).toEqual(['court', 'tree']);
    expect(model.declared?.place?.crs).toContain('7415');
  });
});

describe('IFC', () => {
  it('gives metres with z up, and leaves out rooms', async () => {
    const model = await read({ 'a.ifc': ENCODINGS['UTF-16LE with a mark'](fixtures.ifcText()) });
    expect(model.bounds).toEqual({ min: near([0, 0, 0]), max: near([10, 0.3, 3]) });
    expect(model.objects).toEqual([{ name: 'North wall', firstTriangle: 0, triangleCount: 12 }]);
  });

  it('takes its place from a map conversion, and never from the site', async () => {
    const conversion = `#50=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#52);\n#52=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#51=IFCMAPCONVERSION(#3,#50,442710.,5444300.,120.,0.,1.,0.001);`;
    const mapped = await read({ 'a.ifc': fixtures.ifcText(conversion) });
    expect(mapped.declared?.place).toMatchObject({
      crs: 'EPSG:25832',
      offset: [442710, 5444300, 120],
      rotation: 90,
    });
    expect(mapped.bounds.max).toEqual(near([10, 0.3, 3]));

    const site =
      "#50=IFCSITE('3YvctVUKr0kugbFTf53O9L',$,'Site',$,$,#14,$,$,.ELEMENT.,(42,21,0),(-71,-3,0),0.,$,$);";
    const sited = await read({ 'a.ifc': fixtures.ifcText(site) });
    expect(sited.declared?.place).toBeUndefined();
    expect(sited.warnings).toEqual([expect.stringContaining('42.3500000, -71.0500000')]);
  });
});
