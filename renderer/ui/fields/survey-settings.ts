// How the forms differ for a survey.
import type { About } from '../../../solver/settings/field.ts';
import type { SettingName } from '../../../solver/settings/settings.ts';

/** These have no effect on a survey, so they are not shown. Their values are kept. */
export const NOT_FOR_A_SURVEY: SettingName[] = [
  'minLatency',
  'meanLatency',
  'maxLatency',
  'separateBy',
  'timingMargin',
  'shift',
  'algorithm',
];

export const SURVEY_WORDING: Partial<Record<SettingName, Partial<About>>> = {
  drones: { help: 'The work is split among them, to finish soonest.', otherwise: '1' },
  zones: { label: 'Excluded parts', help: 'Parts of the subject that are not photographed.' },
};
