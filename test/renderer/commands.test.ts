import { expect, it } from 'vitest';
import { COMMANDS } from '../../renderer/shell/commands.ts';
import { FEATURES } from '../../renderer/shell/features.ts';
import { menusOf } from '../../renderer/shell/menus.ts';
import { commandOfKey } from '../../renderer/shell/shortcuts.ts';

it('finds the command of a key press', () => {
  const press = (key: string, held = {}) =>
    commandOfKey(COMMANDS, { key, ctrlKey: false, metaKey: false, shiftKey: false, altKey: false, ...held })
      ?.id;
  expect([
    press('z', { metaKey: true }),
    press('Z', { ctrlKey: true, shiftKey: true }),
    press('y', { ctrlKey: true }),
  ]).toEqual(['undo', 'redo', 'redo']);
  expect([press(' '), press('1', { shiftKey: true }), press('z'), press('n', { altKey: true })]).toEqual([
    'playPause',
    'viewTop',
    undefined,
    undefined,
  ]);
});

it('lets no two features take the same id or shortcut', () => {
  const lists = [
    COMMANDS.map(({ id }) => id),
    COMMANDS.flatMap(({ shortcut, otherShortcut }) => [shortcut ?? [], otherShortcut ?? []].flat()),
    FEATURES.flatMap(({ step }) => step?.id ?? []),
    FEATURES.flatMap(({ tabs = [] }) => tabs.map(({ id }) => id)),
  ];
  for (const list of lists) expect(list).toEqual([...new Set(list)]);
});

it('sorts a menu by group, then by order, then as listed', () => {
  const inFile = (id: string, group: number, order?: number) => ({
    id,
    label: id,
    menu: { title: 'File' as const, group, order },
    run: () => undefined,
  });
  const [file] = menusOf([inFile('d', 2, 1), inFile('b', 2), inFile('a', 1), inFile('c', 2)]);
  const names = file.entries.map((entry) => (typeof entry === 'string' ? entry : entry.id));
  expect(names).toEqual(['a', 'recent', 'separator', 'b', 'c', 'd']);
});
