// Everything that the operator has set or drawn, with its history.
import { temporal } from 'zundo';
import { create } from 'zustand';
import { isSameFrame, moveMarks } from '../../solver/project/move-marks.ts';
import type { Settings } from '../../solver/settings/settings.ts';

const MOST_UNDO_STEPS = 200;

interface Edits {
  settings: Settings;
  /** The placement of the model in which the settings' marks are given. Undo restores the two together. */
  frame?: number[];
}

export const useEdits = create<Edits>()(
  temporal((): Edits => ({ settings: {} }), { limit: MOST_UNDO_STEPS }),
);

export const currentSettings = (): Settings => useEdits.getState().settings;
export const useSettings = (): Settings => useEdits((edits) => edits.settings);

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** One step of history. A value of undefined returns its setting to the default. */
export function changeSettings(change: Settings): void {
  const entries = Object.entries({ ...currentSettings(), ...change }).filter(
    ([, value]) => value !== undefined,
  );
  const settings: Settings = Object.fromEntries(entries);
  if (!isSame(settings, currentSettings())) useEdits.setState({ settings });
}

/** Moves the marks with the model when its placement changes. It adds no undo step of its own. */
export function followPlacement(modelToLocal: number[]): void {
  const { settings, frame } = useEdits.getState();
  if (isSameFrame(frame, modelToLocal)) return;
  const history = useEdits.temporal.getState();
  history.pause();
  useEdits.setState({
    settings: frame ? moveMarks(settings, frame, modelToLocal) : settings,
    frame: modelToLocal,
  });
  history.resume();
}

export function startEdits(settings: Settings, frame: number[] | undefined): void {
  useEdits.setState({ settings, frame });
  useEdits.temporal.getState().clear();
}
