import { describe, expect, it } from 'vitest';
import { defaultText, usageOf } from '../../solver/cli/setting-flags.ts';
import { formatDuration, parseDuration } from '../../solver/settings/duration.ts';
import type { Field } from '../../solver/settings/field.ts';
import { AIRCRAFT, AIRCRAFT_NAMES } from '../../solver/settings/presets.ts';
import {
  FIELDS,
  firstOutdatedStage,
  formatQuantity,
  parseSettings,
  resolveSettings,
  SETTING_NAMES,
  type SettingName,
} from '../../solver/settings/settings.ts';

describe('settings', () => {
  it("take the aircraft's values unless they are given", () => {
    expect(resolveSettings({ aircraft: 'mini-4-pro', speed: 3 })).toMatchObject({
      focalLength: 6.72,
      endurance: 1320,
      speed: 3,
      separation: 5,
    });
    expect(resolveSettings({ endurance: null, speed: undefined })).toMatchObject({
      endurance: null,
      speed: 5,
    });
  });

  it("follow the paper's set-up, but give way to what is given", () => {
    expect(resolveSettings({ paper: true, separation: 8 })).toMatchObject({
      viewpoints: 109,
      algorithm: 'orienteering',
      endurance: null,
      reserve: 0,
      separation: 8,
      minLatency: 480,
      meanLatency: 3000,
    });
  });

  it.each(AIRCRAFT_NAMES)('of the %s preset are in range', (name) => {
    const { label: _label, timing: _timing, ...values } = AIRCRAFT[name];
    expect(parseSettings(values)).toEqual(values);
  });

  it.each([
    [{ clearance: NaN }, 'clearance'],
    [{ drones: 1.5 }, 'drones'],
    [{ floor: 130 }, 'ceiling'],
    [{ standoff: 10, gsd: 1 }, 'gsd'],
    [{ keepOuts: [{ shape: 'cone' }] }, 'keepOuts'],
    [{ toString: 1 }, undefined],
  ])('refuse %j, and name the field', (given, setting) => {
    expect(() => resolveSettings(given as object)).toThrow(
      expect.objectContaining({ name: 'InputError', setting }),
    );
  });

  it('tell which stage a change outdates', () => {
    expect(firstOutdatedStage({}, { clearance: 5, keepOuts: [] })).toBeUndefined();
    expect(firstOutdatedStage({}, { minLatency: 60 })).toBe('routing');
    expect(firstOutdatedStage({}, { endurance: null })).toBe('routes');
    expect(firstOutdatedStage({ minLatency: 60 }, { up: 'y' })).toBe('model');
  });
});

it('durations are read and written', () => {
  expect(['90s', '8min', '1.5h', ' 2 MIN', '45', 'soon', '1,500h', ''].map(parseDuration)).toEqual([
    90,
    480,
    5400,
    120,
    45,
    undefined,
    undefined,
    undefined,
  ]);
  expect([45, 510, 7560].map(formatDuration)).toEqual(['45 s', '8.5 min', '2.1 h']);
});

function row(cells: (string | number)[]): string {
  return `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
}

function table(header: string[], rows: (string | number)[][]): string {
  return [header, header.map(() => '---'), ...rows].map(row).join('\n');
}

function settingRow(name: SettingName): string[] {
  const { input, help }: Field<unknown> = FIELDS[name];
  const range =
    input.kind === 'number'
      ? `${formatQuantity(input.min, input.unit)} to ${formatQuantity(input.max, input.unit)}`
      : input.kind === 'choice'
        ? input.choices.map((choice) => `\`${choice}\``).join(', ')
        : '';
  const usage = usageOf(name);
  return [`\`${name}\``, usage ? `\`${usage}\`` : 'in a file only', range, defaultText(name) ?? '', help];
}

it('lets a survey ignore latencies that contradict each other', () => {
  const conflicting = { minLatency: 600, meanLatency: 60 };
  expect(() => resolveSettings(conflicting)).toThrow('less than the shortest');
  expect(resolveSettings({ ...conflicting, once: true }).once).toBe(true);
});

it('docs/settings.md is the settings table (npm test -- --update rewrites it)', async () => {
  const steps = ['model', 'site', 'views', 'freshness', 'fleet'].map((step) => {
    const rows = SETTING_NAMES.filter((name) => FIELDS[name].step === step).map(settingRow);
    return `## ${step[0].toUpperCase()}${step.slice(1)}\n\n${table(['Name', 'Flag of `plan`', 'Range', 'Default', 'Meaning'], rows)}`;
  });
  const presets = AIRCRAFT_NAMES.map((name) => {
    const {
      label,
      sensorWidth,
      sensorHeight,
      focalLength,
      imageWidth,
      imageHeight,
      minPitch,
      maxPitch,
      endurance,
      chargeTime,
    } = AIRCRAFT[name];
    const { speed, climbRate, descentRate } = AIRCRAFT[name];
    const camera = `${sensorWidth} x ${sensorHeight} mm, ${focalLength} mm, ${imageWidth} x ${imageHeight}`;
    const speeds = `${speed}, ${climbRate}, ${descentRate} m/s`;
    return [
      `\`${name}\``,
      label,
      camera,
      `${minPitch}° to ${maxPitch}°`,
      speeds,
      formatDuration(endurance),
      formatDuration(chargeTime),
    ];
  });
  const page = [
    '# Settings',
    'The app, the flags, project files and `--settings` files share these settings. In a file, ' +
      'lengths are metres,\ndurations are seconds, and `null` stands for `none`. [The command ' +
      'line](command-line.md) explains the forms of marks.\nThis page is generated from the table in ' +
      '`solver/settings`.',
    ...steps,
    '## Aircraft presets',
    table(
      ['Name', 'Aircraft', 'Sensor, lens, pixels', 'Pitch', 'Speed, climb, descent', 'Endurance', 'Charging'],
      presets,
    ),
    "Presets are starting values: check them against your aircraft. The cameras' figures are " +
      "second-hand. The pitch ranges\nof the Mavic 3E and Matrice 30 are DJI's, and the others are " +
      "cautious guesses. Speeds are those for work near walls, not\nthe aircraft's greatest. Endurance " +
      'is about two thirds of the advertised flight time, and charging times are estimates.',
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/settings.md');
});
