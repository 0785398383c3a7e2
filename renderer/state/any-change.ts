import { useSyncExternalStore } from 'react';
import { useEdits } from './edits.ts';
import { usePlanning } from './planning.ts';
import { usePreferences } from './preferences.ts';
import { useProject } from './project.ts';
import { workspaceStores } from './workspace.ts';

/** Calls `listener` on any change that may enable, disable or tick a command. Returns the way to stop. */
export function onAnyChange(listener: () => void): () => void {
  const stores = [useProject, usePlanning, useEdits, useEdits.temporal, usePreferences, ...workspaceStores];
  const stops = stores.map((store) => store.subscribe(listener));
  return () => stops.forEach((stop) => stop());
}

/** Renders again when the answer to `ask` changes. */
export function useCondition(ask: () => boolean): boolean {
  return useSyncExternalStore(onAnyChange, ask);
}
