import { describeFailure, isCancellation } from '../../solver/failure.ts';
import { PROJECT_EXTENSION } from '../../solver/project/project-file.ts';
import { host } from '../host/current-host.ts';
import { discardAutosave } from './autosave.ts';
import { notifyDone } from './notify.ts';
import { placementSettled } from './placement.ts';
import { currentWork, isUnsaved, useProject, type UnsavedChoice } from './project.ts';

export function showFileFailure(title: string, error: unknown): void {
  if (!isCancellation(error)) useProject.setState({ fileFailure: { ...describeFailure(error), title } });
}

/** Resolves to whether the project was written. */
export async function saveProject({ askWhere = false } = {}): Promise<boolean> {
  const { project, name, savedFile } = useProject.getState();
  if (!project) return false;
  try {
    await placementSettled();
    const work = currentWork();
    const bytes = await project.engine.call((engine) => engine.pack(project.model.files, work));
    const written = await host.saveProject(bytes, name, askWhere ? undefined : savedFile);
    if (!written) return false;
    if (useProject.getState().project?.id === project.id) {
      const writtenName = written.fileName.slice(0, -PROJECT_EXTENSION.length);
      useProject.setState({ savedFile: written, savedWork: work, name: writtenName });
    }
    if (!isUnsaved()) await discardAutosave(project.id);
    notifyDone('Project saved', written.fileName);
    return true;
  } catch (error) {
    showFileFailure('The project was not saved', error);
    return false;
  }
}

/** Asks about unsaved work, if there is any. Resolves to whether the open project may now be left. */
export async function mayLeaveProject(): Promise<boolean> {
  if (!isUnsaved()) return true;
  useProject.getState().answerUnsaved?.('cancel');
  const choice = await new Promise<UnsavedChoice>((answerUnsaved) => useProject.setState({ answerUnsaved }));
  useProject.setState({ answerUnsaved: undefined });
  return choice === 'save' ? saveProject() : choice === 'discard';
}
