import { fileStem } from '../../../solver/export/wording.ts';
import { modelExtension } from '../../../solver/model/extensions.ts';
import { isProjectName } from '../../../solver/project/project-file.ts';
import type { FlownFile, Recording } from '../../../solver/review/recording.ts';
import { host } from '../../host/current-host.ts';
import { droppedFiles } from '../../host/dropped-files.ts';
import { restorePlan } from '../../state/jobs.ts';
import { notifyDone, notifyWarning } from '../../state/notify.ts';
import { usePlanning } from '../../state/planning.ts';
import { useProject } from '../../state/project.ts';
import { REVIEW_STEP, useReviewed, type Reviewed } from '../../state/review.ts';
import { runJob } from '../../state/running-job.ts';
import { showFileFailure } from '../../state/save-project.ts';
import { showStep, useWorkspace } from '../../state/workspace.ts';

const FLOWN_NAME = /\.(jpe?g|mrk|bin|tlog|ulg|csv)$/i;

/** Reviews the project's flights, after adding those in `files`. A failure adds nothing. */
export async function review(files: FlownFile[] = []): Promise<void> {
  const { storedPlan, flown: kept = [] } = usePlanning.getState();
  if (!storedPlan)
    return notifyWarning('There is no plan to review', 'Open the project that was flown, or plan first.');
  const { plan } = storedPlan;
  const visible = files.filter(({ path }) => !/(^|\/)\.[^/]/.test(path));
  const done = await runJob('review', (engine) => engine.review(plan, kept, visible));
  if (!done) return;
  // The same list, where nothing was added, keeps the project saved.
  const flown = done.flown.length === kept.length ? kept : done.flown;
  useReviewed.setState({ reviewed: { plan, flown, result: done.result } });
  usePlanning.setState({ flown });
}

export function removeRecording(recording: Recording): void {
  const rest = (usePlanning.getState().flown ?? []).filter((other) => other !== recording);
  usePlanning.setState({ flown: rest.length > 0 ? rest : undefined, failure: undefined });
}

/** Photos and logs are taken on any step. A folder may be a model's tiles, so it is taken only on this one. */
export function takeDrop(dropped: DataTransfer): boolean {
  const names = Array.from(dropped.files, ({ name }) => name);
  const opensProject = names.some((name) => isProjectName(name) || modelExtension(name));
  const isOnStep = useWorkspace.getState().step === REVIEW_STEP;
  const isFlown = names.every((name) => FLOWN_NAME.test(name)) || (isOnStep && !opensProject);
  if (!usePlanning.getState().storedPlan || !isFlown) return false;
  showStep(REVIEW_STEP);
  droppedFiles(dropped).then(review, (error: unknown) => showFileFailure('The files were not read', error));
  return true;
}

export async function showWholePlan(): Promise<void> {
  const { storedPlan } = usePlanning.getState();
  if (storedPlan) await restorePlan(storedPlan);
}

export async function saveReport({ plan, result }: Reviewed): Promise<void> {
  const { project, name } = useProject.getState();
  if (!project) return;
  try {
    const { files, notes } = await project.engine.call(async (engine) =>
      engine.reviewFiles(plan, result, name),
    );
    const place = await host.saveExports(files, `${fileStem(name)} review`);
    if (place !== undefined) notifyDone(`Report and poses written to ${place}`, notes.join(' '));
  } catch (error) {
    showFileFailure('The report was not saved', error);
  }
}
