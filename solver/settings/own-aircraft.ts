// The operator's own preset: a settings file that holds only what describes an aircraft.
import { InputError } from '../errors.ts';
import { aircraftFields } from './fields/aircraft.ts';
import { parseSettings, type SettingName, type Settings } from './settings.ts';

export const AIRCRAFT_SETTINGS = [
  ...(Object.keys(aircraftFields) as SettingName[]),
  'endurance',
  'chargeTime',
  'photoInterval',
  'readoutTime',
  'gimbalRate',
] satisfies SettingName[];

export function aircraftSettingsOf(settings: Settings): Settings {
  return parseSettings(Object.fromEntries(AIRCRAFT_SETTINGS.map((name) => [name, settings[name]])));
}

export function ownAircraftText(settings: Settings): string {
  return `${JSON.stringify(aircraftSettingsOf(settings), null, 2)}\n`;
}

export function parseOwnAircraft(json: unknown, fileName: string): Settings {
  const names = typeof json === 'object' && json !== null ? Object.keys(json) : [];
  if (names.length > 0 && names.every((name) => AIRCRAFT_SETTINGS.includes(name as SettingName)))
    return parseSettings(json as object);
  throw new InputError(
    `${fileName} is not an aircraft's preset.`,
    'Give a file that the app or "skyrounds calibrate --save" wrote.',
  );
}
