import type { ProjectWork } from '../../solver/project/project-file.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import type { Report, TimedPlan } from '../engine/engine.worker.ts';
import { changeSettings, currentSettings } from './edits.ts';
import { placementSettled } from './placement.ts';
import { conflictIn, isCurrentThrough } from './plan-status.ts';
import { usePlanning, useProgress } from './planning.ts';
import { rewind } from './playback.ts';
import { cancelJob, runJob } from './running-job.ts';
import { showSetting, useWorkspace } from './workspace.ts';

export function receiveReport(report: Report): void {
  const { fleetCurve, comparison } = usePlanning.getState();
  if ('progress' in report) {
    useProgress.setState(report.progress, true);
  } else if ('firstPlan' in report) {
    if (usePlanning.getState().job !== 'plan') return;
    keepPlan(report.firstPlan, report.settings);
    usePlanning.setState({ isImproving: true });
  } else if ('fleetPoint' in report && fleetCurve) {
    usePlanning.setState({
      fleetCurve: { ...fleetCurve, result: [...fleetCurve.result, report.fleetPoint] },
    });
  } else if ('algorithmResult' in report && comparison) {
    usePlanning.setState({
      comparison: { ...comparison, result: [...comparison.result, report.algorithmResult] },
    });
  }
}

/** The settings to work from; or undefined, after taking the user to the field that is at fault. */
async function validSettings(): Promise<Settings | undefined> {
  const refusedField = document.querySelector<HTMLElement>('input[data-refused]');
  refusedField?.focus();
  if (refusedField) return undefined;

  const isPlaced = await placementSettled();
  await cancelJob();
  const settings = currentSettings();
  const obstacle = isPlaced ? conflictIn(settings) : usePlanning.getState().failure;
  if (isPlaced && !obstacle) return settings;
  usePlanning.setState({ failure: obstacle });
  showSetting(obstacle?.setting);
  return undefined;
}

export function showPlan(result: TimedPlan, settings: Settings): void {
  rewind();
  // A selected viewpoint stays, since its panel now shows results. The panel of a volume would hide the summary.
  useWorkspace.setState(({ selection, tool, clickedPoints }) => ({
    // A tool left active would turn the first click on the plan into an edit. A half-drawn fence is work, and stays.
    tool: clickedPoints.length > 0 ? tool : undefined,
    lostDrone: undefined,
    highlight: 'current',
    camera: undefined,
    selection: selection?.kind === 'viewpoint' ? selection : undefined,
  }));
  usePlanning.setState({ planned: { result, settings }, views: undefined });
}

function keepPlan(result: TimedPlan, settings: Settings): void {
  showPlan(result, settings);
  usePlanning.setState({ storedPlan: { plan: result.plan, settings } });
}

export async function makePlan(): Promise<void> {
  const settings = await validSettings();
  if (!settings) return;
  // A first plan must not take the place of a finished one that is still current.
  const wantsFirst = !isCurrentThrough(usePlanning.getState().planned, settings, 'verify');
  const result = await runJob('plan', (engine) => engine.plan(settings, wantsFirst));
  if (result) keepPlan(result, settings);
}

/** Checks a saved plan against the model again, and shows it. */
export async function restorePlan({ plan, settings }: NonNullable<ProjectWork['planned']>): Promise<void> {
  const result = await runJob('restore', (engine) => engine.restore(plan, settings));
  if (result) showPlan(result, settings);
}

export async function previewViews(): Promise<void> {
  const settings = await validSettings();
  const { placement, planned } = usePlanning.getState();
  if (!settings || !placement) return;
  // A current plan already shows these very viewpoints.
  if (isCurrentThrough(planned, settings, 'verify')) return usePlanning.setState({ views: undefined });
  const result = await runJob('views', (engine) => engine.views(settings));
  if (!result) return;
  rewind();
  usePlanning.setState({ views: { result, settings, frame: placement.modelToLocal } });
}

/** The chart and the comparison each range over fleets or algorithms, so choosing one outdates neither. */
export function withoutFleetChoice(settings: Settings): Settings {
  return { ...settings, drones: undefined, algorithm: undefined };
}

export async function chartFleets(): Promise<void> {
  const chosen = await validSettings();
  if (!chosen) return;
  const settings = withoutFleetChoice(chosen);
  usePlanning.setState({ fleetCurve: { result: [], settings } });
  const result = await runJob('fleet-curve', (engine) => engine.fleetCurve(settings));
  if (result) usePlanning.setState({ fleetCurve: { result, settings } });
}

export async function compareAlgorithms(): Promise<void> {
  const chosen = await validSettings();
  if (!chosen) return;
  const settings = withoutFleetChoice(chosen);
  usePlanning.setState({ comparison: { result: [], settings } });
  const result = await runJob('comparison', (engine) => engine.compareAlgorithms(settings));
  if (result) usePlanning.setState({ comparison: { result, settings } });
}

export function replanWith(change: Settings): Promise<void> {
  changeSettings(change);
  return makePlan();
}
