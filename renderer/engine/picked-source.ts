// Turns what the user picked into a model source, and notes which files the model used, so a project can hold them.
import { InputError } from '../../solver/errors.ts';
import { errorOf } from '../../solver/failure.ts';
import { pathSteps } from '../../solver/model/confinement.ts';
import { memorySource } from '../../solver/model/memory-source.ts';
import type { ModelSource, SourceFile } from '../../solver/model/types.ts';
import { isProjectName, parseProject, type ProjectWork } from '../../solver/project/project-file.ts';
import type { ModelFile, Picked } from '../host/host.ts';

/** Files from disk are filed this deep, because sidecars lie up to a few folders above their mesh. */
const MESH_FOLDER = 'site/model/tiles';

export interface PickedSource {
  source: ModelSource;
  /** Complete once the model has been read. */
  usedFiles(): Promise<ModelFile[]>;
  /** When a project was picked. */
  work?: ProjectWork;
}

const nameOf = (path: string): string => path.replace(/^.*\//, '');

function sourceFile(name: string, data: Blob): SourceFile {
  return { name, sizeBytes: data.size, chunks: () => data.stream() };
}

async function ask(url: string): Promise<Response> {
  const response = await fetch(url);
  if (response.status === 422) throw errorOf(await response.json());
  if (!response.ok) throw new InputError('The file can no longer be read.', 'Open it again.');
  return response;
}

async function diskSource(url: string): Promise<PickedSource> {
  const used = new Map<string, Blob>();
  async function take(address: string, path: string): Promise<SourceFile | undefined> {
    const response = await ask(url + address);
    if (response.status === 204) return undefined;
    const data = await response.blob();
    used.set(pathSteps(path)?.join('/') ?? nameOf(path), data);
    return sourceFile(nameOf(path), data);
  }

  const names: string[] = await (await ask(`${url}names`)).json();
  const taken = await Promise.all(
    names.map((name, index) => take(`${index}`, `${MESH_FOLDER}/${index}/${name}`)),
  );
  const files = taken.filter((file) => file !== undefined);
  const source: ModelSource = {
    files,
    companion(beside, path) {
      const mesh = files.indexOf(beside);
      return take(`${mesh}?companion=${encodeURIComponent(path)}`, `${MESH_FOLDER}/${mesh}/${path}`);
    },
    async list(beside, folder) {
      return (await ask(`${url}${files.indexOf(beside)}?list=${encodeURIComponent(folder)}`)).json();
    },
  };
  return { source, usedFiles: async () => Array.from(used, ([path, data]) => ({ path, data })) };
}

/** A browser's file is a pointer to the disk, which fails once the file there moves or changes. */
async function detach({ path, data }: ModelFile): Promise<ModelFile> {
  return { path, data: data instanceof File ? await new Response(data.stream()).blob() : data };
}

function inMemorySource(files: ModelFile[]): PickedSource {
  const given = memorySource(files);
  const usedNames = new Set(given.files.map(({ name }) => name));
  const source: ModelSource = {
    files: given.files,
    list: (beside, folder) => given.list(beside, folder),
    async companion(beside, path) {
      const file = await given.companion(beside, path);
      if (file) usedNames.add(file.name);
      return file;
    },
  };
  const usedFiles = (): Promise<ModelFile[]> =>
    Promise.all(files.filter(({ path }) => usedNames.has(nameOf(path))).map(detach));
  return { source, usedFiles };
}

async function projectSource(content: Blob | Response, fileName: string): Promise<PickedSource> {
  const { files, ...work } = await parseProject(new Uint8Array(await content.arrayBuffer()), fileName);
  return {
    ...inMemorySource(files.map(({ path, data }) => ({ path, data: new Blob([data as BlobPart]) }))),
    work,
  };
}

export async function openPicked(picked: Picked): Promise<PickedSource> {
  if (picked.kind === 'granted') {
    const { url, name } = picked;
    return isProjectName(name) ? projectSource(await ask(`${url}project`), name) : diskSource(url);
  }
  const project = picked.files.find(({ path }) => isProjectName(path));
  return project ? projectSource(project.data, nameOf(project.path)) : inMemorySource(picked.files);
}
