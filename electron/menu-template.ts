import type { MenuItemConstructorOptions as Item } from 'electron';
import type { RecentProject, WindowState } from '../renderer/host/host.ts';
import { COMMANDS, MENUS, type CommandId, type MenuEntry } from '../renderer/shell/menus.ts';

export interface MenuContext {
  isMac: boolean;
  state: Pick<WindowState, 'disabled' | 'checked'>;
  recent: RecentProject[];
  run(id: CommandId): void;
  openRecent(path: string): void;
}

const SEPARATOR: Item = { type: 'separator' };

function itemOf(entry: MenuEntry, { state, recent, run, openRecent }: MenuContext): Item {
  if (entry === 'separator') return SEPARATOR;
  if (entry === 'recent') {
    // A single ampersand would mark an access key.
    const submenu = recent.map(({ id, name }) => ({
      label: name.replaceAll('&', '&&'),
      click: () => openRecent(id),
    }));
    return { label: 'Open recent', enabled: recent.length > 0, submenu };
  }
  const { label, shortcut, isChoice } = COMMANDS[entry];
  return {
    id: entry,
    label,
    type: isChoice ? 'checkbox' : 'normal',
    checked: state.checked.includes(entry),
    enabled: !state.disabled.includes(entry),
    // The page handles every shortcut, and the menu only shows them. A bare key there would take typing from fields.
    accelerator: shortcut?.startsWith('CmdOrCtrl') ? shortcut : undefined,
    registerAccelerator: false,
    click: () => run(entry),
  };
}

/** The native menu bar: the app's own commands, and what each system expects beside them. */
export function menuTemplate(context: MenuContext): Item[] {
  const standardItems: Record<string, Item[] | undefined> = {
    File: [SEPARATOR, { role: context.isMac ? 'close' : 'quit' }],
    Edit: [SEPARATOR, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
    View: [
      SEPARATOR,
      { role: 'zoomIn' },
      { role: 'zoomOut' },
      { role: 'resetZoom' },
      { role: 'togglefullscreen' },
    ],
  };
  const menus: Item[] = MENUS.map(({ label, entries }) => ({
    label,
    submenu: [...entries.map((entry) => itemOf(entry, context)), ...(standardItems[label] ?? [])],
  }));
  if (!context.isMac) return menus;
  return [{ role: 'appMenu' }, ...menus.slice(0, -1), { role: 'windowMenu' }, ...menus.slice(-1)];
}
