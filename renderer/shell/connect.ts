// Ties the commands to the keyboard, to dropped files and to the host's window and menus.
import { host } from '../host/current-host.ts';
import type { MenuItem, WindowState } from '../host/host.ts';
import { onAnyChange } from '../state/any-change.ts';
import { isSame } from '../state/edits.ts';
import { closeProject, openFiles } from '../state/open-project.ts';
import { usePreferences } from '../state/preferences.ts';
import { isUnsaved, useProject } from '../state/project.ts';
import { isEnabled, isTyping, runCommand, type Command } from '../ui/command.ts';
import { COMMANDS } from './commands.ts';
import { FEATURES } from './features.ts';
import { menusOf } from './menus.ts';
import { commandOfKey } from './shortcuts.ts';

const TAKES_TEXT = 'input:not([type=range], [type=checkbox], [type=radio]), textarea, select';
const TAKES_SPACE = 'button, summary, [type=checkbox], [type=radio], [role=button]';
const TAKES_EVERY_KEY = '[role=dialog], [role=menu]';

function onKeyDown(event: KeyboardEvent): void {
  const command = event.key ? commandOfKey(COMMANDS, event) : undefined;
  const target = event.target as Element;
  if (!command || event.defaultPrevented || target.closest(TAKES_EVERY_KEY)) return;
  if (command.textEdit && isTyping()) return;
  const isPlainKey = !event.ctrlKey && !event.metaKey;
  if (isPlainKey && !command.worksInFields && target.matches(TAKES_TEXT)) return;
  if (event.key === ' ' && target.matches(TAKES_SPACE)) return;
  event.preventDefault();
  runCommand(command);
}

/** On macOS a shortcut that `onKeyDown` left alone comes back through the menu, so it meets the same guards here. */
function onMenuCommand(id: string, isFromShortcut: boolean): void {
  const command = COMMANDS.find((candidate) => candidate.id === id);
  if (!command) return;
  if (command.textEdit && isTyping()) document.execCommand(command.textEdit);
  else if (!isFromShortcut || !document.activeElement?.closest(TAKES_EVERY_KEY)) runCommand(command);
}

function menuItemOf(command: Command): MenuItem {
  return {
    id: command.id,
    label: command.label,
    shortcut: command.shortcut,
    isEnabled: isEnabled(command),
    isChecked: command.isChecked?.(),
    editsText: command.textEdit !== undefined,
  };
}

function acceptDrops(): void {
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;
  const showTarget = (isShown: boolean): void => void document.body.toggleAttribute('data-dropping', isShown);
  window.addEventListener('dragover', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    showTarget(true);
  });
  window.addEventListener('dragleave', (event) => event.relatedTarget === null && showTarget(false));
  window.addEventListener('drop', (event) => {
    if (!event.dataTransfer || !hasFiles(event)) return;
    event.preventDefault();
    showTarget(false);
    const dropped = event.dataTransfer;
    if (!FEATURES.some(({ takeDrop }) => takeDrop?.(dropped))) void openFiles(host.acceptDrop(dropped));
  });
}

function keepHostInformed(): void {
  const menus = menusOf(COMMANDS);
  let told: WindowState | undefined;
  const tell = (): void => {
    const { project, name } = useProject.getState();
    const state: WindowState = {
      unsaved: isUnsaved(),
      theme: usePreferences.getState().theme,
      menus: menus.map(({ title, entries }) => ({
        title,
        entries: entries.map((entry) => (typeof entry === 'string' ? entry : menuItemOf(entry))),
      })),
    };
    const title = project ? `${state.unsaved ? '• ' : ''}${name} – Skyrounds` : 'Skyrounds';
    if (document.title !== title) document.title = title;
    if (!isSame(state, told)) host.showState(state);
    told = state;
  };
  tell();
  onAnyChange(tell);
}

/** Resolves to whether the system has already asked for a file to be opened. */
export async function connectCommands(): Promise<boolean> {
  let wasGivenFiles = false;
  window.addEventListener('keydown', onKeyDown);
  acceptDrops();
  keepHostInformed();
  await host.listen({
    onCommand: onMenuCommand,
    onCloseRequest: closeProject,
    onFiles(picked) {
      wasGivenFiles = true;
      void openFiles(picked);
    },
  });
  return wasGivenFiles;
}
