import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import type { RequestName, Requests } from '../renderer/host/desktop-bridge.ts';
import { InputError } from '../solver/errors.ts';
import { writeFilesWhole } from '../solver/node/files.ts';
import { isProjectName, PROJECT_EXTENSION } from '../solver/project/project-file.ts';
import type { Grants } from './grants.ts';
import type { Memory } from './shell-state.ts';

export type Handlers<Names extends RequestName = RequestName> = {
  [Name in Names]: (
    ...args: Parameters<Requests[Name]>
  ) => ReturnType<Requests[Name]> | Promise<ReturnType<Requests[Name]>>;
};

export type FileHandlers = Handlers<Exclude<RequestName, 'takeWaitingFiles' | 'showState' | 'closeWindow'>>;

/** The system's dialogs. Each answers with nothing when it is cancelled. */
export interface Dialogs {
  filesToOpen(): Promise<string[]>;
  projectToWrite(suggestedName: string): Promise<string | undefined>;
  folderToWrite(): Promise<string | undefined>;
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
  memory: Memory,
  dialogs: Dialogs,
  onRecent: (path: string) => void,
): FileHandlers {
  const adopted = new Map<string, string>();

  function adoptProject(token: string): void {
    const path = grants.firstPath(token);
    if (!path || !isProjectName(path)) return;
    adopted.set(token, path);
    memory.rememberProject(path);
    onRecent(path);
  }

  async function askWhereToSave(name: string): Promise<string | undefined> {
    const chosen = await dialogs.projectToWrite(name + PROJECT_EXTENSION);
    if (!chosen || isProjectName(chosen)) return chosen;
    // The dialog asked about replacing the name as it was typed, not the name with its extension.
    const path = chosen + PROJECT_EXTENSION;
    if (!existsSync(path)) return path;
    throw new InputError(`${path} already exists.`, 'Pick that file to replace it, or give another name.');
  }

  return {
    adoptProject,
    grantDropped: (paths) => grants.add(paths),
    recentProjects: () => memory.recentProjects(),

    async chooseFiles() {
      const paths = await dialogs.filesToOpen();
      return paths.length > 0 ? grants.add(paths) : undefined;
    },

    openRecent(id) {
      if (memory.recentProjects().some((project) => project.id === id)) return grants.add([id]);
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
      const parent = await dialogs.folderToWrite();
      if (!parent) return undefined;
      const folder = unusedFolder(parent, name);
      await writeFilesWhole(files.map(({ path, content }) => ({ path: inside(folder, path), content })));
      return folder;
    },
  };
}
