import { InputError } from '../errors.ts';
import { STAGES, type Stage } from '../parallel/work.ts';
import type { Algorithm } from './choices.ts';
import { formatDuration } from './duration.ts';
import type { Field, Unit } from './field.ts';
import { aircraftFields } from './fields/aircraft.ts';
import { captureFields } from './fields/capture.ts';
import { fleetFields } from './fields/fleet.ts';
import { modelFields } from './fields/model.ts';
import { siteFields } from './fields/site.ts';
import { viewFields } from './fields/views.ts';
import { choiceNamed } from './names.ts';
import { plainIssue } from './plain-issue.ts';
import { AIRCRAFT, type Aircraft } from './presets.ts';

/** Every setting. Flags, forms, project files and the reference page all come from this table. */
export const FIELDS = {
  ...modelFields,
  ...siteFields,
  ...viewFields,
  ...fleetFields,
  ...aircraftFields,
  ...captureFields,
};

export type SettingName = keyof typeof FIELDS;
export const SETTING_NAMES = Object.keys(FIELDS) as SettingName[];

type Values = { [Name in SettingName]: (typeof FIELDS)[Name]['default'] };

/** What the operator chose, in metres, seconds and degrees. Whatever is left out takes its default. */
export type Settings = Partial<Values>;

type AircraftValues = Omit<Aircraft, 'label' | 'timing' | 'endurance'>;

/** Checked settings, with the defaults, the aircraft's values and the paper's set-up filled in. */
export type ResolvedSettings = Values &
  AircraftValues & {
    endurance: number | null;
    separation: number | null;
    reserve: number;
    timingMargin: number;
    heightError: number;
    acceptanceRadius: number;
    maxLatency: number;
    /** The highest pitch that a chosen viewpoint may have. */
    highestAim: number;
    algorithm: Algorithm;
  };

/** Every mission format can tilt this far up. */
const HIGHEST_PORTABLE_PITCH = 30;

/** No autopilot cuts a corner by less. */
const LEAST_CORRIDOR_M = 0.2;

const USUAL: Settings = {
  separation: 5,
  timingMargin: 15,
  reserve: 10,
  heightError: 5,
  acceptanceRadius: 0.5,
  algorithm: 'best',
};
const PAPER: Settings = {
  viewpoints: 109,
  algorithm: 'orienteering',
  endurance: null,
  separation: null,
  reserve: 0,
  heightError: 0,
  acceptanceRadius: 0,
};

export function flagOf(name: SettingName): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

export function formatQuantity(value: number, unit: Unit): string {
  if (unit === 's') return formatDuration(value);
  return unit === '' || unit === '%' ? `${value}${unit}` : `${value} ${unit}`;
}

function checkValue(name: SettingName, value: unknown): unknown {
  const { schema, input, label, help }: Field<unknown> = FIELDS[name];
  const result = schema.safeParse(
    input.kind === 'choice' && typeof value === 'string' ? choiceNamed(value, input.choices) : value,
  );
  if (result.success) return result.data;

  const shown = typeof value === 'number' ? value : JSON.stringify(value).slice(0, 80);
  if (input.kind === 'number') {
    const { unit, min, max, whole, acceptsNone } = input;
    const given = typeof value === 'number' && Number.isFinite(value) ? formatQuantity(value, unit) : shown;
    const range = `from ${formatQuantity(min, unit)} to ${formatQuantity(max, unit)}`;
    const remedy = `Give a ${whole ? 'whole number' : 'value'} ${range}${acceptsNone ? ', or none' : ''}.`;
    throw new InputError(`${label} cannot be ${given}.`, remedy, name);
  }
  if (input.kind === 'choice') {
    throw new InputError(`${label} cannot be ${shown}.`, `Give one of ${input.choices.join(', ')}.`, name);
  }
  const [issue] = result.error.issues;
  const order =
    issue.path.at(-1) === 'latitude' ? ' The latitude comes first, and the longitude second.' : '';
  throw new InputError(`${label} is not valid: ${plainIssue(issue)}.${order}`, `Correct it. ${help}`, name);
}

/** Checks each value by itself, and leaves out those that are undefined. Throws an InputError at the first fault. */
export function parseSettings(given: object): Settings {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  const checked = entries.map(([name, value]) => {
    if (Object.hasOwn(FIELDS, name)) return [name, checkValue(name as SettingName, value)];
    throw new InputError(`There is no setting named "${name}".`, 'Remove it, or correct its spelling.');
  });
  return Object.fromEntries(checked) as Settings;
}

function checkTogether(settings: ResolvedSettings): void {
  const { minLatency, meanLatency, maxLatency, floor, ceiling, minPitch, maxPitch } = settings;
  if (meanLatency < minLatency) {
    throw new InputError(
      `The mean latency, ${formatDuration(meanLatency)}, is less than the shortest, ${formatDuration(minLatency)}.`,
      'Raise the mean latency, or lower the shortest.',
      'meanLatency',
    );
  }
  if (maxLatency < meanLatency) {
    throw new InputError(
      `The longest latency, ${formatDuration(maxLatency)}, is less than the mean, ${formatDuration(meanLatency)}.`,
      'Raise the longest latency, or lower the mean.',
      'maxLatency',
    );
  }
  if (ceiling <= floor) {
    const cause = `The ceiling, ${ceiling} m, is not above the floor, ${floor} m.`;
    throw new InputError(cause, 'Raise the ceiling, or lower the floor.', 'ceiling');
  }
  if (maxPitch < minPitch) {
    const cause = `The highest gimbal pitch, ${maxPitch}°, is below the lowest, ${minPitch}°.`;
    throw new InputError(cause, 'Raise the highest pitch.', 'maxPitch');
  }
  if (settings.standoff !== undefined && settings.gsd !== undefined) {
    throw new InputError('The stand-off and the resolution each decide the other.', 'Give only one.', 'gsd');
  }
}

export function resolveSettings(given: Settings): ResolvedSettings {
  const chosen = parseSettings(given);
  const defaults = Object.fromEntries(SETTING_NAMES.map((name) => [name, FIELDS[name].default])) as Values;
  const { label: _label, timing: _timing, ...aircraft } = AIRCRAFT[chosen.aircraft ?? defaults.aircraft];
  const implied: Settings = {
    ...(chosen.paper && PAPER),
    ...(chosen.rtk && { heightError: 0 }),
    ...(chosen.timingMargin !== undefined && { separateBy: 'timing' }),
  };
  // A survey ignores the latencies, so a conflict among them must not stop it.
  const ignored = chosen.once && {
    minLatency: defaults.minLatency,
    meanLatency: defaults.meanLatency,
    maxLatency: undefined,
  };
  const merged = { ...defaults, ...aircraft, ...USUAL, ...implied, ...chosen, ...ignored };
  const settings = { ...merged, maxLatency: merged.maxLatency ?? 2 * merged.meanLatency } as ResolvedSettings;
  settings.turnsAtWaypoints ||= settings.aircraft === 'px4';
  if (settings.capture === 'moving')
    settings.acceptanceRadius = Math.max(settings.acceptanceRadius, LEAST_CORRIDOR_M);
  // A stopping plan may be exported to any format later, so it looks further up only when it is told to.
  const isPortable =
    settings.capture === 'stop' && settings.quality !== 'inspection' && chosen.maxPitch === undefined;
  settings.highestAim = isPortable ? Math.min(settings.maxPitch, HIGHEST_PORTABLE_PITCH) : settings.maxPitch;
  checkTogether(settings);
  return settings;
}

/** The first stage whose result differs between two sets of settings, or undefined when none does. */
export function firstOutdatedStage(before: Settings, after: Settings): Stage | undefined {
  const text = (settings: Settings, name: SettingName): string | undefined =>
    JSON.stringify(settings[name] === undefined ? FIELDS[name].default : settings[name]);
  const changed = SETTING_NAMES.filter((name) => text(before, name) !== text(after, name));
  return STAGES.find((stage) => changed.some((name) => FIELDS[name].stage === stage));
}
