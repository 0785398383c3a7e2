// The page of text that goes with a set of mission files.
import { formatLatLon, toLatLon } from '../../georef/tangent-plane.ts';
import { patternOf } from '../../plan/pattern.ts';
import type { Plan } from '../../plan/plan.ts';
import { warningsOf } from '../../plan/read-plan.ts';
import { shutterOf } from '../../plan/shutter.ts';
import { spanOf, type Timetable } from '../../plan/timetable.ts';
import { AIRCRAFT } from '../../settings/presets.ts';
import { excerpt } from '../../text/decode.ts';
import { clockNote, clockTime, repeatsText, rounded, textTable } from '../wording.ts';
import type { FittedSortie } from './fit.ts';
import { returnHeight } from './return-home.ts';
import { unrolled } from './sorties.ts';
import type { Parameter, PlacedPlan, Target } from './target.ts';

export const HEIGHTS_NOTE =
  "Heights are above each drone's own pad. Take off from that pad, and from nowhere else.";
export const NOT_FLOWN_NOTE =
  'No file from Skyrounds has left the ground, and only those for ArduCopter have been simulated. ' +
  'Try each in a simulator or over open ground first.';

export function timingCautions({ aircraft }: Plan): string[] {
  const preset = Object.entries(AIRCRAFT).find(([name]) => name === aircraft)?.[1];
  if (preset?.timing !== 'unmeasured') return [];
  return [
    `The maker publishes no figures for how the ${preset.label} flies a mission, so its preset is cautious and unmeasured. ` +
      'Time the first sortie, and fit the settings to it.',
  ];
}

export function shutterCautions(plan: Plan, { turnsEvenly }: Target): string[] {
  const shutter = shutterOf(plan, turnsEvenly);
  if (shutter === undefined || !plan.limits.moving) return [];
  const fastest = Math.round(1 / plan.limits.moving.exposure);
  const advice = `Photos are taken on the move: set the shutter to 1/${shutter} s or faster, and fix the focus.`;
  if (shutter <= fastest) return [advice];
  const blur = rounded((plan.limits.moving.blur * shutter) / fastest, 1);
  return [
    `${advice} This aircraft is still turning at each photo: at the plan's 1/${fastest} s the blur may reach ${blur} pixels.`,
  ];
}

export interface MissionFile extends FittedSortie {
  path: string;
}

export interface Briefing {
  label: string;
  files: readonly MissionFile[];
  schedule: Timetable;
  instructions: readonly string[];
  cautions: readonly string[];
  /** By drone. */
  parameters: readonly Parameter[][];
}

function padTable(plan: PlacedPlan, files: readonly MissionFile[]): string[] {
  const pads = new Map(files.map(({ flight }) => [`${flight.drone} ${flight.pad.join()}`, flight]));
  const rows = [...pads.values()].map(({ drone, pad }) => {
    const height = returnHeight(plan, drone);
    const place = formatLatLon(toLatLon(plan.georeference, pad));
    const returning = height === undefined ? 'NOT SAFE' : `${height} m`;
    return [String(drone + 1), place, `${rounded(pad[2], 1)} m`, returning];
  });
  return textTable([['Drone', 'Latitude, longitude', 'Ground in the model', 'Return height'], ...rows]);
}

function launchTable({ files, schedule }: Briefing): string[] {
  const rows = patternOf(schedule).flatMap((launch) => {
    const { drone, sortie, takeOff, landing, batteryRule } = launch;
    return files
      .filter(({ flight }) => flight.drone === drone && flight.sortie === sortie)
      .map(({ flight, path }) => {
        const { stops, startsAloft, endsAloft, laps } = flight;
        const start = takeOff + (startsAloft ? stops[0].arrival : 0);
        const landsAt = laps ? takeOff + unrolled(flight).landing : landing;
        const end = endsAloft
          ? `${clockTime(takeOff + stops[stops.length - 1].departure)} hovers`
          : clockTime(landsAt);
        const facing = startsAloft ? 'in the air' : `${Math.round(stops[0].heading) % 360} deg`;
        const cells = [
          clockTime(start),
          end,
          String(drone + 1),
          repeatsText(launch),
          batteryRule,
          facing,
          path,
        ];
        return { start, cells };
      });
  });
  const inOrder = rows.sort((a, b) => a.start - b.start).map((row) => row.cells);
  return textTable([['Start', 'End by', 'Drone', 'Flown', 'Battery', 'Facing', 'File'], ...inOrder]);
}

function parameterTable(byDrone: readonly Parameter[][]): string[] {
  const purposes = new Map(byDrone.flat().map(({ name, purpose }) => [name, purpose]));
  const rows = [...purposes].map(([name, purpose]) => {
    const values = byDrone.map((own) => own.find((parameter) => parameter.name === name)?.value ?? 'unset');
    return [name, new Set(values).size > 1 ? values.join(' / ') : String(values[0]), purpose];
  });
  return rows.length > 0 ? textTable([['Parameter', 'Value, by drone', 'For'], ...rows]) : [];
}

function punctuality({ once, fleet, limits }: Plan): string[] {
  if (once) return [];
  const isInStep = fleet?.separatedBy === 'timing';
  return [
    isInStep
      ? `Start each file on time. The drones share airspace, and must keep within ${limits.timingMargin} s of these times.`
      : 'Start each file on time: a late start makes its photos late.',
  ];
}

export function pilotNotes(plan: PlacedPlan, briefing: Briefing): string {
  const { label, instructions, cautions, schedule } = briefing;
  const { georeference } = plan;
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ['', title, '-'.repeat(title.length), ...lines] : [];
  const bullets = (lines: readonly string[]): string[] => lines.map((line) => `- ${excerpt(line, 1000)}`);
  return [
    `${excerpt(plan.model?.name ?? 'Skyrounds plan')}: missions for ${label}`,
    ...section('Read first', bullets([NOT_FLOWN_NOTE, HEIGHTS_NOTE, ...cautions, ...warningsOf(plan)])),
    ...section('Loading', bullets(instructions)),
    ...section('Parameters', parameterTable(briefing.parameters)),
    ...section('Pads (WGS 84)', [
      ...padTable(plan, briefing.files),
      '',
      `The site was placed by: ${excerpt(georeference.source, 200)}. Check the pads and the outline on a map.`,
      'A pad that is higher or lower than the model has it moves the whole route by as much.',
    ]),
    ...section('Timetable', [
      `${clockNote(spanOf(plan))} In calm air a sortie lands early, with its reserve unspent.`,
      ...punctuality(plan),
      `Fly only the files listed here. Batteries needed: ${schedule.batteries}. Check the charge before every take-off.`,
      '',
      ...launchTable(briefing),
    ]),
    '',
  ].join('\n');
}
