import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { addInspectCommand } from '../../solver/cli/inspect-command.ts';
import { readModel } from '../../solver/model/read-model.ts';
import { openModelFiles } from '../../solver/node/model-files.ts';
import { HALL, HALL_AREA, moved, objText } from '../model/model-fixtures.ts';

const root = await mkdtemp(join(tmpdir(), 'skyrounds-models-'));
afterAll(() => rm(root, { recursive: true }));

const FILES = {
  'private.txt': 'not for models',
  'site/notes.txt': 'not for models',
  'site/metadata.xml': '<SRS>EPSG:32632</SRS><SRSOrigin>442710,5444300,0</SRSOrigin>',
  'site/Data/tuile é 1/TILE.OBJ': `o Nave\n${objText(HALL)}`,
  'site/Data/tuile é 1/tile.ply': 'the same model in another format',
  'site/Data/tuile é 1/Maps/Brick.png': 'texture',
  'site/Data/two/two.obj': objText(moved(HALL, ([x, y, z]) => [x + 30, y, z])),
};
for (const [path, text] of Object.entries(FILES)) {
  await mkdir(dirname(join(root, path)), { recursive: true });
  await writeFile(join(root, path), text);
}
const folder = join(root, 'site/Data/tuile é 1');
const mesh = join(folder, 'TILE.OBJ');

describe('openModelFiles', () => {
  it('opens a folder of tiles in one format, with their sidecar, and a file given twice once', async () => {
    const model = await readModel(await openModelFiles([join(root, 'site'), mesh]));
    expect(model.indices).toHaveLength(2 * 60);
    expect(model.declared?.place).toMatchObject({ crs: 'EPSG:32632' });
  });

  it('finds a companion as Windows would', async () => {
    const source = await openModelFiles([mesh]);
    expect(await source.companion(source.files[0], '.\\maps\\BRICK.PNG')).toMatchObject({ sizeBytes: 7 });
  });

  it("reads nothing outside the model's folder but its sidecars", async () => {
    const source = await openModelFiles([mesh]);
    const [file] = source.files;
    for (const path of [
      '../../notes.txt',
      'Maps/../../two/two.obj',
      '..\\..\\..\\private.txt',
      join(root, 'private.txt'),
      'Maps',
    ]) {
      expect(await source.companion(file, path), `${path} was read`).toBeUndefined();
    }
    expect(await source.list(file, '../..')).toEqual(['metadata.xml']);
    expect(await source.list(file, '../../..')).toEqual([]);
  });

  it.skipIf(process.platform === 'win32')('follows no link out of the folder', async () => {
    await symlink(join(root, 'private.txt'), join(folder, 'link.mtl'));
    await symlink(root, join(folder, 'door'));
    const source = await openModelFiles([mesh]);
    const [file] = source.files;
    expect(await source.companion(file, 'link.mtl')).toBeUndefined();
    expect(await source.companion(file, 'door/private.txt')).toBeUndefined();
    expect(await source.list(file, 'door')).toEqual([]);
  });

  it('says why a path holds no model', async () => {
    await expect(openModelFiles([join(root, 'gone.obj')])).rejects.toThrow('there is no such file');
    await expect(openModelFiles([join(folder, 'Maps')])).rejects.toThrow('holds no model');
    await expect(readModel(await openModelFiles([join(root, 'private.txt')]))).rejects.toThrow(
      'not in a model format',
    );
  });
});

describe('inspect', () => {
  async function inspect(...flags: string[]): Promise<string> {
    const program = new Command();
    addInspectCommand(program);
    const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
    try {
      await program.parseAsync(['inspect', mesh, ...flags], { from: 'user' });
      return log.mock.calls.join('\n');
    } finally {
      log.mockRestore();
    }
  }

  it('prints the figures of the file as JSON alone', async () => {
    expect(JSON.parse(await inspect('--json'))).toMatchObject({
      triangles: 20,
      area: HALL_AREA,
      bounds: { min: [0, 0, 0], max: [30, 20, 8] },
      up: 'z',
      units: 'm',
      objects: [{ name: 'Nave', triangles: 20 }],
    });
  });

  it('shows the size, the place and the objects, and refuses an unknown unit', async () => {
    expect(await inspect()).toMatch(/8\.0 m high\n.*49\.1489.*metadata\.xml[^]*Nave \(20 triangles\)/);
    await expect(inspect('--units', 'furlong')).rejects.toMatchObject({ setting: 'units' });
  });
});
