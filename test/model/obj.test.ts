import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { surfaceArea } from '../../solver/model/measure.ts';
import { memorySource } from '../../solver/model/memory-source.ts';
import { readModel } from '../../solver/model/read-model.ts';
import type { Model, ModelSource } from '../../solver/model/types.ts';
import { ENCODINGS } from '../text/encodings.ts';
import { HALL, HALL_AREA, objText, read } from './model-fixtures.ts';

const CLEAN = `o Église\n${objText(HALL)}`;
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
const PNG = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');

function inChunks(bytes: Uint8Array, size: number, sizeBytes = bytes.length): ModelSource {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  return {
    files: [{ name: 'a.obj', sizeBytes, chunks }],
    companion: async () => undefined,
    list: async () => [],
  };
}

const geometry = ({ positions, indices, objects }: Model): unknown => [[...positions], [...indices], objects];

describe('the OBJ reader', () => {
  it('cuts a concave face without overfilling it', async () => {
    const model = await read({ 'HALL.OBJ': CLEAN });
    expect(surfaceArea(model)).toBeCloseTo(HALL_AREA, 9);
    expect(model).toMatchObject({ bounds: { min: [0, 0, 0], max: [30, 20, 8] }, warnings: [] });
    expect(model.objects).toEqual([{ name: 'Église', firstTriangle: 0, triangleCount: 20 }]);
  });

  it('gives every star-shaped polygon its true area, in any plane and far from zero', async () => {
    const radii = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 4, maxLength: 30 });
    const property = fc.asyncProperty(radii, fc.nat(2), fc.boolean(), async (lengths, axis, reversed) => {
      const step = (2 * Math.PI) / lengths.length;
      const points = lengths.map((radius, corner) => {
        const point = [radius * Math.cos(corner * step) + 5e6, radius * Math.sin(corner * step) + 4e5, 7];
        return [point[axis], point[(axis + 1) % 3], point[(axis + 2) % 3]] as [number, number, number];
      });
      const face = lengths.map((_, corner) => (reversed ? lengths.length - 1 - corner : corner));
      const model = await read({ 'a.obj': objText({ points, faces: [face] }) });
      const wedges = lengths.map(
        (radius, corner) => (radius * lengths[(corner + 1) % lengths.length] * Math.sin(step)) / 2,
      );
      expect(surfaceArea(model)).toBeCloseTo(
        wedges.reduce((sum, area) => sum + area),
        1,
      );
      expect(model.indices).toHaveLength(3 * (lengths.length - 2));
    });
    await fc.assert(property, { seed: 2 });
  });

  it('reads the same in any encoding, line ending, dialect and size of chunk', async () => {
    const dialects: ((text: string) => string)[] = [
      (text) => text.replace(/^([vf].*)$/gm, '  $1  # note'),
      (text) => text.replace(/(\d) /g, '$1\t '),
      (text) => text.replace(/(\d) (?=\d)/g, '$1 \\\n '),
      (text) => text.replaceAll('.', ','),
      (text) => text.replace(/^f.*/gm, (face) => face.replace(/\d+/g, (index) => `${Number(index) - 13}//1`)),
      (text) => text.replace(/^v.*/gm, '$& 1 0 0\nvn 0 \\\n 0 1\nvt 0 0'),
      (text) => `# C:\\models\\\n${text}l 1 2\np 3\ns off`,
      (text) => text.trimEnd(),
    ];
    const expected = geometry(await read({ 'a.obj': CLEAN }));
    const property = fc.asyncProperty(
      fc.constantFrom(...dialects),
      fc.constantFrom('\n', '\r\n', '\r', '\r\r\n'),
      fc.constantFrom(...Object.values(ENCODINGS)),
      fc.integer({ min: 1, max: 700 }),
      async (dialect, ending, encode, size) => {
        const bytes = encode(dialect(`# ${'-'.repeat(600)}\n${CLEAN}`).replaceAll('\n', ending));
        expect(geometry(await readModel(inChunks(bytes, size)))).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each([
    ['', 'a.obj is empty'],
    ['Dear reader,\nthis is a letter.\n', 'holds no mesh'],
    [TRIANGLE, 'no faces'],
    [`${TRIANGLE}f 1 2 4\n`, 'line 4, has an index out of range'],
    [`${TRIANGLE}f 0 1 2\n`, 'line 4, has an index out of range'],
    [`${TRIANGLE}f 1 2 -4\n`, 'line 4, has an index out of range'],
    [`${TRIANGLE}f 1 2 4294967297\n`, 'line 4, has an index out of range'],
    [`${TRIANGLE}f 1 2 2.5\n`, 'line 4, has a face whose index'],
    [`${TRIANGLE}f 1 \\\r\n2 3\r\nf 1 2`, 'line 6, has a face with fewer'],
    [`${TRIANGLE}f 1 2 \\`, 'line 4, is continued'],
    ['v 0 0 0\nv 1 nan 0\n', 'line 2, has a value that is not a finite number: v 1 nan 0'],
    ['v 1e999 0 0\n', 'line 1, has a value'],
    ['v 0 0 1.#QNAN\n', 'line 1, has a value'],
    ['v 0 0\n', 'line 1, has too few'],
    ['v 1 234,5 5 678,5 9\n', 'line 1'],
    [`v 1,234 0.5 0\n${TRIANGLE}f 1 2 3\n`, 'comma in a number on line 1'],
    [`${TRIANGLE}\u00a0v 1 1 1\nf 1 2 3\n`, 'line 4, is damaged'],
    [`${TRIANGLE}f 1 2 3\n\0\0\0\0`, 'line 5, is damaged'],
    [`${TRIANGLE}f 1 2 3\nsurf 0 1 0 1 1 2 3\n`, 'line 5, has a free-form'],
    [`${TRIANGLE}${TRIANGLE}f 1 2 3`, 'cut short'],
  ])('names the cause of fault %#', async (text, cause) => {
    await expect(read({ 'a.obj': text })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(cause),
    });
  });

  it('warns of a file that was cut between lines', async () => {
    const { warnings } = await read({ 'a.obj': `${TRIANGLE}${TRIANGLE}f 1 2 3\n` });
    expect(warnings).toEqual([expect.stringContaining('may be incomplete')]);
  });

  it('warns of a long file that stops within a line, though every vertex is used', async () => {
    const { warnings } = await read({ 'a.obj': TRIANGLE + '\nf 1 2 3'.repeat(300) });
    expect(warnings).toEqual([expect.stringContaining('no line break')]);
  });

  it('takes the units that a header states', async () => {
    const { declared } = await read({ 'a.obj': `# File units = inches\n${CLEAN}` });
    expect(declared?.units).toBe('in');
  });

  it('refuses a file over the limit before reading it', async () => {
    await expect(readModel(inChunks(new Uint8Array(0), 1, 5e9))).rejects.toThrow('over the limit of 4 GB');
  });

  it('reports progress, and stops when cancelled', async () => {
    const cancel = new AbortController();
    const fractions: number[] = [];
    const onProgress = ({ fraction }: { fraction: number }): void => {
      if (fractions.push(fraction) === 3) cancel.abort(new Error('cancelled'));
    };
    const source = inChunks(Buffer.from(CLEAN), 20);
    await expect(readModel(source, { signal: cancel.signal, onProgress })).rejects.toThrow('cancelled');
    expect(fractions).toEqual([20, 40, 60].map((bytes) => bytes / source.files[0].sizeBytes));
  });
});

describe('materials', () => {
  const quad = 'v 4 0 0\nv 1 1 0\nv 0 4 0\nv 0 0 0\nvt 1 0\nvt .25 .25\nvt 0 1\nvt 0 0\n';
  const obj = `mtllib My Hall.mtl\n${quad}usemtl brick\nf 1/1 2/2 3/3 4/4\nusemtl paint\nf 1 2 4\n`;
  const mtl =
    'newmtl brick\r\nKd 0 0 0\r\nmap_Kd -s 1 1 1 C:\\Users\\me\\Brick Wall.PNG\r\nnewmtl paint\r\nKd 1 0,5 0\r\n';

  it('come with colours, textures, and coordinates that follow a re-cut face', async () => {
    const { appearance, positions, indices } = await read(
      { 'a.obj': obj, 'my hall.mtl': mtl, 'brick wall.png': PNG },
      true,
    );
    expect(appearance?.materials).toMatchObject([
      { texture: { mimeType: 'image/png' } },
      { colour: [1, 0.5, 0] },
    ]);
    expect(appearance?.ranges.map((range) => range.triangleCount)).toEqual([2, 1]);
    const fromPositions = [...indices.subarray(0, 6)].flatMap((index) => [
      positions[3 * index] / 4,
      positions[3 * index + 1] / 4,
    ]);
    expect([...(appearance?.cornerUvs ?? [])].slice(0, 12)).toEqual(fromPositions);
  });

  it('draw no complaint when they are missing', async () => {
    expect(await read({ 'a.obj': obj }, true)).toMatchObject({ appearance: undefined, warnings: [] });
  });

  it('may be vertex colours', async () => {
    const { appearance } = await read(
      { 'a.obj': `${TRIANGLE.replaceAll('\n', ' 1 0 0.2\n')}f 1 2 3\n` },
      true,
    );
    expect([...(appearance?.vertexColours ?? [])].slice(0, 3)).toEqual([255, 0, 51]);
  });

  it('are read from blobs too', async () => {
    const model = await readModel(memorySource([{ path: 'a.obj', data: new Blob([CLEAN]) }]));
    expect(model.indices).toHaveLength(60);
  });
});
