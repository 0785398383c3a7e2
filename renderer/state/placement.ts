// Keeps the model's placement in step with the settings, without waiting for Plan.
import { describeFailure, isCancellation } from '../../solver/failure.ts';
import { FIELDS, type SettingName, type Settings } from '../../solver/settings/settings.ts';
import { currentSettings, followPlacement, useEdits } from './edits.ts';
import { isCurrentThrough } from './plan-status.ts';
import { usePlanning } from './planning.ts';
import { useProject } from './project.ts';
import { cancelJob, runJob } from './running-job.ts';

let placing: Promise<void> = Promise.resolve();

/** The settings that place the model. The others may be in conflict without keeping it from being shown. */
export function placingSettings(settings: Settings): Settings {
  return Object.fromEntries(
    Object.entries(settings).filter(([name]) => FIELDS[name as SettingName].stage === 'model'),
  );
}

async function placeIfChanged(): Promise<void> {
  const { project } = useProject.getState();
  const { placedWith, placement } = usePlanning.getState();
  if (!project || !placedWith || !placement) return;
  const wanted = placingSettings(currentSettings());
  if (isCurrentThrough({ settings: placedWith }, wanted, 'model'))
    return followPlacement(placement.modelToLocal);

  const isStillWanted = (): boolean =>
    useProject.getState().project === project &&
    isCurrentThrough({ settings: wanted }, currentSettings(), 'model');
  try {
    await cancelJob();
    const isSlow = await project.engine.call((engine) => engine.changesShape(wanted, project.model.shapedBy));
    const placed = isSlow
      ? await runJob('reshape', (engine) => engine.reshape(wanted))
      : await project.engine.call((engine) => engine.place(wanted));
    if (!placed) return;
    const facts = await project.engine.call((engine) => engine.facts(wanted));
    // The mesh of a cloud or of footprints depends on the settings, and is then drawn afresh.
    const isReshaped = JSON.stringify(facts.shapedBy) !== JSON.stringify(project.model.shapedBy);
    const mesh = isReshaped ? await project.engine.call((engine) => engine.sceneMesh(wanted)) : undefined;
    if (!isStillWanted()) return;
    if (mesh) {
      useProject.setState({
        project: { ...project, model: { ...project.model, ...facts }, mesh, meshFrame: placed.modelToLocal },
      });
    }
    usePlanning.setState({ placement: placed, placedWith: wanted });
    followPlacement(placed.modelToLocal);
  } catch (error) {
    if (isStillWanted() && !isCancellation(error)) usePlanning.setState({ failure: describeFailure(error) });
  }
}

/** Resolves once the marks are in the frame of the current settings, to whether those could place the model. */
export async function placementSettled(): Promise<boolean> {
  placing = placing.then(placeIfChanged);
  await placing;
  const { placedWith } = usePlanning.getState();
  return isCurrentThrough(placedWith && { settings: placedWith }, currentSettings(), 'model');
}

export function placeOnChange(): void {
  useEdits.subscribe(() => {
    if (!useProject.getState().project) return;
    // An undo may make the last plan current again, and it then takes the place of a later preview.
    const { planned, views } = usePlanning.getState();
    const isPlanCurrent = isCurrentThrough(planned, currentSettings(), 'verify');
    usePlanning.setState({ failure: undefined, views: isPlanCurrent ? undefined : views });
    void placementSettled();
  });
}
