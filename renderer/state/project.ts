import { create } from 'zustand';
import type { Failure } from '../../solver/failure.ts';
import type { ProjectWork } from '../../solver/project/project-file.ts';
import { firstOutdatedStage } from '../../solver/settings/settings.ts';
import type { Engine } from '../engine/engine.ts';
import type { OpenedModel } from '../engine/engine.worker.ts';
import type { SceneMesh } from '../engine/scene-mesh.ts';
import type { SavedFile } from '../host/host.ts';
import { useEdits } from './edits.ts';
import { usePlanning } from './planning.ts';

export interface OpenProject {
  /** Tells its autosave from those of other projects. */
  id: string;
  engine: Engine;
  model: OpenedModel;
  mesh: SceneMesh;
  /** The placement in which `mesh` is given. */
  meshFrame: number[];
}

export type UnsavedChoice = 'save' | 'discard' | 'cancel';

interface ProjectState {
  project?: OpenProject;
  /** Without an extension. */
  name: string;
  savedFile?: SavedFile;
  /** The work as it was opened or last saved. Undefined for recovered work, which is in no file. */
  savedWork?: ProjectWork;
  /** The engine that is reading another model. The open project stays until it has succeeded. */
  opening?: Engine;
  /** Why a file could not be opened or saved. */
  fileFailure?: Failure & { title: string };
  /** Set while the user is being asked about unsaved work. */
  answerUnsaved?: (choice: UnsavedChoice) => void;
}

export const useProject = create<ProjectState>(() => ({ name: '' }));

export function currentWork(): ProjectWork {
  const { storedPlan, flown } = usePlanning.getState();
  return { ...useEdits.getState(), planned: storedPlan, flown };
}

export function isUnsaved(): boolean {
  const { project, savedWork } = useProject.getState();
  if (!project) return false;
  const { settings, planned, flown } = currentWork();
  return (
    !savedWork ||
    planned !== savedWork.planned ||
    flown !== savedWork.flown ||
    firstOutdatedStage(savedWork.settings, settings) !== undefined
  );
}

export const hasProject = (): boolean => useProject.getState().project !== undefined;
