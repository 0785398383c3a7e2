import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { Grant, RequestName, Requests } from '../renderer/host/desktop-bridge.ts';
import { InputError } from '../solver/errors.ts';
import { writeFilesWhole } from '../solver/node/files.ts';
import { isProjectName, PROJECT_EXTENSION } from '../solver/project/project-file.ts';
import type { Grants } from './grants.ts';
import type { ShellState } from './shell-state.ts';

export type Handlers<Names extends RequestName = RequestName> = {
  [Name in Names]: (
    ...args: Parameters<Requests[Name]>
  ) => ReturnType<Requests[Name]> | Promise<ReturnType<Requests[Name]>>;
};

export type FileHandlers = Handlers<Exclude<RequestName, 'takeWaitingFiles' | 'showState' | 'closeWindow'>>;

/**
 * The system's dialogs. Each answers with nothing when it is cancelled. Each needs a `defaultPath`, because Electron
 * would otherwise open it in Downloads every time.
 */
export interface Dialogs {
  filesToOpen(defaultPath: string): Promise<string[]>;
  projectToWrite(defaultPath: string): Promise<string | undefined>;
  folderToWrite(defaultPath: string): Promise<string | undefined>;
}

function inside(folder: string, path: string): string {
  const whole = join(folder, path);
  const way = relative(folder, whole);
  if (way !== '' && way.split(sep)[0] !== '..' && !isAbsolute(way)) return whole;
  throw new InputError(`"${path}" cannot be the name of a file.`, 'Give the mission another name.');
}

/** Each export gets a folder of its own, so that no mission of an earlier plan lies among the new ones. */
function unusedFolder(parent: string, name: string): string {
  let folder = inside(parent, name);
  for (let copy = 2; existsSync(folder); copy++) folder = inside(parent, `${name} ${copy}`);
  return folder;
}

/** The page's requests that touch files. They need nothing of Electron but its dialogs. */
export function fileHandlers(
  grants: Grants,
  shellState: ShellState,
  dialogs: Dialogs,
  onRecent: (path: string) => void,
): FileHandlers {
  const adopted = new Map<string, string>();

  function adoptProject(token: string): void {
    const path = grants.firstPath(token);
    if (!path || !isProjectName(path)) return;
    adopted.set(token, path);
    shellState.rememberProject(path);
    shellState.rememberFolder('open', dirname(path));
    onRecent(path);
  }

  function grantPicked(paths: string[]): Grant {
    const grant = grants.add(paths);
    shellState.rememberFolder('open', dirname(paths[0]));
    return grant;
  }

  async function askWhereToSave(name: string): Promise<string | undefined> {
    // A mission's name is free text, and a slash in it would lead to another folder.
    const fileName = name.replace(/[\\/]/g, '-') + PROJECT_EXTENSION;
    const chosen = await dialogs.projectToWrite(join(shellState.lastFolder('open'), fileName));
    if (!chosen || isProjectName(chosen)) return chosen;
    // The dialog asked about replacing the name as it was typed, not the name with its extension.
    const path = chosen + PROJECT_EXTENSION;
    if (!existsSync(path)) return path;
    throw new InputError(`${path} already exists.`, 'Pick that file to replace it, or give another name.');
  }

  return {
    adoptProject,
    grantDropped: grantPicked,
    recentProjects: () => shellState.recentProjects(),

    async chooseFiles() {
      const paths = await dialogs.filesToOpen(shellState.lastFolder('open'));
      return paths.length > 0 ? grantPicked(paths) : undefined;
    },

    openRecent(id) {
      if (shellState.recentProjects().some((project) => project.id === id)) return grants.add([id]);
      throw new InputError('That project is no longer among the recent ones.', 'Open it with File, Open.');
    },

    async saveProject(bytes, name, token) {
      const path = adopted.get(token ?? '') ?? (await askWhereToSave(name));
      if (!path) return undefined;
      await writeFilesWhole([{ path, content: bytes }]);
      const grant = grants.add([path]);
      adoptProject(grant.token);
      return grant;
    },

    async saveExports(files, name) {
      const parent = await dialogs.folderToWrite(shellState.lastFolder('export'));
      if (!parent) return undefined;
      shellState.rememberFolder('export', parent);
      const folder = unusedFolder(parent, name);
      await writeFilesWhole(files.map(({ path, content }) => ({ path: inside(folder, path), content })));
      return folder;
    },
  };
}
