// The page of text that goes with a set of mission files.
import { formatLatLon, toLatLon } from '../../georef/tangent-plane.ts';
import { batteryLabel } from '../../plan/batteries.ts';
import type { Timetable } from '../../plan/timetable.ts';
import { excerpt } from '../../text/decode.ts';
import { clockTime, rounded, textTable } from '../wording.ts';
import type { FittedSortie } from './fit.ts';
import { returnHeight } from './return-home.ts';
import { unrolled } from './sorties.ts';
import type { PlacedPlan } from './target.ts';

export const HEIGHTS_NOTE =
  "Heights are above each drone's own pad. Take off from that pad, and from nowhere else.";
export const NOT_FLOWN_NOTE =
  'No file from Skyrounds has been flown or simulated. Try each in a simulator or over open ground first.';

export interface MissionFile extends FittedSortie {
  path: string;
}

export interface Briefing {
  label: string;
  files: readonly MissionFile[];
  schedule: Timetable;
  instructions: readonly string[];
  cautions: readonly string[];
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
  const rows = schedule.launches.flatMap((launch) => {
    const { drone, sortie, takeOff } = launch;
    return files
      .filter(({ flight }) => flight.drone === drone && flight.sortie === sortie)
      .map(({ flight, path }) => {
        const { stops, landing, startsAloft, endsAloft } = unrolled(flight);
        const start = takeOff + (startsAloft ? stops[0].arrival : 0);
        const end = takeOff + (endsAloft ? stops[stops.length - 1].departure : landing);
        const times = [clockTime(start), `${clockTime(end)}${endsAloft ? ' hovers' : ''}`];
        const facing = startsAloft ? 'in the air' : `${Math.round(stops[0].heading) % 360} deg`;
        return { start, cells: [...times, String(drone + 1), batteryLabel(launch), facing, path] };
      });
  });
  const inOrder = rows.sort((a, b) => a.start - b.start).map((row) => row.cells);
  return textTable([['Start', 'End', 'Drone', 'Battery', 'Facing', 'File'], ...inOrder]);
}

export function pilotNotes(plan: PlacedPlan, briefing: Briefing): string {
  const { label, instructions, cautions, schedule } = briefing;
  const { georeference, limits, warnings } = plan;
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ['', title, '-'.repeat(title.length), ...lines] : [];
  const bullets = (lines: readonly string[]): string[] => lines.map((line) => `- ${excerpt(line, 1000)}`);
  return [
    `${excerpt(plan.model?.name ?? 'Skyrounds plan')}: missions for ${label}`,
    ...section('Read first', bullets([NOT_FLOWN_NOTE, HEIGHTS_NOTE, ...cautions, ...warnings])),
    ...section('Loading', bullets(instructions)),
    ...section('Pads (WGS 84)', [
      ...padTable(plan, briefing.files),
      '',
      `The site was placed by: ${excerpt(georeference.source, 200)}. Check the pads and the outline on a map.`,
      'A pad that is higher or lower than the model has it moves the whole route by as much.',
    ]),
    ...section('Timetable', [
      `Times are from the start of the shift. Start each file on time, and keep within ${limits.timingMargin} s of it.`,
      `Fly only the files listed here. Batteries needed: ${schedule.batteries}. Check the charge before every take-off.`,
      '',
      ...launchTable(briefing),
    ]),
    '',
  ].join('\n');
}
