import type { MenuItemConstructorOptions as Item } from 'electron';
import type { MenuEntry, MenuItem, MenuTitle, RecentProject, WindowState } from '../renderer/host/host.ts';

export interface MenuContext {
  isMac: boolean;
  /** Empty until the page has loaded, and after it has crashed. */
  menus: WindowState['menus'];
  recent: RecentProject[];
  run(id: string, isFromShortcut: boolean): void;
  openRecent(path: string): void;
}

const SEPARATOR: Item = { type: 'separator' };

function itemOf(entry: MenuEntry<MenuItem>, { isMac, recent, run, openRecent }: MenuContext): Item {
  if (entry === 'separator') return SEPARATOR;
  if (entry === 'recent') {
    // A single ampersand would mark an access key.
    const submenu = recent.map(({ id, name }) => ({
      label: name.replaceAll('&', '&&'),
      click: () => openRecent(id),
    }));
    return { label: 'Open recent', enabled: recent.length > 0, submenu };
  }
  const { id, label, shortcut, isEnabled, isChecked, editsText } = entry;
  return {
    id,
    label,
    type: isChecked === undefined ? 'normal' : 'checkbox',
    checked: isChecked,
    // On macOS a text field gets Cmd+Z only by way of the menu, so the item must work with no edit to undo.
    enabled: isEnabled || (isMac && editsText),
    // The page handles every shortcut, and the menu shows them. A bare key there would take typing from fields.
    accelerator: shortcut?.startsWith('CmdOrCtrl') ? shortcut : undefined,
    // macOS ignores this, so the page is told which clicks were really key presses.
    registerAccelerator: false,
    click: (_item, _window, event) => run(id, event.triggeredByAccelerator === true),
  };
}

/** The native menu bar: the page's commands, and what each system expects beside them. */
export function menuTemplate(context: MenuContext): Item[] {
  const standardItems: Record<MenuTitle, Item[]> = {
    File: [{ role: context.isMac ? 'close' : 'quit' }],
    Edit: [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
    View: [{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }],
    Mission: [],
    Help: [],
  };
  const menus = Object.entries(standardItems).map(([label, standard]): Item => {
    const entries = context.menus.find(({ title }) => title === label)?.entries ?? [];
    const own = entries.map((entry) => itemOf(entry, context));
    const between = own.length > 0 && standard.length > 0 ? [SEPARATOR] : [];
    return { label, submenu: [...own, ...between, ...standard] };
  });
  if (!context.isMac) return menus;
  return [{ role: 'appMenu' }, ...menus.slice(0, -1), { role: 'windowMenu' }, ...menus.slice(-1)];
}
