import { strToU8, zipSync } from 'fflate';
import { createStore, del, get, set, values } from 'idb-keyval';
import { InputError } from '../../solver/errors.ts';
import { isProjectName, PROJECT_EXTENSION } from '../../solver/project/project-file.ts';
import { droppedFiles, looseFiles } from './dropped-files.ts';
import { askForFiles, chooseDataFile } from './file-input.ts';
import type { Host, OutputFile, Picked, RecentProject } from './host.ts';
import { openTiles } from './online-tiles.ts';

const MOST_RECENT = 5;
/** Long enough for the browser to have begun a download from the address. */
const DOWNLOAD_GRACE_MS = 60_000;

/** A page cannot find a file again, so it keeps a copy of each recent project. */
interface KeptProject extends RecentProject {
  data: Blob;
}

const kept = createStore('skyrounds-recent', 'projects');

async function recentProjects(): Promise<KeptProject[]> {
  const projects = await values<KeptProject>(kept).catch(() => []);
  return projects.sort((a, b) => b.usedAt - a.usedAt);
}

async function keep(name: string, data: Blob): Promise<void> {
  const project: KeptProject = { id: name, name, place: 'A copy in this browser', usedAt: Date.now(), data };
  try {
    await set(name, project, kept);
    for (const { id } of (await recentProjects()).slice(MOST_RECENT)) await del(id, kept);
  } catch (error) {
    // The user's own file is safe. Only the shortcut to it is lost.
    console.warn(`${name} could not be kept among the recent projects.`, error);
  }
}

function download(name: string, content: OutputFile['content']): Blob {
  const data = new Blob([content as BlobPart], { type: 'application/octet-stream' });
  const href = URL.createObjectURL(data);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
  return data;
}

async function chooseFiles(): Promise<Picked | undefined> {
  // No filter: materials, textures and sidecars are picked together with the mesh.
  const files = await askForFiles({ multiple: true });
  return files ? { kind: 'files', files: looseFiles(files) } : undefined;
}

export function browserHost(): Host {
  let isUnsaved = false;
  return {
    isDesktop: false,
    chooseFiles,
    chooseDataFile,
    openTiles,
    recentProjects,
    acceptDrop: async (dropped) => ({ kind: 'files', files: await droppedFiles(dropped) }),

    async openRecent(id) {
      const project = await get<KeptProject>(id, kept);
      if (!project) throw new InputError(`This browser no longer holds ${id}.`, 'Open the file itself.');
      // Keeping the project again replaces the stored blob, so the page reads from a copy.
      return {
        kind: 'files',
        files: [{ path: project.name, data: new Blob([await project.data.arrayBuffer()]) }],
      };
    },

    async adoptProject(picked) {
      if (picked.kind === 'granted') return { fileName: picked.name };
      const { path, data } = picked.files.find((file) => isProjectName(file.path)) ?? picked.files[0];
      const fileName = path.replace(/^.*\//, '');
      await keep(fileName, data);
      return { fileName };
    },

    async saveProject(bytes, name) {
      const fileName = name + PROJECT_EXTENSION;
      await keep(fileName, download(fileName, bytes));
      return { fileName };
    },

    async saveExports(files, name) {
      if (files.length === 1) {
        download(files[0].path.replace(/^.*\//, ''), files[0].content);
      } else {
        const entries = files.map(({ path, content }) => [
          path,
          typeof content === 'string' ? strToU8(content) : content,
        ]);
        download(`${name}.zip`, zipSync(Object.fromEntries(entries), { level: 1 }));
      }
      return "your browser's downloads";
    },

    showState({ unsaved }) {
      isUnsaved = unsaved;
    },

    async listen() {
      window.addEventListener('beforeunload', (event) => {
        if (isUnsaved) event.preventDefault();
      });
    },
  };
}
