import { LENGTH_UNITS, UNIT_NAMES, type Algorithm } from '../../../solver/settings/choices.ts';
import { AIRCRAFT, AIRCRAFT_NAMES } from '../../../solver/settings/presets.ts';
import type { SettingName } from '../../../solver/settings/settings.ts';

export const ALGORITHM_LABELS: Record<Algorithm, string> = {
  best: 'Best (Skyrounds)',
  approximation: 'Algorithm 1: approximation',
  'latency-walks': 'Algorithm 2: latency walks',
  orienteering: 'Algorithm 3: orienteering',
  greedy: 'Simple greedy',
  exact: 'Exact (routing instances only)',
};

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

const LABELS: Partial<Record<SettingName, Record<string, string | undefined>>> = {
  up: { z: 'Z', y: 'Y', x: 'X', '-z': '−Z', '-y': '−Y', '-x': '−X' },
  units: Object.fromEntries(LENGTH_UNITS.map((unit) => [unit, capitalised(UNIT_NAMES[unit])])),
  quality: { draft: 'Draft', standard: 'Standard', high: 'High', inspection: 'Inspection' },
  capture: { stop: 'Stop for each photo', moving: 'On the move' },
  separateBy: { distance: 'Distance', timing: 'Distance or timing' },
  algorithm: ALGORITHM_LABELS,
  aircraft: Object.fromEntries(AIRCRAFT_NAMES.map((name) => [name, AIRCRAFT[name].label])),
};

export function choiceLabel(setting: SettingName, choice: string): string {
  return LABELS[setting]?.[choice] ?? choice;
}
