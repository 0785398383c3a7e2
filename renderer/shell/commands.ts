import type { Command } from '../ui/command.ts';
import { FEATURES } from './features.ts';
import { helpCommand } from './help.tsx';
import { STANDARD_VIEW_COMMANDS } from './scene/standard-views.ts';

/** The native menus, the page's own menus, the keyboard and the help all come from this list. */
export const COMMANDS: Command[] = [
  ...FEATURES.flatMap(({ commands = [] }) => commands),
  ...STANDARD_VIEW_COMMANDS,
  helpCommand,
];
