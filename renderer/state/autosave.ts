// Unsaved work is copied to the page's own database as it changes, so that a crash loses none of it.
import { createStore, delMany, get, keys, set } from 'idb-keyval';
import type { ProjectWork } from '../../solver/project/project-file.ts';
import type { ModelFile } from '../host/host.ts';
import { useEdits } from './edits.ts';
import { notifyWarning } from './notify.ts';
import { usePlanning } from './planning.ts';
import { currentWork, isUnsaved, useProject } from './project.ts';

const KEEP_AFTER_MS = 400;
const WORK_PREFIX = 'work:';

export interface Draft {
  id: string;
  name: string;
  /** Milliseconds since 1970. */
  changedAt: number;
  work: ProjectWork;
}

const store = createStore('skyrounds-drafts', 'drafts');
const workKey = (id: string): string => WORK_PREFIX + id;
const filesKey = (id: string): string => `files:${id}`;

let writing: Promise<void> = Promise.resolve();
let hasWarned = false;

function inTurn(write: () => Promise<void>): Promise<void> {
  writing = writing.then(write).catch(() => {
    if (!hasWarned)
      notifyWarning('Unsaved work cannot be kept for recovery', 'Storage is full or blocked. Save often.');
    hasWarned = true;
  });
  return writing;
}

/** Holds a lock on the open project's draft. The browser frees it when the window goes, however it goes. */
function claimDraft(id: string): () => void {
  const { promise: released, resolve: release } = Promise.withResolvers<void>();
  void navigator.locks.request(workKey(id), () => released);
  return release;
}

/** Leaves out the drafts that another window is still working on. */
export async function recoverableKeys(): Promise<string[]> {
  await writing;
  const { held = [] } = await navigator.locks.query();
  const stored = await keys<string>(store).catch(() => []);
  return stored.filter((key) => key.startsWith(WORK_PREFIX) && !held.some(({ name }) => name === key));
}

export async function listDrafts(): Promise<Draft[]> {
  const drafts = await Promise.all((await recoverableKeys()).map((key) => get<Draft>(key, store)));
  return drafts.filter((draft) => draft !== undefined).sort((a, b) => b.changedAt - a.changedAt);
}

/** Copies, which outlive the draft. */
export async function draftFiles(id: string): Promise<ModelFile[]> {
  const files = (await get<ModelFile[]>(filesKey(id), store)) ?? [];
  return Promise.all(
    files.map(async ({ path, data }) => ({ path, data: await new Response(data.stream()).blob() })),
  );
}

export function discardDraft(id: string): Promise<void> {
  return inTurn(() => delMany([workKey(id), filesKey(id)], store));
}

function keepDraft(): void {
  const { project, name } = useProject.getState();
  if (!project) return;
  const { id, model } = project;
  if (!isUnsaved()) return void discardDraft(id);
  const draft: Draft = { id, name, changedAt: Date.now(), work: currentWork() };
  void inTurn(async () => {
    // The model is large and never changes, so it is written once.
    if (!(await keys(store)).includes(filesKey(id))) await set(filesKey(id), model.files, store);
    await set(workKey(id), draft, store);
  });
}

export function keepDraftsOfChanges(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const keepSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(keepDraft, KEEP_AFTER_MS);
  };
  useEdits.subscribe(keepSoon);
  usePlanning.subscribe((now, before) => now.storedPlan !== before.storedPlan && keepSoon());
  useProject.subscribe((now, before) => now.savedWork !== before.savedWork && keepSoon());

  let releaseDraft: (() => void) | undefined;
  useProject.subscribe(({ project }, before) => {
    if (project === before.project) return;
    releaseDraft?.();
    releaseDraft = project && claimDraft(project.id);
  });
}
