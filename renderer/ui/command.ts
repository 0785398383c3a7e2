import type { MenuTitle } from '../host/host.ts';

export interface Command {
  /** Unique in the app. The native menus name the command by it. */
  id: string;
  label: string;
  /** In Electron's notation. */
  shortcut?: string;
  /** Another key that people try for the same thing. The menus do not show it. */
  otherShortcut?: string;
  /** A menu has a line between its groups. Within a group, commands follow `order`, then the list of features. */
  menu?: { title: MenuTitle; group: number; order?: number };
  /** Lets a shortcut with no Ctrl or Cmd work while a text field has the focus. */
  worksInFields?: boolean;
  /** What the command does in place of `run` while text is being typed. */
  textEdit?: 'undo' | 'redo';
  run(): unknown;
  isEnabled?(): boolean;
  /** For one of several choices: whether it is the one in force. */
  isChecked?(): boolean;
}

const isMac = typeof navigator !== 'undefined' && navigator.userAgent.includes('Mac');

export const isEnabled = (command: Command): boolean => command.isEnabled?.() ?? true;

export function runCommand(command: Command): void {
  if (isEnabled(command)) void command.run();
}

export function shortcutLabel({ shortcut }: Command): string | undefined {
  return shortcut?.replace('CmdOrCtrl+', isMac ? '⌘' : 'Ctrl+').replace('Escape', 'Esc');
}

/** Whether the focus is in a field whose text has not been applied yet. */
export const isTyping = (): boolean => document.activeElement?.hasAttribute('data-typing') ?? false;

/** A field applies its text when it is left. Leaving it first lets a command see what was just typed. */
export function afterTyping(run: () => unknown): () => void {
  return () => {
    if (isTyping()) (document.activeElement as HTMLElement).blur();
    // The field shows a refusal on its next render.
    queueMicrotask(run);
  };
}
