import { readdirSync, readFileSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it, onTestFinished } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { memorySource } from '../../solver/model/memory-source.ts';
import { readModel } from '../../solver/model/read-model.ts';
import { openProject } from '../../solver/node/project-files.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import { packProject, parseProject, PROJECT_VERSION } from '../../solver/project/project-file.ts';

const FIXTURES = new URL('fixtures/', import.meta.url);
const saved = readFileSync(new URL('version-1.skyrounds', FIXTURES));
const project = await parseProject(saved, 'saved.skyrounds');

function withEntry(path: string, change: (text: string) => string | Uint8Array): Uint8Array {
  const entries = unzipSync(saved);
  const changed = change(strFromU8(entries[path]));
  return zipSync({ ...entries, [path]: typeof changed === 'string' ? strToU8(changed) : changed });
}

/** Without compression, a changed byte of a vertex still unpacks. */
function withChangedVertex(): Uint8Array {
  const bytes = Buffer.from(zipSync(unzipSync(saved), { level: 0 }));
  bytes[bytes.indexOf('\nv ') + 4] ^= 1;
  return bytes;
}

describe('a saved file of each format version', () => {
  const versions = Array.from({ length: PROJECT_VERSION }, (_, index) => `version-${index + 1}.skyrounds`);

  it('is kept', () => {
    expect(readdirSync(FIXTURES).sort()).toEqual(versions);
  });

  it.each(versions)(
    '%s opens with its settings, and a plan that still passes against its model',
    async (name) => {
      const { files, settings, planned } = await parseProject(readFileSync(new URL(name, FIXTURES)), name);
      expect(settings).toMatchObject({
        origin: { latitude: 52.0116 },
        zones: [{ volume: { name: 'Scaffold' }, latency: 420 }],
      });
      const planner = new Planner(await readModel(memorySource(files)));
      expect(planned && (await planner.verify(planned.plan)).passed).toBe(true);
    },
  );
});

it('refuses to pack marks that could not be read back', () => {
  const settings = { launch: [120_000, 0] as [number, number] };
  expect(() => packProject({ ...project, settings })).toThrow('Launch site is not valid');
});

describe('parseProject', () => {
  it('gives back all that was packed', async () => {
    const files = [
      ...project.files,
      { path: 'textures/Façade nord.png', data: Uint8Array.of(1, 2, 3) },
      { path: '../metadata.xml', data: Uint8Array.of(4) },
      { path: 'empty.mtl', data: new Uint8Array() },
    ];
    const whole = { ...project, files, settings: { ...project.settings, endurance: null } };
    expect(await parseProject(packProject(whole), 'a.skyrounds')).toEqual(whole);
  });

  it('reads a project.json that an editor saved as UTF-16', async () => {
    const bytes = withEntry('project.json', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'));
    expect(await parseProject(bytes, 'a.skyrounds')).toEqual(project);
  });

  it.each([
    ['is empty', () => new Uint8Array(), /it is empty/],
    ['is some other file', () => strToU8('v 0 0 0'), /not a whole ZIP archive/],
    ['is some other archive', () => zipSync({ 'a.txt': strToU8('a') }), /holds no project\.json/],
    [
      'has lost its model',
      () => zipSync({ 'project.json': unzipSync(saved)['project.json'] }),
      /holds no files\/chapel\.obj/,
    ],
    [
      'has a changed vertex that only the checksum shows',
      withChangedVertex,
      /files\/chapel\.obj is not as it was saved/,
    ],
    [
      'has a setting out of range',
      () => withEntry('project.json', (text) => text.replace('"latency": 420', '"latency": 0')),
      /Priority zones/,
    ],
    [
      'has a damaged plan',
      () => withEntry('project.json', (text) => text.replace('"period"', '"perod"')),
      /drones\.0\.period/,
    ],
    [
      'is newer',
      () => withEntry('project.json', (text) => text.replace('"version": 1', '"version": 2')),
      /newer Skyrounds/,
    ],
  ])('names the file and the cause when it %s', async (_what, bytes, cause) => {
    const parsed = parseProject(bytes(), 'a.skyrounds');
    await expect(parsed).rejects.toThrow(InputError);
    await expect(parsed).rejects.toThrow(/^a\.skyrounds /);
    await expect(parsed).rejects.toThrow(cause);
  });

  it('gives the same project or an InputError, wherever a byte changes or the file is cut', async () => {
    async function parsedUnlessRefused(bytes: Uint8Array): Promise<unknown> {
      try {
        return await parseProject(bytes, 'a.skyrounds');
      } catch (error) {
        return error instanceof InputError ? project : error;
      }
    }
    const property = fc.asyncProperty(
      fc.nat(saved.length - 1),
      fc.integer({ min: 1, max: 255 }),
      async (at, flip) => {
        expect(await parsedUnlessRefused(Uint8Array.from(saved).with(at, saved[at] ^ flip))).toEqual(project);
        await expect(parseProject(saved.subarray(0, at), 'a.skyrounds')).rejects.toThrow(InputError);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 600 });
  });
});

it('openProject hands over the plan only while the settings are those that made it', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'skyrounds-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const path = join(folder, 'a.skyrounds');
  await writeFile(path, saved);
  expect((await openProject(path)).plan).toEqual(project.planned?.plan);
  await writeFile(path, packProject({ ...project, settings: { ...project.settings, clearance: 8 } }));
  expect(await openProject(path)).toMatchObject({ settings: { clearance: 8 }, plan: undefined });
  await expect(openProject(join(folder, 'gone.skyrounds'))).rejects.toThrow(/no such file/);
});
