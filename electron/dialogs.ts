import { dialog, type BrowserWindow } from 'electron';
import { MODEL_EXTENSIONS } from '../solver/model/extensions.ts';
import { PROJECT_EXTENSION } from '../solver/project/project-file.ts';
import type { Dialogs } from './file-requests.ts';

/** Electron wants extensions without dots. GTK matches them by case, and CAD programs often write capitals. */
function filter(name: string, extensions: readonly string[]): Electron.FileFilter {
  const bare = extensions.map((extension) => extension.replace(/^.*\./, ''));
  return { name, extensions: [...new Set([...bare, ...bare.map((extension) => extension.toUpperCase())])] };
}

export function systemDialogs(window: BrowserWindow): Dialogs {
  return {
    async filesToOpen(defaultPath) {
      const { filePaths } = await dialog.showOpenDialog(window, {
        title: 'Open a model or project',
        defaultPath,
        properties: ['openFile', 'multiSelections'],
        filters: [
          filter('Models and projects', [PROJECT_EXTENSION, ...MODEL_EXTENSIONS]),
          filter('All files', ['*']),
        ],
      });
      return filePaths;
    },

    async projectToWrite(defaultPath) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title: 'Save the project',
        defaultPath,
        properties: ['createDirectory', 'showOverwriteConfirmation'],
        filters: [{ name: 'Skyrounds project', extensions: [PROJECT_EXTENSION.slice(1)] }],
      });
      return canceled ? undefined : filePath;
    },

    async folderToWrite(defaultPath) {
      const { filePaths } = await dialog.showOpenDialog(window, {
        title: 'Choose where to put the mission folder',
        defaultPath,
        buttonLabel: 'Export here',
        properties: ['openDirectory', 'createDirectory'],
      });
      return filePaths.at(0);
    },
  };
}
