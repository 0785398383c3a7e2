import { expect, it } from 'vitest';
import { importFault } from '../../build/lint-layers.mjs';

it.each([
  ['solver/geometry/a.ts', 'solver/views/b.ts', /not in a layer below/],
  ['solver/model/a.ts', 'solver/routing/b.ts', /not in a layer below/],
  ['solver/unlisted/a.ts', 'solver/geometry/b.ts', /Give unlisted a row/],
  ['solver/verify/a.ts', 'solver/site/b.ts', /verifier/],
  ['solver/views/a.ts', 'node:fs', /may not use Node/],
  ['solver/cli/a.ts', 'renderer/host/b.ts', /nothing of the app/],
  ['renderer/state/a.ts', 'renderer/ui/b.ts', /not in a layer below/],
  ['renderer/features/site/a.ts', 'renderer/shell/b.ts', /not in a layer below/],
  ['renderer/features/site/a.ts', 'renderer/features/views/b.ts', /One feature/],
  ['renderer/host/a.ts', 'node:fs', /may not use Node/],
  ['renderer/host/a.ts', 'solver/node/b.ts', /need no Node/],
  ['renderer/host/a.ts', 'electron/b.ts', /imports only/],
  ['electron/a.ts', 'renderer/state/b.ts', /host's types/],
])('refuses %s even the types of %s', (importer, imported, reason) => {
  expect(importFault(importer, imported, true)).toMatch(reason);
});

it.each([
  ['solver/views/a.ts', 'solver/geometry/b.ts'],
  ['solver/verify/a.ts', 'solver/plan/plan.ts'],
  ['solver/node/a.ts', 'node:fs'],
  ['renderer/shell/a.ts', 'renderer/features/site/b.ts'],
  ['renderer/features/site/a.ts', 'renderer/features/site/b.ts'],
  ['renderer/engine/a.ts', 'solver/pipeline/b.ts'],
  ['electron/a.ts', 'solver/node/b.ts'],
])('lets %s import %s', (importer, imported) => {
  expect(importFault(importer, imported)).toBeUndefined();
});

it("gives the desktop shell the host's types, but not its code", () => {
  expect(importFault('electron/a.ts', 'renderer/host/host.ts', true)).toBeUndefined();
  expect(importFault('electron/a.ts', 'renderer/host/host.ts', false)).toMatch(/host's types/);
});
