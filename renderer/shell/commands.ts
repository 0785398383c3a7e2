// What each command does, and when it can.
import { useSyncExternalStore } from 'react';
import { host } from '../host/current-host.ts';
import type { Theme } from '../host/host.ts';
import { useEdits } from '../state/edits.ts';
import { makePlan, previewViews } from '../state/jobs.ts';
import { closeProject, openFiles, openSample } from '../state/open-project.ts';
import { shownPlan } from '../state/plan-status.ts';
import { usePlanning } from '../state/planning.ts';
import { togglePlayback } from '../state/playback.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { cancelJob } from '../state/running-job.ts';
import { saveProject } from '../state/save-project.ts';
import { currentViewpoints, deleteSelection, selectNeighbour } from '../state/selection.ts';
import { takeTool } from '../state/tools.ts';
import { select, showStep, useWorkspace } from '../state/workspace.ts';
import type { UnitSystem } from '../ui/quantity.ts';
import type { CommandId } from './menus.ts';
import { showStandardView, type StandardView } from './scene/standard-views.ts';

interface Action {
  run(): unknown;
  isEnabled?(): boolean;
  isChecked?(): boolean;
}

const isOpen = (): boolean => useProject.getState().project !== undefined;
const isIdle = (): boolean => isOpen() && usePlanning.getState().job === undefined;
const hasViewpoints = (): boolean => currentViewpoints().length > 0;
const history = () => useEdits.temporal.getState();

/** Whether the focus is in a field whose text has not been taken yet. */
export const isTyping = (): boolean => document.activeElement?.hasAttribute('data-typing') ?? false;

/** A field takes its text when it is left. Leaving it first lets a command see what was just typed. */
function afterTyping(run: () => unknown): () => void {
  return () => {
    if (isTyping()) (document.activeElement as HTMLElement).blur();
    // The field shows a refusal on its next render.
    queueMicrotask(run);
  };
}

function dismiss(): void {
  const { tool, camera } = useWorkspace.getState();
  if (tool) takeTool(undefined);
  else if (camera) useWorkspace.setState({ camera: undefined });
  else select(undefined);
}

const view = (id: StandardView): Action => ({ run: () => showStandardView(id), isEnabled: isOpen });
const theme = (chosen: Theme): Action => ({
  run: () => usePreferences.setState({ theme: chosen }),
  isChecked: () => usePreferences.getState().theme === chosen,
});
const units = (chosen: UnitSystem): Action => ({
  run: () => usePreferences.setState({ units: chosen }),
  isChecked: () => usePreferences.getState().units === chosen,
});

const ACTIONS: Record<CommandId, Action> = {
  open: { run: afterTyping(() => openFiles(host.chooseFiles())) },
  openSample: { run: openSample },
  save: { run: afterTyping(saveProject), isEnabled: isOpen },
  saveAs: { run: afterTyping(() => saveProject({ askWhere: true })), isEnabled: isOpen },
  export: { run: afterTyping(() => showStep('export')), isEnabled: isOpen },
  closeProject: { run: closeProject, isEnabled: isOpen },
  undo: { run: () => history().undo(), isEnabled: () => history().pastStates.length > 0 },
  redo: { run: () => history().redo(), isEnabled: () => history().futureStates.length > 0 },
  deleteSelection: { run: deleteSelection, isEnabled: () => useWorkspace.getState().selection !== undefined },
  dismiss: { run: dismiss },
  plan: { run: afterTyping(makePlan), isEnabled: isIdle },
  previewViews: { run: afterTyping(previewViews), isEnabled: isIdle },
  cancel: { run: cancelJob, isEnabled: () => usePlanning.getState().job !== undefined },
  playPause: { run: togglePlayback, isEnabled: () => shownPlan(usePlanning.getState()) !== undefined },
  nextViewpoint: { run: () => selectNeighbour(1), isEnabled: hasViewpoints },
  previousViewpoint: { run: () => selectNeighbour(-1), isEnabled: hasViewpoints },
  viewOverview: view('viewOverview'),
  viewTop: view('viewTop'),
  viewNorth: view('viewNorth'),
  viewEast: view('viewEast'),
  viewSouth: view('viewSouth'),
  viewWest: view('viewWest'),
  themeSystem: theme('system'),
  themeLight: theme('light'),
  themeDark: theme('dark'),
  unitsMetric: units('metric'),
  unitsImperial: units('imperial'),
  help: { run: () => useWorkspace.setState({ isHelpOpen: true }) },
};

export const isEnabled = (id: CommandId): boolean => ACTIONS[id].isEnabled?.() ?? true;
export const isChecked = (id: CommandId): boolean => ACTIONS[id].isChecked?.() ?? false;

export function runCommand(id: CommandId): void {
  if (isEnabled(id)) void ACTIONS[id].run();
}

/** Calls `listener` on any change that may enable, disable or tick a command. Returns the way to stop. */
export function onAnyChange(listener: () => void): () => void {
  const stores = [useProject, usePlanning, useEdits, useEdits.temporal, useWorkspace, usePreferences];
  const stops = stores.map((store) => store.subscribe(listener));
  return () => stops.forEach((stop) => stop());
}

/** Renders again when the answer to `ask` changes. */
export function useAnswer(ask: () => boolean): boolean {
  return useSyncExternalStore(onAnyChange, ask);
}
