// Unsaved work is copied to the page's own database as it changes, so that a crash loses none of it.
import { createStore, delMany, get, keys, set } from 'idb-keyval';
import type { ProjectWork } from '../../solver/project/project-file.ts';
import type { ModelFile } from '../host/host.ts';
import { useEdits } from './edits.ts';
import { notifyWarning } from './notify.ts';
import { usePlanning } from './planning.ts';
import { currentWork, isUnsaved, useProject } from './project.ts';

const AUTOSAVE_AFTER_MS = 400;
const WORK_PREFIX = 'work:';

export interface Autosave {
  id: string;
  name: string;
  /** Milliseconds since 1970. */
  changedAt: number;
  work: ProjectWork;
}

// Work left by earlier versions is under these names, so they must not change.
const store = createStore('skyrounds-drafts', 'drafts');
const workKey = (id: string): string => WORK_PREFIX + id;
const filesKey = (id: string): string => `files:${id}`;

let writing: Promise<void> = Promise.resolve();
let hasWarned = false;

function queueWrite(write: () => Promise<void>): Promise<void> {
  writing = writing.then(write).catch(() => {
    if (!hasWarned)
      notifyWarning('Unsaved work cannot be kept for recovery', 'Storage is full or blocked. Save often.');
    hasWarned = true;
  });
  return writing;
}

/** Holds a lock on the open project's autosave. The browser frees it when the window goes, however it goes. */
function lockAutosave(id: string): () => void {
  const { promise: released, resolve: release } = Promise.withResolvers<void>();
  void navigator.locks.request(workKey(id), () => released);
  return release;
}

/** Leaves out the autosaves that another window is still working on. */
export async function recoverableKeys(): Promise<string[]> {
  await writing;
  const { held = [] } = await navigator.locks.query();
  const stored = await keys<string>(store).catch(() => []);
  return stored.filter((key) => key.startsWith(WORK_PREFIX) && !held.some(({ name }) => name === key));
}

export async function listAutosaves(): Promise<Autosave[]> {
  const autosaves = await Promise.all((await recoverableKeys()).map((key) => get<Autosave>(key, store)));
  return autosaves.filter((autosave) => autosave !== undefined).sort((a, b) => b.changedAt - a.changedAt);
}

/** Copies, which outlive the autosave. */
export async function autosavedFiles(id: string): Promise<ModelFile[]> {
  const files = (await get<ModelFile[]>(filesKey(id), store)) ?? [];
  return Promise.all(
    files.map(async ({ path, data }) => ({ path, data: await new Response(data.stream()).blob() })),
  );
}

export function discardAutosave(id: string): Promise<void> {
  return queueWrite(() => delMany([workKey(id), filesKey(id)], store));
}

function writeAutosave(): void {
  const { project, name } = useProject.getState();
  if (!project) return;
  const { id, model } = project;
  if (!isUnsaved()) return void discardAutosave(id);
  const autosave: Autosave = { id, name, changedAt: Date.now(), work: currentWork() };
  void queueWrite(async () => {
    // The model is large and never changes, so it is written once.
    if (!(await keys(store)).includes(filesKey(id))) await set(filesKey(id), model.files, store);
    await set(workKey(id), autosave, store);
  });
}

export function autosaveOnChange(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const autosaveSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(writeAutosave, AUTOSAVE_AFTER_MS);
  };
  useEdits.subscribe(autosaveSoon);
  usePlanning.subscribe(
    (now, before) => (now.storedPlan !== before.storedPlan || now.flown !== before.flown) && autosaveSoon(),
  );
  useProject.subscribe((now, before) => now.savedWork !== before.savedWork && autosaveSoon());

  let unlockAutosave: (() => void) | undefined;
  useProject.subscribe(({ project }, before) => {
    if (project?.id === before.project?.id) return;
    unlockAutosave?.();
    unlockAutosave = project && lockAutosave(project.id);
  });
}
