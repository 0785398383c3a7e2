// The plan as tables. Drones, sorties, batteries and viewpoints count from 1, as everywhere that people read them.
import type { Vec3 } from '../geometry/vector.ts';
import { toLatLon } from '../georef/tangent-plane.ts';
import type { Plan } from '../plan/plan.ts';
import type { Timetable } from '../plan/timetable.ts';
import type { Verification } from '../verify/check.ts';
import { padOf } from './footprints.ts';
import type { ExportedFile } from './formats.ts';
import { rounded } from './wording.ts';

type Cell = string | number | undefined;

const PLACE = ['east_m', 'north_m', 'up_m', 'latitude', 'longitude'];
/** Without it, spreadsheets take UTF-8 for their local code page. */
const BYTE_ORDER_MARK = '\uFEFF';

function field(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function table(header: string[], rows: Cell[][]): string {
  const text = [header, ...rows].map((row) => `${row.map(field).join(',')}\r\n`).join('');
  return /\P{ASCII}/u.test(text) ? BYTE_ORDER_MARK + text : text;
}

function placeCells({ georeference }: Plan, position: Vec3): Cell[] {
  const place = georeference && toLatLon(georeference, position);
  const degrees = place ? [rounded(place.latitude, 8), rounded(place.longitude, 8)] : [undefined, undefined];
  return [...position.map((metres) => rounded(metres, 3)), ...degrees];
}

function tracks(plan: Plan): string {
  const rows = plan.drones.flatMap((drone, index) => {
    const padZ = padOf(drone)?.[2] ?? NaN;
    return drone.track.map(({ t, position, photo, pad, speed }): Cell[] => {
      const view = photo === undefined ? undefined : plan.viewpoints[photo];
      const action = pad ? 'pad' : view ? 'photo' : speed ? 'pass' : 'stop';
      const shot = view ? [(photo ?? 0) + 1, rounded(view.heading, 2), rounded(view.pitch, 2)] : ['', '', ''];
      return [
        index + 1,
        rounded(t, 3),
        ...placeCells(plan, position),
        rounded(position[2] - padZ, 3),
        action,
        ...shot,
      ];
    });
  });
  const shot = ['viewpoint', 'heading_deg', 'pitch_deg'];
  return table(['drone', 'track_time_s', ...PLACE, 'height_above_pad_m', 'action', ...shot], rows);
}

function viewpoints(plan: Plan, { achievedLatency }: Verification, { firstShot }: Timetable): string {
  const served = plan.viewpoints.map(({ position, heading, pitch, score, latency }, index): Cell[] => {
    const figures = [heading, pitch, score, latency, achievedLatency[index] ?? NaN, firstShot[index] ?? NaN];
    return [index + 1, ...placeCells(plan, position), ...figures.map((value) => rounded(value, 2)), ''];
  });
  const unserved = plan.unserved.map(({ position, heading, pitch, reason }): Cell[] => {
    return [
      '',
      ...placeCells(plan, position),
      rounded(heading, 2),
      rounded(pitch, 2),
      '',
      '',
      '',
      '',
      reason,
    ];
  });
  const figures = [
    'heading_deg',
    'pitch_deg',
    'score',
    'allowed_latency_s',
    'achieved_latency_s',
    'first_shot_s',
  ];
  return table(['viewpoint', ...PLACE, ...figures, 'not_served_because'], [...served, ...unserved]);
}

function launches(plan: Plan, schedule: Timetable): string {
  const rows = schedule.launches.map(
    ({ drone, sortie, battery, keepsBattery, takeOff, landing, pad }): Cell[] => {
      return [
        rounded(takeOff, 1),
        rounded(landing, 1),
        drone + 1,
        sortie + 1,
        battery + 1,
        keepsBattery ? 'no' : 'yes',
        ...placeCells(plan, pad),
      ];
    },
  );
  return table(
    [
      'take_off_s',
      'landing_s',
      'drone',
      'sortie',
      'battery',
      'fresh_battery',
      ...PLACE.map((name) => `pad_${name}`),
    ],
    rows,
  );
}

export function csvFiles(
  plan: Plan,
  verification: Verification,
  schedule: Timetable,
  stem: string,
): ExportedFile[] {
  return [
    { path: `${stem}-tracks.csv`, content: tracks(plan) },
    { path: `${stem}-viewpoints.csv`, content: viewpoints(plan, verification, schedule) },
    { path: `${stem}-timetable.csv`, content: launches(plan, schedule) },
  ];
}
