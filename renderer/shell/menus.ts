// Every command's name and shortcut. The native menus, the in-page menus and the keyboard all come from here.

export interface CommandName {
  label: string;
  /** In Electron's notation. */
  shortcut?: string;
  /** Shown with a tick while it is in force. */
  isChoice?: boolean;
}

const commands = {
  open: { label: 'Open…', shortcut: 'CmdOrCtrl+O' },
  openSample: { label: 'Open the sample' },
  save: { label: 'Save', shortcut: 'CmdOrCtrl+S' },
  saveAs: { label: 'Save as…', shortcut: 'CmdOrCtrl+Shift+S' },
  export: { label: 'Export…', shortcut: 'CmdOrCtrl+E' },
  closeProject: { label: 'Close project' },
  undo: { label: 'Undo', shortcut: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', shortcut: 'CmdOrCtrl+Shift+Z' },
  deleteSelection: { label: 'Delete selection', shortcut: 'Delete' },
  dismiss: { label: 'Leave tool or selection', shortcut: 'Escape' },
  plan: { label: 'Plan', shortcut: 'CmdOrCtrl+Enter' },
  previewViews: { label: 'Preview viewpoints' },
  cancel: { label: 'Cancel planning', shortcut: 'CmdOrCtrl+.' },
  playPause: { label: 'Play or pause', shortcut: 'Space' },
  nextViewpoint: { label: 'Next viewpoint', shortcut: 'N' },
  previousViewpoint: { label: 'Previous viewpoint', shortcut: 'P' },
  viewOverview: { label: 'Overview', shortcut: '0' },
  viewTop: { label: 'From above', shortcut: '1' },
  viewNorth: { label: 'From the north', shortcut: '2' },
  viewEast: { label: 'From the east', shortcut: '3' },
  viewSouth: { label: 'From the south', shortcut: '4' },
  viewWest: { label: 'From the west', shortcut: '5' },
  themeSystem: { label: "The system's theme", isChoice: true },
  themeLight: { label: 'Light theme', isChoice: true },
  themeDark: { label: 'Dark theme', isChoice: true },
  unitsMetric: { label: 'Metric units', isChoice: true },
  unitsImperial: { label: 'Imperial units', isChoice: true },
  help: { label: 'Shortcuts and about', shortcut: 'F1' },
} satisfies Record<string, CommandName>;

export type CommandId = keyof typeof commands;
export const COMMANDS: Record<CommandId, CommandName> = commands;
export const COMMAND_IDS = Object.keys(commands) as CommandId[];

export const STANDARD_VIEWS = [
  'viewOverview',
  'viewTop',
  'viewNorth',
  'viewEast',
  'viewSouth',
  'viewWest',
] as const;

export type MenuEntry = CommandId | 'separator' | 'recent';

export const MENUS: { label: string; entries: MenuEntry[] }[] = [
  {
    label: 'File',
    entries: [
      'open',
      'openSample',
      'recent',
      'separator',
      'save',
      'saveAs',
      'export',
      'separator',
      'closeProject',
    ],
  },
  {
    label: 'Edit',
    entries: ['undo', 'redo', 'separator', 'deleteSelection', 'nextViewpoint', 'previousViewpoint'],
  },
  {
    label: 'View',
    entries: [
      ...STANDARD_VIEWS,
      'separator',
      'themeSystem',
      'themeLight',
      'themeDark',
      'separator',
      'unitsMetric',
      'unitsImperial',
    ],
  },
  { label: 'Mission', entries: ['plan', 'previewViews', 'cancel', 'separator', 'playPause'] },
  { label: 'Help', entries: ['help'] },
];
