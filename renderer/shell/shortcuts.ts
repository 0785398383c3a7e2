import { COMMAND_IDS, COMMANDS, type CommandId } from './menus.ts';

type KeyPress = Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

const isMac = typeof navigator !== 'undefined' && navigator.userAgent.includes('Mac');

/** Other keys that people try for the same things. */
const ALIASES: Record<string, CommandId | undefined> = {
  'cmdorctrl+y': 'redo',
  backspace: 'deleteSelection',
};

export function commandOfKey({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyPress): CommandId | undefined {
  if (altKey) return undefined;
  // Some keyboards need Shift for digits and the full stop.
  const isShifted = shiftKey && !/^[\d.]$/.test(key);
  const parts = [(ctrlKey || metaKey) && 'CmdOrCtrl', isShifted && 'Shift', key === ' ' ? 'Space' : key];
  const pressed = parts.filter(Boolean).join('+').toLowerCase();
  return COMMAND_IDS.find((id) => COMMANDS[id].shortcut?.toLowerCase() === pressed) ?? ALIASES[pressed];
}

export function shortcutLabel(id: CommandId): string | undefined {
  return COMMANDS[id].shortcut?.replace('CmdOrCtrl+', isMac ? '⌘' : 'Ctrl+').replace('Escape', 'Esc');
}
