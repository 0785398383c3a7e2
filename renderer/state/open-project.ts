import sampleSettings from '../../assets/sample-settings.json' with { type: 'json' };
import sampleUrl from '../../assets/sample.obj?url';
import { SkyroundsError } from '../../solver/errors.ts';
import { describeFailure, type Failure } from '../../solver/failure.ts';
import { STAND_IN_HEIGHT_M } from '../../solver/model/limits.ts';
import type { Placement } from '../../solver/model/types.ts';
import type { ProjectWork } from '../../solver/project/project-file.ts';
import { parseSettings, type Settings } from '../../solver/settings/settings.ts';
import { WorkerDeath } from '../engine/channel.ts';
import { Engine } from '../engine/engine.ts';
import { host } from '../host/current-host.ts';
import type { Picked } from '../host/host.ts';
import { autosavedFiles, discardAutosave, type Autosave } from './autosave.ts';
import { followPlacement, startEdits } from './edits.ts';
import { receiveReport, restorePlan } from './jobs.ts';
import { placingSettings } from './placement.ts';
import { usePlanning, useProgress } from './planning.ts';
import { rewind } from './playback.ts';
import { currentWork, useProject } from './project.ts';
import { mayLeaveProject, showFileFailure } from './save-project.ts';
import { resetWorkspace } from './workspace.ts';

const NOT_OPENED = 'The file was not opened';

/** A model that cannot be placed without a setting is shown with these, until the operator gives it. */
const STAND_INS: Partial<Record<string, Settings>> = {
  height: { height: STAND_IN_HEIGHT_M },
  crs: { crs: 'EPSG:4326' },
};

/** What a new project starts with, where the app differs from the command line. */
export const NEW_PROJECT_SETTINGS: Settings = { capture: 'moving' };

interface Start {
  work?: ProjectWork;
  name?: string;
  /** Recovered work, which keeps its autosave until it is saved. */
  autosaveId?: string;
  /** The model was made in the app, so it is lost unless the project is saved. */
  isDrawn?: boolean;
}

function withoutExtension(fileName: string): string {
  return fileName.replace(/(\.city)?\.\w+( and \d+ more)?$/i, '');
}

/** A project may be saved with a setting that cannot place its model. It must still open, so that it can be mended. */
async function placeWithFallback(
  engine: Engine,
  wanted: Settings,
): Promise<{ placement: Placement; placedWith: Settings; failure?: Failure }> {
  const place = async (placedWith: Settings) => ({
    placedWith,
    placement: await engine.call((api) => api.place(placedWith)),
  });
  try {
    return await place(wanted);
  } catch (error) {
    if (!(error instanceof SkyroundsError) || !error.setting) throw error;
    const { up, units, height, ground } = wanted;
    const plain = { up, units, height, ground };
    const standIn = STAND_INS[error.setting];
    const placed = await place(plain).catch((again: unknown) =>
      standIn ? place({ ...plain, ...standIn }) : Promise.reject(again),
    );
    return { ...placed, failure: describeFailure(error) };
  }
}

async function leaveProject(): Promise<void> {
  const { project } = useProject.getState();
  useProject.setState({ name: '' }, true);
  usePlanning.setState({}, true);
  startEdits({}, undefined);
  resetWorkspace();
  rewind();
  if (!project) return;
  project.engine.dispose();
  for (const { texture } of project.mesh.parts) texture?.close();
  await discardAutosave(project.id);
}

/** Whatever fails, the open project stays as it was. */
async function open(picked: Picked, start: Start = {}): Promise<void> {
  cancelOpening();
  const engine: Engine = new Engine(picked, {
    onReport: receiveReport,
    onDeath() {
      if (useProject.getState().project?.engine !== engine) return;
      usePlanning.setState({ failure: describeFailure(new WorkerDeath()) });
      // The next call reports it if the model cannot be read again.
      engine.open().catch(() => undefined);
    },
  });
  useProgress.setState({ stage: 'model', fraction: 0 }, true);
  useProject.setState({ opening: engine });
  const { settings, planned } = currentWork();
  try {
    const opened = await engine.open();
    const work = start.work ?? opened.work ?? { settings: NEW_PROJECT_SETTINGS };
    const placed = await placeWithFallback(engine, placingSettings(work.settings));
    const model = { ...opened, ...(await engine.call((api) => api.facts(placed.placedWith))) };
    const mesh = await engine.call((api) => api.sceneMesh(placed.placedWith));
    const savedFile = model.work && (await host.adoptProject(picked));
    // The user may have gone on working while a large model was read.
    const hasWorked = currentWork().settings !== settings || currentWork().planned !== planned;
    if (hasWorked && !(await mayLeaveProject())) cancelOpening();
    if (useProject.getState().opening !== engine) return;

    void leaveProject();
    const { modelToLocal } = placed.placement;
    startEdits(work.settings, work.frame);
    followPlacement(modelToLocal);
    usePlanning.setState({ ...placed, storedPlan: work.planned, flown: work.flown });
    useProject.setState({
      project: { id: start.autosaveId ?? crypto.randomUUID(), engine, model, mesh, meshFrame: modelToLocal },
      name: start.name ?? withoutExtension(savedFile?.fileName ?? model.name),
      savedFile,
      savedWork: start.autosaveId || start.isDrawn ? undefined : work,
    });
    if (work.planned) void restorePlan(work.planned);
  } catch (error) {
    engine.dispose();
    if (useProject.getState().opening === engine) useProject.setState({ opening: undefined });
    showFileFailure(NOT_OPENED, error);
  }
}

/** Opens what the user picks, once any unsaved work has been dealt with. */
export async function openFiles(picking: Promise<Picked | undefined> | Picked, start?: Start): Promise<void> {
  try {
    const picked = await picking;
    if (picked && (await mayLeaveProject())) await open(picked, start);
  } catch (error) {
    showFileFailure(NOT_OPENED, error);
  }
}

export function openSample(): Promise<void> {
  const picking = fetch(sampleUrl).then(async (response): Promise<Picked> => ({
    kind: 'files',
    files: [{ path: 'sample.obj', data: await response.blob() }],
  }));
  return openFiles(picking, {
    name: 'Sample mausoleum',
    work: { settings: { ...NEW_PROJECT_SETTINGS, ...parseSettings(sampleSettings) } },
  });
}

export function recoverAutosave({ id, name, work }: Autosave): Promise<void> {
  const picking = autosavedFiles(id).then((files): Picked => ({ kind: 'files', files }));
  return openFiles(picking, { name, work, autosaveId: id });
}

export function cancelOpening(): void {
  useProject.getState().opening?.dispose();
  useProject.setState({ opening: undefined });
}

/** Resolves to whether it was closed. */
export async function closeProject(): Promise<boolean> {
  const mayLeave = await mayLeaveProject();
  if (mayLeave) await leaveProject();
  return mayLeave;
}
