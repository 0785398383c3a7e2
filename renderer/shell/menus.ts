import type { MenuEntry, MenuTitle } from '../host/host.ts';
import type { Command } from '../ui/command.ts';

const MENU_TITLES: MenuTitle[] = ['File', 'Edit', 'View', 'Mission', 'Help'];

function entriesOf(title: MenuTitle, commands: Command[]): MenuEntry<Command>[] {
  const placed = commands.flatMap((command) =>
    command.menu?.title === title
      ? [{ command, group: command.menu.group, order: command.menu.order ?? 0 }]
      : [],
  );
  placed.sort((a, b) => a.group - b.group || a.order - b.order);
  const groups: MenuEntry<Command>[][] = Array.from(new Set(placed.map(({ group }) => group)), (group) =>
    placed.filter((place) => place.group === group).map(({ command }) => command),
  );
  if (title === 'File') groups[0]?.push('recent');
  return groups.flatMap((group, index) => (index === 0 ? group : ['separator', ...group]));
}

/** Puts each command where its `menu` says. The recent projects end the first group of File. */
export function menusOf(commands: Command[]): { title: MenuTitle; entries: MenuEntry<Command>[] }[] {
  return MENU_TITLES.map((title) => ({ title, entries: entriesOf(title, commands) }));
}
