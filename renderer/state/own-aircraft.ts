// The operator's own presets. They are kept with the app, for every project.
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { AIRCRAFT_SETTINGS, aircraftSettingsOf } from '../../solver/settings/own-aircraft.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { changeSettings } from './edits.ts';

export interface OwnAircraft {
  name: string;
  settings: Settings;
}

export const useOwnAircraft = create<{ presets: OwnAircraft[] }>()(
  persist((): { presets: OwnAircraft[] } => ({ presets: [] }), { name: 'skyrounds-aircraft' }),
);

export function removeOwnAircraft(name: string): void {
  useOwnAircraft.setState(({ presets }) => ({ presets: presets.filter((preset) => preset.name !== name) }));
}

/** It replaces a preset of the same name. */
export function saveOwnAircraft(name: string, settings: Settings): void {
  removeOwnAircraft(name);
  useOwnAircraft.setState(({ presets }) => ({
    presets: [...presets, { name, settings: aircraftSettingsOf(settings) }],
  }));
}

/** One step of history, which also clears what was set for another aircraft. */
export function chooseOwnAircraft({ settings }: OwnAircraft): void {
  changeSettings(Object.fromEntries(AIRCRAFT_SETTINGS.map((name) => [name, settings[name]])));
}
