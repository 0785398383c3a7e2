import type { MenuItemConstructorOptions as Item } from 'electron';
import { expect, it, vi } from 'vitest';
import { menuTemplate, type MenuContext } from '../../electron/menu-template.ts';

function build(isMac: boolean) {
  const context = {
    isMac,
    state: { disabled: ['undo'], checked: ['themeDark'] },
    recent: [{ id: '/sites/R&D.skyrounds', name: 'R&D.skyrounds', place: '/sites', usedAt: 0 }],
    run: vi.fn<MenuContext['run']>(),
    openRecent: vi.fn<MenuContext['openRecent']>(),
  } satisfies MenuContext;
  const flatten = (items: Item[]): Item[] =>
    items.flatMap((item) => [item, ...flatten((item.submenu as Item[]) ?? [])]);
  const menus = menuTemplate(context);
  return { context, menus, items: flatten(menus) };
}

const click = (item: Item | undefined): void => (item?.click as (() => void) | undefined)?.();

it('shows the state of each command, and runs it', () => {
  const { context, items } = build(false);
  const item = (id: string) => items.find((candidate) => candidate.id === id);
  expect(item('undo')).toMatchObject({ enabled: false, accelerator: 'CmdOrCtrl+Z' });
  expect([item('themeDark')?.checked, item('themeLight')?.checked]).toEqual([true, false]);
  click(item('plan'));
  click(items.find(({ label }) => label === 'R&&D.skyrounds'));
  expect([context.run.mock.calls, context.openRecent.mock.calls]).toEqual([
    [['plan']],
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
