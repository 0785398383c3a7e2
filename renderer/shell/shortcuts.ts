import type { Command } from '../ui/command.ts';

type KeyPress = Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

export function commandOfKey(
  commands: Command[],
  { key, ctrlKey, metaKey, shiftKey, altKey }: KeyPress,
): Command | undefined {
  if (altKey) return undefined;
  // Some keyboards need Shift for digits and the full stop.
  const isShifted = shiftKey && !/^[\d.]$/.test(key);
  const parts = [(ctrlKey || metaKey) && 'CmdOrCtrl', isShifted && 'Shift', key === ' ' ? 'Space' : key];
  const pressed = parts.filter(Boolean).join('+').toLowerCase();
  return commands.find(({ shortcut, otherShortcut }) =>
    [shortcut, otherShortcut].some((keys) => keys?.toLowerCase() === pressed),
  );
}
