import type { MenuItemConstructorOptions as Item } from 'electron';
import { expect, it, vi } from 'vitest';
import { menuTemplate, type MenuContext } from '../../electron/menu-template.ts';

const ITEM = { label: '', isEnabled: true, editsText: false };
const MENUS: MenuContext['menus'] = [
  { title: 'File', entries: ['recent'] },
  {
    title: 'Edit',
    entries: [
      { ...ITEM, id: 'undo', shortcut: 'CmdOrCtrl+Z', isEnabled: false, editsText: true },
      { ...ITEM, id: 'nextViewpoint', shortcut: 'N', isEnabled: false },
    ],
  },
  {
    title: 'View',
    entries: [
      { ...ITEM, id: 'themeLight', isChecked: false },
      { ...ITEM, id: 'themeDark', isChecked: true },
    ],
  },
  { title: 'Mission', entries: [{ ...ITEM, id: 'plan', shortcut: 'CmdOrCtrl+Enter' }] },
];

function click(item: Item | undefined, event: Electron.KeyboardEvent = {}): void {
  item?.click?.({} as Electron.MenuItem, undefined, event);
}

function build(isMac: boolean, pageMenus = MENUS) {
  const context = {
    isMac,
    menus: pageMenus,
    recent: [{ id: '/sites/R&D.skyrounds', name: 'R&D.skyrounds', place: '/sites', usedAt: 0 }],
    run: vi.fn<MenuContext['run']>(),
    openRecent: vi.fn<MenuContext['openRecent']>(),
  } satisfies MenuContext;
  const flatten = (items: Item[]): Item[] =>
    items.flatMap((item) => [item, ...flatten((item.submenu as Item[]) ?? [])]);
  const menus = menuTemplate(context);
  return { context, menus, items: flatten(menus) };
}

it('shows the state of each command, and runs it', () => {
  const { context, items } = build(false);
  const item = (id: string) => items.find((candidate) => candidate.id === id);
  expect(item('undo')).toMatchObject({ enabled: false, accelerator: 'CmdOrCtrl+Z' });
  expect([item('themeDark')?.checked, item('themeLight')?.checked]).toEqual([true, false]);
  click(item('plan'));
  click(items.find(({ label }) => label === 'R&&D.skyrounds'));
  expect([context.run.mock.calls, context.openRecent.mock.calls]).toEqual([
    [['plan', false]],
    [['/sites/R&D.skyrounds']],
  ]);
});

it('takes no plain key from the text fields', () => {
  expect(
    build(true).items.filter(({ accelerator }) => accelerator?.startsWith('CmdOrCtrl') === false),
  ).toEqual([]);
});

it("has each system's own menus", () => {
  const titles = (isMac: boolean) => build(isMac).menus.map(({ label, role }) => label ?? role);
  expect(titles(false)).toEqual(['File', 'Edit', 'View', 'Mission', 'Help']);
  expect(titles(true)).toEqual(['appMenu', 'File', 'Edit', 'View', 'Mission', 'windowMenu', 'Help']);
});

it("keeps Undo alive on macOS, for a text field's sake, and tells the page of a shortcut", () => {
  const { context, items } = build(true);
  const [undo, next] = ['undo', 'nextViewpoint'].map((wanted) => items.find(({ id }) => id === wanted));
  expect([undo?.enabled, next?.enabled]).toEqual([true, false]);
  click(undo, { triggeredByAccelerator: true });
  expect(context.run.mock.calls).toEqual([['undo', true]]);
});

it('can quit before the page has sent its menus', () => {
  expect(build(false, []).menus[0].submenu).toEqual([{ role: 'quit' }]);
});
