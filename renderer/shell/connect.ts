// Ties the commands to the keyboard, to dropped files and to the host's window and menus.
import { host } from '../host/current-host.ts';
import type { WindowState } from '../host/host.ts';
import { isSame } from '../state/edits.ts';
import { closeProject, openFiles } from '../state/open-project.ts';
import { usePreferences } from '../state/preferences.ts';
import { isUnsaved, useProject } from '../state/project.ts';
import { isChecked, isEnabled, isTyping, onAnyChange, runCommand } from './commands.ts';
import { COMMAND_IDS, type CommandId } from './menus.ts';
import { commandOfKey } from './shortcuts.ts';

const TAKES_TEXT = 'input:not([type=range], [type=checkbox], [type=radio]), textarea, select';
const TAKES_SPACE = 'button, summary, [type=checkbox], [type=radio], [role=button]';
const TAKES_EVERY_KEY = '[role=dialog], [role=menu]';

const isTextUndo = (id: CommandId): boolean => (id === 'undo' || id === 'redo') && isTyping();

function onKeyDown(event: KeyboardEvent): void {
  const id = event.key ? commandOfKey(event) : undefined;
  const target = event.target as Element;
  if (!id || event.defaultPrevented || isTextUndo(id) || target.closest(TAKES_EVERY_KEY)) return;
  const isPlainKey = !event.ctrlKey && !event.metaKey && id !== 'help' && id !== 'dismiss';
  if (isPlainKey && target.matches(TAKES_TEXT)) return;
  if (id === 'playPause' && target.matches(TAKES_SPACE)) return;
  event.preventDefault();
  runCommand(id);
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
    void openFiles(host.acceptDrop(event.dataTransfer));
  });
}

function keepHostInformed(): void {
  let told: WindowState | undefined;
  const tell = (): void => {
    const { project, name } = useProject.getState();
    const state: WindowState = {
      unsaved: isUnsaved(),
      theme: usePreferences.getState().theme,
      disabled: COMMAND_IDS.filter((id) => !isEnabled(id)),
      checked: COMMAND_IDS.filter(isChecked),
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
    // On macOS a field's own undo also arrives through the menu.
    onCommand: (id) => (isTextUndo(id) ? document.execCommand(id) : runCommand(id)),
    onCloseRequest: closeProject,
    onFiles(picked) {
      wasGivenFiles = true;
      void openFiles(picked);
    },
  });
  return wasGivenFiles;
}
