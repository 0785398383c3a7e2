import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const config = readFileSync(new URL('../../build/electron-builder.json', import.meta.url), 'utf8');

it('signs the macOS app ad hoc, without the hardened runtime that would then refuse to start it', () => {
  expect(JSON.parse(config).mac).toMatchObject({ identity: '-', hardenedRuntime: false });
});
